package dev.pawl.pricing.calibration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Put-call parity at one expiry: for Europeans, call − put = discount × (forward − strike) . The line is
 * fitted to mids, each weighted by its spread, with Cauchy's loss so that a stale quote has little say.
 */
final class ParityLine {
    private static final int ROUNDS = 6;

    /** The half spread given to single prices, as a share of the strike. */
    private static final double LEAST_ERROR = 1e-5;

    /** A call's price less the put's at one strike, give or take {@code error}. */
    record Pair(double strike, double difference, double error) {}

    /** A number and its standard error. */
    record Measured(double value, double error) {}

    private final double[] strikes;
    private final double[] differences;
    private final double[] errors;

    /** {@code pairs} ascend by strike, and there is at least one. */
    ParityLine(List<Pair> pairs) {
        double least = LEAST_ERROR * pairs.get(pairs.size() / 2).strike;
        strikes = pairs.stream().mapToDouble(Pair::strike).toArray();
        differences = pairs.stream().mapToDouble(Pair::difference).toArray();
        errors = pairs.stream().mapToDouble(pair -> Math.max(pair.error, least)).toArray();
    }

    /** The strikes with both a call and a put, as they are quoted. */
    static List<Pair> pairs(ExpiryQuotes quotes) {
        List<Pair> pairs = new ArrayList<>();
        for (ExpiryQuotes.Strike strike : quotes.strikes()) {
            ExpiryQuotes.Price call = strike.call();
            ExpiryQuotes.Price put = strike.put();
            if (call != null && put != null) {
                pairs.add(new Pair(
                        strike.level(), call.mid() - put.mid(), (call.ask() - call.bid() + put.ask() - put.bid()) / 2));
            }
        }
        return pairs;
    }

    /** Minus the line's slope; absent with under three strikes. */
    Optional<Measured> discount() {
        int n = strikes.length;
        if (n < 3) {
            return Optional.empty();
        }
        int half = n / 2;
        double discount =
                median(n - half, i -> (differences[i] - differences[i + half]) / (strikes[i + half] - strikes[i]));
        double error = 0;
        for (int round = 0; round < ROUNDS; round++) {
            double[] weights = weights(discount, presentForward(discount).value);
            double centre = mean(weights, i -> strikes[i]);
            double spread = mean(weights, i -> (strikes[i] - centre) * (strikes[i] - centre));
            discount = -mean(weights, i -> (strikes[i] - centre) * differences[i]) / spread;
            error = 1 / Math.sqrt(spread * Arrays.stream(weights).sum());
        }
        return Optional.of(new Measured(discount, error));
    }

    Measured forward(double discount) {
        Measured present = presentForward(discount);
        return new Measured(present.value / discount, present.error / discount);
    }

    /** How badly the best line of this slope fits: zero if exactly, and about 1 more for each pair at its spread's edge. */
    double misfit(double discount) {
        double level = presentForward(discount).value;
        return IntStream.range(0, strikes.length)
                .mapToDouble(i -> Math.log1p(Math.pow(2 * residual(i, discount, level), 2)))
                .sum();
    }

    /** The share of pairs whose spreads allow a line. */
    double agreement(double discount, double forward) {
        return IntStream.range(0, strikes.length)
                        .filter(i -> Math.abs(residual(i, discount, discount * forward)) <= 1)
                        .count()
                / (double) strikes.length;
    }

    /** The line's value at a strike of zero. */
    private Measured presentForward(double discount) {
        IntToDoubleFunction each = i -> differences[i] + discount * strikes[i];
        double level = median(strikes.length, each);
        double total = 0;
        for (int round = 0; round < ROUNDS; round++) {
            double[] weights = weights(discount, level);
            level = mean(weights, each);
            total = Arrays.stream(weights).sum();
        }
        return new Measured(level, 1 / Math.sqrt(total));
    }

    /** Inverse variances. Where most pairs miss the line by more than their spreads, those are widened to match. */
    private double[] weights(double discount, double level) {
        double scale = Math.max(1, 2 * median(strikes.length, i -> Math.abs(residual(i, discount, level))));
        double[] weights = new double[strikes.length];
        Arrays.setAll(weights, i -> {
            double residual = residual(i, discount, level);
            return 1 / (errors[i] * errors[i] * (scale * scale + residual * residual));
        });
        return weights;
    }

    /** In half spreads. */
    private double residual(int i, double discount, double level) {
        return (differences[i] + discount * strikes[i] - level) / errors[i];
    }

    private static double mean(double[] weights, IntToDoubleFunction value) {
        double sum = 0;
        double total = 0;
        for (int i = 0; i < weights.length; i++) {
            sum += weights[i] * value.applyAsDouble(i);
            total += weights[i];
        }
        return sum / total;
    }

    private static double median(int count, IntToDoubleFunction value) {
        double[] values = new double[count];
        Arrays.setAll(values, value);
        return new Median().evaluate(values);
    }
}
