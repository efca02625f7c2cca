package dev.pawl.pricing.simulation;

import dev.pawl.pricing.math.Normal;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Standard normals for long paths, several times as fast as {@link NormalGenerator}'s. The leading dimensions are Sobol points under a random digital shift, inverted through a table. Each later one, which only fills in a Brownian bridge, is a run from a random place in a shuffled table of quantiles.
 */
final class TabulatedNormals {
    private static final int BLOCK = NormalGenerator.BLOCK;
    private static final int SOBOL_DIMENSIONS = 48;

    /** The quantile is linear between 2 to this power points, but for so many at each end, where it is exact. */
    private static final int TABLE_BITS = 12;

    private static final int EXACT_BINS = 8;
    private static final int BINS = 1 << TABLE_BITS;
    private static final int POOL_SIZE = 1 << 15;
    private static final double[] QUANTILES = IntStream.rangeClosed(0, BINS)
            .mapToDouble(i -> Normal.quantile(i / (double) BINS))
            .toArray();
    private static final double[] POOL = pool();

    /** By dimension, the first block of Sobol points. Any other block is this one, shifted by its own first point. */
    private static final int[][] FIRST_BLOCK = IntStream.range(0, SOBOL_DIMENSIONS)
            .mapToObj(d -> IntStream.range(0, BLOCK)
                    .map(p -> NormalGenerator.sobol(d, p))
                    .toArray())
            .toArray(int[][]::new);

    private final long seed;
    private final double[][] normals;

    TabulatedNormals(long seed, int dimensions) {
        this.seed = seed;
        normals = new double[dimensions][BLOCK];
    }

    /** One block of a sequence, by dimension and path. The array is reused. */
    double[][] block(int sequence, int block) {
        SplittableRandom shifts = new SplittableRandom(31 * seed + sequence);
        SplittableRandom places = new SplittableRandom(shifts.nextLong() + block);
        for (int d = 0; d < normals.length; d++) {
            if (d < SOBOL_DIMENSIONS) {
                invert(FIRST_BLOCK[d], NormalGenerator.sobol(d, block * BLOCK) ^ shifts.nextInt(), normals[d]);
            } else {
                System.arraycopy(POOL, places.nextInt(POOL_SIZE), normals[d], 0, BLOCK);
            }
        }
        return normals;
    }

    private static void invert(int[] points, int shift, double[] out) {
        for (int p = 0; p < BLOCK; p++) {
            int point = points[p] ^ shift;
            int bin = point >>> (32 - TABLE_BITS);
            out[p] = bin < EXACT_BINS || bin >= BINS - EXACT_BINS
                    ? Normal.quantile((Integer.toUnsignedLong(point) + 0.5) * 0x1p-32)
                    : QUANTILES[bin] + ((point << TABLE_BITS) >>> 1) * 0x1p-31 * (QUANTILES[bin + 1] - QUANTILES[bin]);
        }
    }

    /** With a variance of exactly 1, and its first block repeated at the end so that every place is equally likely. */
    private static double[] pool() {
        double[] pool = new double[POOL_SIZE + BLOCK];
        SplittableRandom random = new SplittableRandom(0);
        double squares = 0;
        for (int i = 0; i < POOL_SIZE; i++) {
            int other = random.nextInt(i + 1);
            pool[i] = pool[other];
            pool[other] = Normal.quantile((i + 0.5) / POOL_SIZE);
            squares += pool[other] * pool[other];
        }
        double scale = Math.sqrt(POOL_SIZE / squares);
        for (int i = 0; i < POOL_SIZE; i++) {
            pool[i] *= scale;
        }
        System.arraycopy(pool, 0, pool, POOL_SIZE, BLOCK);
        return pool;
    }
}
