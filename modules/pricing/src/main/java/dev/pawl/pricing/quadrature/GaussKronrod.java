package dev.pawl.pricing.quadrature;

import dev.pawl.pricing.model.UnpriceableException;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Adaptive integration by the 7-point Gauss and 15-point Kronrod rules, halving the worst interval each time. */
final class GaussKronrod {
    private static final int MAX_INTERVALS = 2_000;

    // Abscissae from the end inwards; every second one is a Gauss point.
    private static final double[] POINTS = {
        0.9914553711208126,
        0.9491079123427585,
        0.8648644233597691,
        0.7415311855993945,
        0.5860872354676911,
        0.4058451513773972,
        0.20778495500789848,
        0
    };
    private static final double[] KRONROD = {
        0.022935322010529224, 0.06309209262997856, 0.10479001032225019, 0.14065325971552592,
        0.1690047266392679, 0.19035057806478542, 0.20443294007529889, 0.20948214108472782
    };
    private static final double[] GAUSS = {
        0.1294849661688697, 0.27970539148927664, 0.3818300505051189, 0.4179591836734694
    };

    /** The integral over an interval, and the gap between the two rules there. */
    record Part(double low, double high, double value, double error) {}

    private GaussKronrod() {}

    /**
     * Splits the range, starting from {@code pieces} equal parts, until the parts' errors sum to the tolerance.
     *
     * @throws UnpriceableException if they never do
     */
    static List<Part> integrate(DoubleUnaryOperator f, double low, double high, int pieces, double tolerance) {
        PriorityQueue<Part> parts = new PriorityQueue<>(Comparator.comparingDouble(part -> -part.error));
        double width = (high - low) / pieces;
        for (int i = 0; i < pieces; i++) {
            parts.add(part(f, low + i * width, low + (i + 1) * width));
        }
        while (parts.stream().mapToDouble(Part::error).sum() > tolerance) {
            if (parts.size() > MAX_INTERVALS) {
                throw new UnpriceableException("gauss-kronrod: the integral did not reach its tolerance");
            }
            Part worst = parts.remove();
            double middle = (worst.low + worst.high) / 2;
            parts.add(part(f, worst.low, middle));
            parts.add(part(f, middle, worst.high));
        }
        return List.copyOf(parts);
    }

    static Part part(DoubleUnaryOperator f, double low, double high) {
        double half = (high - low) / 2;
        double middle = low + half;
        double kronrod = 0;
        double gauss = 0;
        double left = 0;
        double right = 0;
        double[] values = new double[2 * POINTS.length - 1];
        for (int i = 0; i < values.length; i++) {
            int k = Math.min(i, values.length - 1 - i);
            values[i] = f.applyAsDouble(middle + half * abscissa(i));
            kronrod += KRONROD[k] * values[i];
            gauss += k % 2 == 1 ? GAUSS[k / 2] * values[i] : 0;
            left += END_WEIGHTS[i] * values[i];
            right += END_WEIGHTS[values.length - 1 - i] * values[i];
        }
        // A kink between an end and its nearest point is hidden from both rules, but not from the value at that end.
        double hidden = Math.abs(f.applyAsDouble(low) - left) + Math.abs(f.applyAsDouble(high) - right);
        return new Part(low, high, half * kronrod, half * (Math.abs(kronrod - gauss) + hidden * (1 - POINTS[0])));
    }

    /** The weights that extrapolate the 15 values to the left end. */
    private static final double[] END_WEIGHTS = IntStream.range(0, 15)
            .mapToDouble(i -> IntStream.range(0, 15)
                    .filter(j -> j != i)
                    .mapToDouble(j -> (-1 - abscissa(j)) / (abscissa(i) - abscissa(j)))
                    .reduce(1, (a, b) -> a * b))
            .toArray();

    private static double abscissa(int i) {
        return i < POINTS.length ? -POINTS[i] : POINTS[2 * POINTS.length - 2 - i];
    }
}
