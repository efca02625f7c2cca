package dev.pawl.pricing.simulation;

import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.simd.Kernels;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/**
 * Generates standard normals, a block of paths at a time. Every batch takes the same Sobol points under its own nested
 * random scrambling (Owen, 1995), so batches are independent and unbiased.
 */
final class NormalGenerator {
    static final int BLOCK = 128;

    /** Later dimensions are pseudo-random: they carry little variance, and Sobol points are no better there. */
    private static final int SOBOL_DIMENSIONS = 256;

    private static final int BITS = 24;

    private final boolean antithetic;
    private final int fresh;
    private final SplittableRandom random;
    private final int[][] points;
    private final long[][] keys;
    private final double[][] normals;
    private int index;

    NormalGenerator(SamplingSettings sampling, int dimensions) {
        antithetic = sampling.antithetic();
        fresh = antithetic ? BLOCK / 2 : BLOCK;
        random = new SplittableRandom(sampling.seed());
        int sobol = sampling.sequence() == SamplingSettings.Sequence.SOBOL ? Math.min(dimensions, SOBOL_DIMENSIONS) : 0;
        points = new int[sobol][fresh];
        keys = new long[SamplingSettings.BATCHES][];
        Arrays.setAll(keys, batch -> random.longs(sobol).toArray());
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
                        ? Normal.quantile(inUnitInterval(scrambled(points[d][p], keys[batch][d])))
                        : Normal.quantile(inUnitInterval(random.nextInt()));
            }
            for (int p = 0; antithetic && p < fresh; p++) {
                row[fresh + p] = -row[p];
            }
        }
        return normals;
    }

    /** The Sobol point with this index, in natural order, as a 32-bit fraction. */
    static int sobol(int dimension, int index) {
        int point = 0;
        for (int bit = 0; index >> bit != 0; bit++) {
            point ^= (index >> bit & 1) * Directions.NUMBERS[dimension][bit];
        }
        return Integer.reverse(point);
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

    /**
     * Flips each binary digit of a point according to the key and the digits before it. Points are held with their
     * digits reversed, since in sums and products it is the lower bits that affect the higher (Laine and Karras, 2011).
     */
    private static int scrambled(int reversed, long key) {
        int x = reversed + (int) key;
        x ^= x * 0x9e3779b6;
        x *= (int) (key >>> 32) | 1;
        x ^= x * 0x7f4a7c16;
        x ^= x * 0xf39cc062;
        return Integer.reverse(x);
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
                    NUMBERS[d][bit] = Integer.reverse((int) (long) (point[d] * 0x1p32));
                }
            }
        }
    }
}
