package dev.pawl.pricing.program;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * Picks for each path a few of the comparisons that it only just met or missed: all of them, or if there are too many a priority sample (Duffield, Lund and Thorup, 2007). Running the path again with one reversed gives the payoff's jump there. Not thread-safe.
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

    /** By pick and path, its density over a random number; and by path, the highest such priority that was not picked. */
    private final double[][] priorities;

    private final double[] thresholds;

    /** By path, how many near misses it has had. */
    private final int[] counts;

    private final double[] recent;
    private final double[] offered;
    private final int[] near;
    private int block;

    NearMisses(int paths) {
        comparisons = new int[PICKS][paths];
        sizes = new double[PICKS][paths];
        densities = new double[PICKS][paths];
        priorities = new double[PICKS][paths];
        thresholds = new double[paths];
        counts = new int[paths];
        recent = new double[REMEMBERED * paths];
        offered = new double[paths];
        near = new int[paths];
    }

    void clear(int nextBlock) {
        block = nextBlock;
        Arrays.fill(thresholds, 0);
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
                consider(comparison, p, size[p], Math.signum(differences[p]) * band.density(size[p]));
            }
        }
    }

    private void consider(int comparison, int path, double size, double density) {
        double priority = Math.abs(density) / uniform(comparison, path);
        int pick = counts[path]++;
        if (pick >= PICKS) {
            pick = 0;
            for (int other = 1; other < PICKS; other++) {
                pick = priorities[other][path] < priorities[pick][path] ? other : pick;
            }
            thresholds[path] = Math.max(thresholds[path], Math.min(priority, priorities[pick][path]));
            if (priority <= priorities[pick][path]) {
                return;
            }
        }
        comparisons[pick][path] = comparison;
        sizes[pick][path] = size;
        densities[pick][path] = density;
        priorities[pick][path] = priority;
    }

    /** It does not depend on the market, so a bumped run picks much the same near misses, and gamma gets little of their noise. */
    private double uniform(int comparison, int path) {
        return 1 - new SplittableRandom((((long) block * counts.length + path) << 32) + comparison).nextDouble();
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
        return Math.copySign(Math.max(Math.abs(densities[pick][path]), thresholds[path]), densities[pick][path]);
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
