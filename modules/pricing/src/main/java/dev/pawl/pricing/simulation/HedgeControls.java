package dev.pawl.pricing.simulation;

import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Control variates for an underlying with a stochastic vol: the gains of holding its shares and its variance, in amounts
 * like the delta and vega of options at a few strikes (Clewlow and Carverhill, 1994). Each step's gain has a mean of zero
 * whatever is held, so the amounts need only be rough.
 */
final class HedgeControls {
    /** In standard deviations from the forward. */
    private static final double[] STRIKES = {-1, -0.3, 0.3, 1};

    /** With more underlyings than this, each gets only the holdings that have no strike. */
    private static final int MAX_UNDERLYINGS = 4;

    private final int asset;
    private final double[] times;
    private final Model model;
    private final HestonParameters heston;
    private final List<Step> steps = new ArrayList<>();
    private final double[] strikes;
    private final double[][] gains;

    /**
     * One step's constants.
     *
     * @param decay the share of the variance's distance from θ that the step keeps, on average
     * @param left the variance of the log spot from its start to the horizon
     * @param lasting the share of that which comes from the variance at its start
     */
    private record Step(double forward, double growth, double decay, double mean, double left, double lasting) {}

    private HedgeControls(PathScenario base, int asset) {
        this.asset = asset;
        times = base.times();
        model = base.models().get(asset);
        double horizon = times[base.steps()];
        heston = ((StochasticVolatility) model.dynamics()).parameters(model);
        for (int s = 0; s < base.steps(); s++) {
            double mean = heston.mean(times[s]);
            double own = mean * heston.duration(horizon - times[s]);
            steps.add(new Step(
                    Math.max(model.forward(times[s]), model.spot() / 100),
                    Math.exp(model.growth(times[s + 1]) - model.growth(times[s])),
                    Math.exp(-heston.kappa() * (times[s + 1] - times[s])),
                    mean,
                    Math.max(model.variance(times[s], horizon), 1e-12),
                    0.95 * own / Math.max(heston.total(horizon) - heston.total(times[s]), own)));
        }
        double deviation = Math.sqrt(model.variance(horizon));
        strikes = Arrays.stream(STRIKES)
                .limit(base.models().size() > MAX_UNDERLYINGS ? 0 : STRIKES.length)
                .map(z -> Math.exp(z * deviation))
                .toArray();
        gains = new double[2 * strikes.length + 4][NormalGenerator.BLOCK];
    }

    /** They share one pass over the paths, which the last of them makes: a simulation runs its columns backwards. */
    static List<PathPayoff> of(PathScenario base, int asset) {
        HedgeControls controls = new HedgeControls(base, asset);
        int last = controls.gains.length - 1;
        return IntStream.rangeClosed(0, last)
                .<PathPayoff>mapToObj(i -> (paths, out) -> {
                    if (i == last) {
                        controls.hedge(paths);
                    }
                    System.arraycopy(controls.gains[i], 0, out, 0, out.length);
                })
                .toList();
    }

    private void hedge(PathBlock paths) {
        Stream.of(gains).forEach(column -> Arrays.fill(column, 0));
        double[] onShare = new double[NormalGenerator.BLOCK];
        double[] onVariance = new double[onShare.length];
        double[] levels = new double[onShare.length];
        double[] spreads = new double[onShare.length];
        for (int s = 0; s < steps.size(); s++) {
            Step step = steps.get(s);
            double[] spots = paths.spots(asset, s);
            double[] next = paths.beforeDrop(asset, s + 1);
            double[] variances = s == 0 ? PathBlock.column(heston.v0()) : paths.secondFactor(asset, s);
            double[] nextVariances = paths.secondFactor(asset, s + 1);
            double perForward = 1 / step.forward;
            double perGrowth = 1 / step.growth;
            double pull = heston.theta() * (1 - step.decay);
            double perVariance = step.left * step.lasting / step.mean;
            double fixed = step.left * (1 - step.lasting);
            for (int p = 0; p < onShare.length; p++) {
                levels[p] = spots[p] * perForward;
                onShare[p] = next[p] * perGrowth * perForward - levels[p];
            }
            for (int p = 0; p < onShare.length; p++) {
                onVariance[p] = perVariance * (nextVariances[p] - step.decay * variances[p] - pull);
                spreads[p] = fixed + perVariance * variances[p];
            }
            // An average depends on each step in proportion to the time that is left.
            double left = 1 - times[s] / times[steps.size()];
            paths.kernels().axpy(1, onShare, 0, gains[0], 0, onShare.length);
            paths.kernels().axpy(left, onShare, 0, gains[1], 0, onShare.length);
            paths.kernels().axpy(1, onVariance, 0, gains[2], 0, onShare.length);
            paths.kernels().axpy(left, onVariance, 0, gains[3], 0, onShare.length);
            for (int k = 0; k < strikes.length; k++) {
                hedgeOption(strikes[k], levels, spreads, onShare, onVariance, gains[4 + 2 * k], gains[5 + 2 * k]);
            }
        }
    }

    /** The option is taken to be worth the root of its squared distance from the strike plus its variance. */
    private static void hedgeOption(
            double strike,
            double[] levels,
            double[] spreads,
            double[] onShare,
            double[] onVariance,
            double[] byDelta,
            double[] byVega) {
        double scale = 0.8 * strike * strike;
        for (int p = 0; p < levels.length; p++) {
            double distance = levels[p] - strike;
            double perValue = 1 / Math.sqrt(distance * distance + scale * spreads[p]);
            byDelta[p] += distance * perValue * onShare[p];
            byVega[p] += perValue * onVariance[p];
        }
    }
}
