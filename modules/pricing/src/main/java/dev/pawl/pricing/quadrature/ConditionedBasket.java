package dev.pawl.pricing.quadrature;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.BasketOption;
import dev.pawl.pricing.engine.JointLognormal;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.math.NormalRule;
import dev.pawl.pricing.math.PrincipalComponents;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.simd.Kernels;
import dev.pawl.pricing.simd.Simd;
import dev.pawl.pricing.simulation.SobolRule;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Baskets, in closed form along one factor that raises every holding's value, and on a sparse grid across the others:
 * Bayer, Siebenmorgen and Tempone (2018), "Smoothing the payoff for efficient computation of basket option prices".
 *
 * @param tolerance what the grid aims for, as a share of the holdings' gross value
 */
record ConditionedBasket(double tolerance) implements Pricer<BasketOption> {

    /** The most evaluations of one holding that the grid may spend. */
    private static final int BUDGET = 4_000_000;

    /** Each holding's correlation with the factor is raised to this share of their mean, to keep the rest smooth. */
    private static final double BALANCE = 0.6;

    @Override
    public Optional<String> refusal(BasketOption basket, Market market) {
        List<Model> models = JointLognormal.models(basket, market);
        if (models.stream().anyMatch(model -> model.hasCashDividends(model.years(basket.expiry())))) {
            return Optional.of("cannot price a basket with cash dividends");
        }
        JointLognormal joint = joint(basket, market);
        return factor(joint.forwards(), joint.covariance()).isPresent()
                ? Optional.empty()
                : Optional.of("the holdings offset each other so closely that no factor raises them all");
    }

    @Override
    public double price(BasketOption basket, Market market) {
        JointLognormal joint = joint(basket, market);
        return joint.discount()
                * Math.max(new Integrand(basket, joint).rule(tolerance).value(), 0);
    }

    @Override
    public Estimate value(BasketOption basket, Market market) {
        JointLognormal joint = joint(basket, market);
        Integrand integrand = new Integrand(basket, joint);
        NormalRule grid = integrand.rule(tolerance);
        int n = basket.weights().size();
        double[] first = new double[n];
        double[][] second = new double[n][n];
        grid.forEach((point, weight) -> integrand.addDerivatives(point, weight, first, second));
        return new Estimate(
                joint.discount() * Math.max(grid.value(), 0),
                joint.discount() * (grid.error() + tolerance * integrand.gross),
                joint.greeks(grid.value(), first, second),
                null);
    }

    private static JointLognormal joint(BasketOption basket, Market market) {
        return new JointLognormal(
                basket.underlyings(), basket.weights(), JointLognormal.models(basket, market), market, basket.expiry());
    }

    /** Each log's covariance with the factor: the basket's own direction, tilted towards holdings that lag it. */
    private static Optional<double[]> factor(double[] forwards, double[][] covariance) {
        int n = forwards.length;
        double[] risk = new double[n];
        Arrays.setAll(risk, i -> Math.abs(forwards[i]) * Math.sqrt(covariance[i][i]));
        double allRisk = Arrays.stream(risk).sum();
        double[] mix = forwards.clone();
        double[] loading = new double[n];
        boolean rising = allRisk == 0;
        for (int round = 0; round < 400 && allRisk > 0; round++) {
            Arrays.setAll(loading, i -> Simd.scalar().dot(covariance[i], 0, mix, 0, n));
            double deviation = Math.sqrt(Math.max(Simd.scalar().dot(loading, 0, mix, 0, n), 0));
            if (deviation < 1e-6 * allRisk) {
                return Optional.empty();
            }
            Arrays.setAll(loading, i -> loading[i] / deviation);
            double mean = Simd.scalar().dot(loading, 0, forwards, 0, n) / allRisk;
            boolean balanced = true;
            rising = true;
            for (int i = 0; i < n; i++) {
                double correlation = risk[i] == 0 ? 1 : loading[i] * forwards[i] / risk[i];
                rising &= correlation > 0.01;
                if (correlation < BALANCE * mean) {
                    double lag = 1.05 * BALANCE * mean - correlation;
                    mix[i] += lag * deviation * forwards[i] / risk[i] / Math.min(n, 4);
                    balanced = false;
                }
            }
            if (balanced) {
                break;
            }
        }
        return rising ? Optional.of(loading) : Optional.empty();
    }

    /** The option's expected payoff over the factor, given the other components. */
    private static final class Integrand {
        private static final double FAR = 12;

        private final int sign;
        private final double strike;
        private final double[] forwards;
        private final double gross;
        private final double[] loading;
        private final double[] convexity;
        private final double[][] residual;
        private final Kernels kernels;

        // At the latest point: the holdings' conditional means, their values where the basket meets the strike,
        // and the basket's slope there.
        private final double[] means;
        private final double[] atRoot;
        private double slope;

