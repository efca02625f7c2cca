package dev.pawl.domain.market;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The integral from time zero of a piecewise constant rate: log discount, or variance. Times are in years. */
public final class Accrual {
    private final double[] knots;
    private final double[] rates;
    private final double[] totals;

    /** {@code rates[i]} holds up to {@code knots[i]}, and the last rate holds after the last knot. */
    private Accrual(double[] knots, double[] rates) {
        this.knots = knots;
        this.rates = rates;
        totals = new double[knots.length];
        for (int i = 0; i < knots.length; i++) {
            totals[i] = i == 0 ? rates[0] * knots[0] : totals[i - 1] + rates[i] * (knots[i] - knots[i - 1]);
        }
    }

    public static Accrual constant(double rate) {
        return new Accrual(new double[0], new double[] {rate});
    }

    /**
     * Joins the points whose average rate from zero to {@code times[i]} is {@code averages[i]}. After the last one the
     * forward rate goes on if {@code keepForward}, and otherwise the average does.
     */
    static Accrual ofAverages(double[] times, double[] averages, boolean keepForward) {
        int n = times.length;
        double[] knots = new double[n];
        double[] rates = new double[n + 1];
        rates[0] = averages[0];
        int kept = 0;
        for (int i = 0; i < n; i++) {
            double beyond = keepForward ? rates[kept] : averages[i];
            double next = i == n - 1
                    ? beyond
                    : averages[i + 1] + (averages[i + 1] - averages[i]) * times[i] / (times[i + 1] - times[i]);
            if (next != rates[kept]) {
                knots[kept++] = times[i];
                rates[kept] = next;
            }
        }
        return new Accrual(Arrays.copyOf(knots, kept), Arrays.copyOf(rates, kept + 1));
    }

    /** The integral from zero to {@code t}. */
    public double total(double t) {
        int i = piece(t);
        return i == 0 ? rates[0] * t : totals[i - 1] + rates[i] * (t - knots[i - 1]);
    }

    /** The rate just after {@code t}. */
    public double rate(double t) {
        return rates[piece(t)];
    }

    /** The times strictly before {@code horizon} at which the rate changes, ascending. */
    public double[] knotsBefore(double horizon) {
        return Arrays.copyOf(knots, piece(Math.nextDown(horizon)));
    }

    /** The same forward rates, with time zero moved to {@code t}. */
    public Accrual from(double t) {
        if (knots.length == 0) {
            return this;
        }
        int first = piece(t);
        double[] moved = Arrays.copyOfRange(knots, first, knots.length);
        Arrays.setAll(moved, i -> moved[i] - t);
        return new Accrual(moved, Arrays.copyOfRange(rates, first, rates.length));
    }

    private int piece(double t) {
        int found = Arrays.binarySearch(knots, t);
        return found >= 0 ? found + 1 : -found - 1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Accrual that && Arrays.equals(knots, that.knots) && Arrays.equals(rates, that.rates);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(knots) + Arrays.hashCode(rates);
    }
}
