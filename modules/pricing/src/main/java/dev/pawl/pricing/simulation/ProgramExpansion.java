package dev.pawl.pricing.simulation;

import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.simd.KernelSelector;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * A simulated {@link ProgrammedClaim}'s value in markets near the one that it was simulated in, with no more paths. It is of first order in every coefficient of the steps, which covers any change in vols, rates, dividends and time, and of second order in the spots. Immutable.
 *
 * @param centre the price, and the Greeks that belong to no one underlying
 */
record ProgramExpansion(
        ProgrammedClaim claim,
        StepTables tables,
        List<Underlying> underlyings,
        List<Instant> paymentDates,
        Slope byDiscount,
        Estimate centre) {
    /** The error allowed for, as a share of the first-order change and of the second-order one. */
    private static final double FIRST_ORDER_ERROR = 0.03;

    private static final double SECOND_ORDER_ERROR = 0.3;

    /** The price's gradient in some coefficients, and its product with them at the centre. Single precision halves the memory of a live note. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Slope(float[] gradient, double atCentre) {
        static Slope of(double[] sums, int paths, double[] centre) {
            float[] gradient = new float[sums.length];
            for (int i = 0; i < sums.length; i++) {
                gradient[i] = (float) (sums[i] / paths);
            }
            return new Slope(gradient, new Slope(gradient, 0).change(centre));
        }

        double change(double[] coefficients) {
            double sum = 0;
            for (int i = 0; i < gradient.length; i++) {
                sum += gradient[i] * coefficients[i];
            }
            return sum - atCentre;
        }
    }

    /**
     * Derivatives that concern one underlying. Those in spots are in their logs.
     *
     * @param curvature the part of its own gamma that {@code slope} gives, since the coefficients are not linear in the log spot
     * @param gammas how its delta changes with each spot, and {@code vannas} how its vega does
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Underlying(
            double spot, Slope slope, double delta, double curvature, double[] gammas, double vega, double[] vannas) {}

    /** In the market that it was simulated in. */
    Estimate estimate() {
        return estimate(underlyings.stream().mapToDouble(Underlying::spot).toArray(), 0, 0);
    }

    /** The market must have the same dividend dates, and no date may have passed. */
    Estimate in(Market near) {
        List<Model> models = near.models(claim);
        double change = byDiscount.change(ProgramSimulation.discounts(paymentDates, models.get(0)));
        double size = 0;
        for (int a = 0; a < models.size(); a++) {
            double own = underlyings.get(a).slope.change(tables.coefficients(a, models.get(a)));
            change += own;
            size += Math.abs(own);
        }
        return estimate(models.stream().mapToDouble(Model::spot).toArray(), change, FIRST_ORDER_ERROR * size);
    }

    private Estimate estimate(double[] spots, double firstOrder, double firstOrderError) {
        double[] moves = new double[spots.length];
        Arrays.setAll(moves, a -> Math.log(spots[a] / underlyings.get(a).spot));
        Map<String, Double> delta = new TreeMap<>();
        Map<String, Double> gamma = new TreeMap<>();
        Map<String, Double> vega = new TreeMap<>();
        double secondOrder = 0;
        for (int a = 0; a < spots.length; a++) {
            Underlying each = underlyings.get(a);
            String symbol = claim.underlyings().get(a);
            double rise = KernelSelector.scalar().dot(each.gammas, 0, moves, 0, moves.length);
            secondOrder += moves[a] * (rise - each.curvature * moves[a]) / 2;
            delta.put(symbol, (each.delta + rise) / spots[a]);
            gamma.put(symbol, (each.gammas[a] - each.delta - rise) / (spots[a] * spots[a]));
            vega.put(symbol, each.vega + KernelSelector.scalar().dot(each.vannas, 0, moves, 0, moves.length));
        }
        Greeks common = centre.greeks();
        return new Estimate(
                centre.price() + firstOrder + secondOrder,
                centre.error() + firstOrderError + SECOND_ORDER_ERROR * Math.abs(secondOrder),
                new Greeks(delta, gamma, vega, common.theta(), common.rho(), common.correlation()),
                null);
    }
}