        Integrand(BasketOption basket, JointLognormal joint) {
            sign = basket.right().sign();
            strike = basket.strike();
            forwards = joint.forwards();
            gross = Arrays.stream(forwards).map(Math::abs).sum();
            int n = forwards.length;
            double[][] covariance = joint.covariance();
            loading = factor(forwards, covariance).orElseThrow();
            convexity = new double[n];
            Arrays.setAll(convexity, i -> (loading[i] * loading[i] - covariance[i][i]) / 2);
            // Components are ranked by what they do to the basket, so larger holdings count for more.
            double[] size = Arrays.stream(forwards)
                    .map(forward -> 1e-3 + (gross > 0 ? Math.abs(forward) / gross : 0))
                    .toArray();
            for (int i = 0; i < n; i++) {
                for (int j = 0; j < n; j++) {
                    covariance[i][j] = (covariance[i][j] - loading[i] * loading[j]) * size[i] * size[j];
                }
            }
            PrincipalComponents components = new PrincipalComponents(covariance, 1e-15);
            residual = new double[components.rank()][];
            for (int k = 0; k < residual.length; k++) {
                double[] scaled = components.loadings(k);
                Arrays.setAll(scaled, i -> scaled[i] / size[i]);
                residual[k] = scaled;
            }
            means = new double[n];
            atRoot = new double[n];
            kernels = Simd.forWork(100 * n * n);
        }

        /** The sparse grid, unless many like components leave it far from its aim and Sobol points do better. */
        NormalRule rule(double tolerance) {
            int budget = BUDGET / forwards.length;
            NormalRule grid = new SparseGrid(residual.length, this::value, tolerance * gross, budget);
            if (grid.error() <= 10 * tolerance * gross) {
                return grid;
            }
            double forward = Arrays.stream(forwards).sum();
            NormalRule sobol = new SobolRule(
                    residual.length, this::value, () -> Arrays.stream(means).sum() - forward, 2 * budget);
            return sobol.error() < grid.error() ? sobol : grid;
        }

        double value(double[] point) {
            double z = root(point);
            double sum = -strike * Normal.cdf(-sign * z);
            for (int i = 0; i < means.length; i++) {
                sum += means[i] * Normal.cdf(sign * (loading[i] - z));
            }
            return sign * sum;
        }

        void addDerivatives(double[] point, double weight, double[] first, double[][] second) {
            double z = root(point);
            double density = Math.abs(z) < FAR && slope > 0 ? weight * Normal.pdf(z) / slope : 0;
            for (int i = 0; i < means.length; i++) {
                first[i] += weight * sign * means[i] * Normal.cdf(sign * (loading[i] - z));
                kernels.axpy(density * atRoot[i], atRoot, 0, second[i], 0, means.length);
            }
        }

        /** The factor at which the basket meets the strike, by Newton's method on the log of longs over shorts. */
        private double root(double[] point) {
            int n = means.length;
            System.arraycopy(convexity, 0, means, 0, n);
            for (int k = 0; k < point.length; k++) {
                if (point[k] != 0) {
                    kernels.axpy(point[k], residual[k], 0, means, 0, n);
                }
            }
            kernels.exp(means, 0, n);
            for (int i = 0; i < n; i++) {
                means[i] *= forwards[i];
            }
            double low = -FAR - 1;
            double high = FAR + 1;
            double z = 0;
            for (int round = 0; round < 100 && low < FAR && high > -FAR; round++) {
                for (int i = 0; i < n; i++) {
                    atRoot[i] = loading[i] * (z - loading[i] / 2);
                }
                kernels.exp(atRoot, 0, n);
                double longs = Math.max(-strike, 0);
                double shorts = Math.max(strike, 0);
                double longSlope = 0;
                double shortSlope = 0;
                for (int i = 0; i < n; i++) {
                    atRoot[i] *= means[i];
                    longs += Math.max(atRoot[i], 0);
                    shorts += Math.max(-atRoot[i], 0);
                    longSlope += Math.max(atRoot[i], 0) * loading[i];
                    shortSlope += Math.min(atRoot[i], 0) * loading[i];
                }
                slope = longSlope + shortSlope;
                if (longs == 0 || shorts == 0 || slope <= 0) {
                    return longs > shorts ? -2 * FAR : 2 * FAR;
                }
                double step = Math.log(longs / shorts) / (longSlope / longs + shortSlope / shorts);
                if (Math.abs(step) < 1e-5) {
                    return z - step;
                }
                low = step > 0 ? low : z;
                high = step > 0 ? z : high;
                double next = Math.max(-FAR, Math.min(FAR, z - step));
                z = next > low && next < high ? next : (low + high) / 2;
            }
            return z;
        }
    }
}
