package dev.pawl.pricing.program;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Picks for each path a few of the comparisons that it only just met or missed: all of them, or if there are too many a fair sample. Running the path again with one reversed gives the payoff's jump there. Not thread-safe.
 */
final class NearMisses {
    static final int PICKS = 3;

    /**
     * A comparison may repeat an earlier one exactly, as when a running minimum has not moved. That is one jump, which belongs to the first. So each path remembers this many differences, of those within this many bands.
     */
    private static final int REMEMBERED = 4;

    private static final double REMEMBERED_BANDS = 1.5;

    /** By pick and path: the comparison's number, the size of its difference, and the kernel's density there with the difference's sign. */
    private final int[][] comparisons;

    private final double[][] sizes;
    private final double[][] densities;

    /** By path, how many near misses it has had. */
    private final int[] counts;

    private final double[] recent;
    private final double[] offered;
    private final int[] near;

    NearMisses(int paths) {
        comparisons = new int[PICKS][paths];
        sizes = new double[PICKS][paths];
        densities = new double[PICKS][paths];
        counts = new int[paths];
        recent = new double[REMEMBERED * paths];
        offered = new double[paths];
        near = new int[paths];
    }

    void clear() {
        Stream.of(sizes).forEach(each -> Arrays.fill(each, Double.NaN));
        Arrays.fill(counts, 0);
        Arrays.fill(recent, 0);
    }

    /** Considers one comparison, on the paths that reach it. */
    void offer(int comparison, Band band, double[] differences, double[] reached) {
        double furthest = REMEMBERED_BANDS * band.half();
        if (furthest == 0) {
            return;
        }
        double[] size = offered;
        for (int p = 0; p < size.length; p++) {
            size[p] = Math.abs(differences[p]) + (1 - reached[p]) * furthest;
        }
        int found = 0;
        for (int p = 0; p < size.length; p++) {
            near[found] = p;
            found += size[p] < furthest ? 1 : 0;
        }
        double same = Band.ROUNDING * band.half();
        for (int i = 0; i < found; i++) {
            int p = near[i];
            if (size[p] > same && isNew(p, size[p], same) && size[p] < band.half()) {
                // Reservoir sampling, with the low bits of the difference as the random number.
                int pick = counts[p] < PICKS ? counts[p] : Math.floorMod(Double.hashCode(size[p]), counts[p] + 1);
                counts[p]++;
                if (pick < PICKS) {
                    comparisons[pick][p] = comparison;
                    sizes[pick][p] = size[p];
                    densities[pick][p] = Math.signum(differences[p]) * band.density(size[p]);
                }
            }
        }
    }

    /** Changes the sign of the differences that one pick holds, and of their repeats. */
    void reverse(int pick, Band band, double[] differences) {
        double same = Band.ROUNDING * band.half();
        double[] size = sizes[pick];
        for (int p = 0; same > 0 && p < differences.length; p++) {
            if (Math.abs(Math.abs(differences[p]) - size[p]) < same) {
                differences[p] = -differences[p];
            }
        }
    }

    /** Whether a path has this many near misses, counting from 0. */
    boolean has(int pick, int path) {
        return pick < counts[path];
    }

    int comparison(int pick, int path) {
        return comparisons[pick][path];
    }

    /** What a pick's jump is multiplied by. It stands for the near misses that were not picked too. */
    double weight(int pick, int path) {
        return densities[pick][path] * Math.max(counts[path] / (double) PICKS, 1);
    }

    /** Also moves the size to the front of the path's memory. */
    private boolean isNew(int path, double size, double same) {
        double carried = size;
        for (int i = REMEMBERED * path; i < REMEMBERED * (path + 1); i++) {
            double known = recent[i];
            recent[i] = carried;
            if (Math.abs(known - size) < same) {
                return false;
            }
            carried = known;
        }
        return true;
    }
}
