package dev.pawl.pricing.risk;

import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;

/** The solves that ladders share, because their claims differ only in scale or symbol. Thread-safe. */
public final class SharedSolves {
    private static final int CAPACITY = 16_384;
    /** With so many trades a solve is read hundreds of times, and a table of its prices repays its cost. */
    private static final int MANY_TRADES = 5_000;

    private static final int MIN_INTERVALS = 96;
    private static final int MAX_INTERVALS = 1_024;
    /** To each standard deviation of the spot at the claim's next date. */
    private static final int INTERVALS_PER_DEVIATION = 12;

    private final Map<Problem, DoubleUnaryOperator> solved = new ConcurrentHashMap<>();
    private final boolean tabulates;

    private record Problem(OneFactorPricer<SingleAssetClaim> pricer, SingleAssetClaim claim, Model model) {}

    public SharedSolves(int trades) {
        tabulates = trades >= MANY_TRADES;
    }

    /** The price by log spot, over a range of that {@code width} about the model's. */
    DoubleUnaryOperator prices(
            OneFactorPricer<SingleAssetClaim> pricer, SingleAssetClaim claim, Model model, double width) {
        Problem problem = new Problem(pricer, claim, model);
        DoubleUnaryOperator known = solved.get(problem);
        if (known != null) {
            return known;
        }
        if (solved.size() > CAPACITY) {
            solved.clear();
        }
        return solved.computeIfAbsent(problem, each -> {
            double intervals =
                    INTERVALS_PER_DEVIATION * width / Math.sqrt(model.variance(model.years(claim.nextDate())));
            return new Table(
                    pricer.solve(claim, model),
                    Math.log(model.spot()) - width / 2,
                    width,
                    // Few trades have the same ratio of barrier to strike.
                    tabulates && claim.openBarriers().isEmpty() && intervals <= MAX_INTERVALS
                            ? Math.max((int) intervals, MIN_INTERVALS)
                            : 0);
        });
    }

    /** Cubics through prices at even log spots, each read when first needed. With no intervals, every price is read. */
    private static final class Table implements DoubleUnaryOperator {
        private final SpotSlice slice;
        private final double low;
        private final double step;
        private final double[] prices;

        Table(SpotSlice slice, double low, double width, int intervals) {
            this.slice = slice;
            this.low = low;
            step = width / intervals;
            prices = new double[intervals + 1];
            Arrays.fill(prices, Double.NaN);
        }

        @Override
        public synchronized double applyAsDouble(double logSpot) {
            if (prices.length == 1) {
                return slice.price(Math.exp(logSpot));
            }
            double place = (logSpot - low) / step;
            int i = Math.max(1, Math.min((int) place, prices.length - 3));
            double x = place - i;
            return x * (x - 1) * ((x + 1) * at(i + 2) - (x - 2) * at(i - 1)) / 6
                    + (x + 1) * (x - 2) * ((x - 1) * at(i) - x * at(i + 1)) / 2;
        }

        private double at(int node) {
            if (Double.isNaN(prices[node])) {
                prices[node] = slice.price(Math.exp(low + node * step));
            }
            return prices[node];
        }
    }
}
