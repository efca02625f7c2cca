package dev.pawl.pricing.simulation;

import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.simd.Kernels;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/**
 * Standard normals, a block of paths at a time. Every batch takes the same Sobol points under its own random digital
 * shift, so batches are independent and unbiased.
 */
final class Draws {
    static final int BLOCK = 128;

    /** Later dimensions are pseudo-random: they carry little variance, and Sobol points are no better there. */
    private static final int SOBOL_DIMENSIONS = 256;

    private static final int BITS = 24;

    private final boolean antithetic;
    private final int fresh;
    private final SplittableRandom random;
    private final int[][] points;
    private final int[][] shifts;
    private final double[][] normals;
    private int index;

    Draws(Sampling sampling, int dimensions) {
        antithetic = sampling.antithetic();
        fresh = antithetic ? BLOCK / 2 : BLOCK;
        random = new SplittableRandom(sampling.seed());
        int sobol = sampling.sequence() == Sampling.Sequence.SOBOL ? Math.min(dimensions, SOBOL_DIMENSIONS) : 0;
        points = new int[sobol][fresh];
        shifts = new int[Sampling.BATCHES][];
        Arrays.setAll(shifts, batch -> random.ints(sobol).toArray());
        normals = new double[dimensions][BLOCK];
    }

    /** The next block of a batch, by dimension and path. Batches are taken in turn, and the array is reused. */
    double[][] next(int batch) {
        if (batch == 0) {
            advance();
        }
        for (int d = 0; d < normals.length; d++) {
            double[] row = normals[d];
            for (int p = 0; p < fresh; p++) {
                row[p] = d < points.length
                        ? Normal.quantile(inUnitInterval(points[d][p] ^ shifts[batch][d]))
                        : Normal.quantile(inUnitInterval(random.nextInt()));
            }
            for (int p = 0; antithetic && p < fresh; p++) {
                row[fresh + p] = -row[p];
            }
        }
        return normals;
    }

    /** Fills a block with pseudo-random chi-squared variables of two degrees of freedom. */
    void chiSquared(double[] block, Kernels kernels) {
        for (int p = 0; p < BLOCK; p++) {
            block[p] = inUnitInterval(random.nextInt());
        }
        kernels.log(block, 0, BLOCK);
        for (int p = 0; p < BLOCK; p++) {
            block[p] *= -2;
        }
    }

    private void advance() {
        for (int d = 0; d < points.length; d++) {
            int point = points[d][fresh - 1];
            for (int p = 0; p < fresh; p++) {
                point ^= index + p == 0 ? 0 : Directions.NUMBERS[d][Integer.numberOfTrailingZeros(index + p)];
                points[d][p] = point;
            }
        }
        index += fresh;
    }

    private static double inUnitInterval(int bits) {
        return (Integer.toUnsignedLong(bits) + 0.5) * 0x1p-32;
    }

    /** The library's direction numbers, read once: it would otherwise parse its table for every valuation. */
    private static final class Directions {
        static final int[][] NUMBERS = new int[SOBOL_DIMENSIONS][BITS];

        static {
            SobolSequenceGenerator generator = new SobolSequenceGenerator(SOBOL_DIMENSIONS);
            for (int bit = 0; bit < BITS; bit++) {
                // In Gray code order, the point before the next power of two is this bit's direction number alone.
                double[] point = generator.skipTo((2 << bit) - 1);
                for (int d = 0; d < SOBOL_DIMENSIONS; d++) {
                    NUMBERS[d][bit] = (int) (long) (point[d] * 0x1p32);
                }
            }
        }
    }
}
