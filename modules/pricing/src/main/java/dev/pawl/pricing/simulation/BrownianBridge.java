package dev.pawl.pricing.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Builds a path from its end inwards, so that the first and best dimensions of a Sobol point set its broad shape. */
final class BrownianBridge {
    private final double[] times;
    private final List<Split> splits = new ArrayList<>();
    private final double[][] path;

    private record Split(int left, int middle, int right) {}

    /** {@code times} ascend strictly from zero. */
    BrownianBridge(double[] times) {
        this(times, new int[0]);
    }

    /** The points in {@code keys}, which ascend, are set before any others. */
    BrownianBridge(double[] times, int[] keys) {
        this.times = times;
        path = new double[times.length][NormalGenerator.BLOCK];
        int[] ends = IntStream.concat(IntStream.of(0, times.length - 1), IntStream.of(keys))
                .sorted()
                .distinct()
                .toArray();
        bisections(List.of(0, ends.length - 1))
                .forEach(split -> splits.add(new Split(ends[split.left], ends[split.middle], ends[split.right])));
        splits.addAll(bisections(IntStream.of(ends).boxed().toList()));
    }

    /**
     * Turns every {@code stride}th row of normals, from {@code first}, into one standard normal shock for each step.
     */
    void shocks(double[][] normals, int first, int stride, double[][] shocks) {
        int last = times.length - 1;
        double whole = Math.sqrt(times[last]);
        for (int p = 0; p < NormalGenerator.BLOCK; p++) {
            path[last][p] = whole * normals[first][p];
        }
        int row = first;
        for (Split split : splits) {
            row += stride;
            double share = (times[split.middle] - times[split.left]) / (times[split.right] - times[split.left]);
            double deviation = Math.sqrt(share * (times[split.right] - times[split.middle]));
            double[] left = path[split.left];
            double[] middle = path[split.middle];
            double[] right = path[split.right];
            double[] normal = normals[row];
            for (int p = 0; p < NormalGenerator.BLOCK; p++) {
                middle[p] = left[p] + share * (right[p] - left[p]) + deviation * normal[p];
            }
        }
        for (int step = 0; step < last; step++) {
            double scale = 1 / Math.sqrt(times[step + 1] - times[step]);
            double[] shock = shocks[step];
            double[] from = path[step];
            double[] to = path[step + 1];
            for (int p = 0; p < NormalGenerator.BLOCK; p++) {
                shock[p] = scale * (to[p] - from[p]);
            }
        }
    }

    /** Halves the spans between these indexes, and then their halves, until no index is left. */
    private static List<Split> bisections(List<Integer> ends) {
        List<Split> found = new ArrayList<>();
        for (int i = 1; i < ends.size(); i++) {
            addSplit(ends.get(i - 1), ends.get(i), found);
        }
        for (int i = 0; i < found.size(); i++) {
            addSplit(found.get(i).left, found.get(i).middle, found);
            addSplit(found.get(i).middle, found.get(i).right, found);
        }
        return found;
    }

    private static void addSplit(int left, int right, List<Split> splits) {
        if (right - left > 1) {
            splits.add(new Split(left, (left + right) / 2, right));
        }
    }
}
