package dev.pawl.pricing.model;

/**
 * One step of a local-vol path, of weak order two (Kloeden and Platen, 1992, section 14.2): the log return is a
 * parabola in the shock, and the spot's expected growth is exact. Its two coefficients are tabulated by the spot S, at
 * even steps in S / (S + forward).
 */
final class LocalVolStep implements AssetDynamics.PathStep {
    /** How many points lie below the forward, over {@code REACH} standard deviations, and how many above. */
    private static final int BELOW = 112;

    private static final int ABOVE = 72;
    private static final double REACH = 10;

    /** Bounds on the second-order terms, which a rough vol would otherwise swamp the step with. */
    private static final double MAX_SQUARE = 0.08;

    private static final double MAX_CORRECTION = 0.3;

    private final double growth;
    private final double centre;
    private final double perCell;

    /** For each point, the coefficients of the shock and of its square. */
    private final double[] table = new double[2 * (BELOW + ABOVE + 2)];

    LocalVolStep(AssetDynamics dynamics, Model model, double from, double to) {
        growth = model.growth(to) - model.growth(from);
        centre = Math.max(model.forward(from), model.spot() / 10);
        double deviation = Math.max(Math.sqrt(model.variance(to)), 1e-6);
        double cell = (0.5 - 1 / (1 + Math.exp(Math.min(REACH * deviation, 7)))) / BELOW;
        perCell = 1 / cell;
        double[] levels = new double[BELOW + ABOVE + 1];
        for (int i = 0; i < levels.length; i++) {
            double place = 0.5 + (i - BELOW) * cell;
            levels[i] = place / (1 - place);
        }
        double[] roots = new double[levels.length];
        dynamics.variances(model, from, to, levels, centre, roots);
        for (int i = 0; i < roots.length; i++) {
            roots[i] = Math.sqrt(roots[i]);
        }
        // Derivatives are taken over about the distance that a step moves, since finer detail averages out.
        int stride = (int) Math.ceil(1.5 * BELOW / REACH * Math.sqrt(1 - from / to));
        double perStride = perCell / stride;
        for (int i = 0; i < roots.length; i++) {
            double place = 0.5 + (i - BELOW) * cell;
            double perLog = place * (1 - place);
            int middle = Math.max(stride, Math.min(i, roots.length - 1 - stride));
            double slope = perLog * perStride * (roots[middle + stride] - roots[middle - stride]) / 2;
            double curvature = perLog
                            * perLog
                            * perStride
                            * perStride
                            * (roots[middle + stride] - 2 * roots[middle] + roots[middle - stride])
                    + (1 - 2 * place) * slope;
            double root = roots[i];
            double correction = (slope * (growth - 1.5 * root * root) + curvature * root * root / 2) / 2;
            table[2 * i] = root + bounded(correction, MAX_CORRECTION * root);
            table[2 * i + 1] = bounded(root * slope / 2, Math.min(MAX_SQUARE, MAX_CORRECTION * root));
        }
    }

    @Override
    public void advance(PathState paths, double[] out, double[] variances) {
        double[] spots = paths.spots();
        double[] shocks = paths.shocks();
        for (int p = 0; p < out.length; p++) {
            double place = (spots[p] / (spots[p] + centre) - 0.5) * perCell + BELOW;
            place = place < 0 ? 0 : place > BELOW + ABOVE ? BELOW + ABOVE : place;
            int cell = (int) place;
            double share = place - cell;
            int at = 2 * cell;
            double linear = table[at] + share * (table[at + 2] - table[at]);
            double square = table[at + 1] + share * (table[at + 3] - table[at + 1]);
            double shock = shocks[p];
            // The log of the mean of the exponential of the rest, as a series in the square's coefficient.
            double mean = linear * linear * (0.5 + square * (1 + square * (2 + 4 * square)))
                    + square * (1 + square * (1 + square * (4.0 / 3 + 2 * square)));
            out[p] = growth - mean + shock * (linear + square * shock);
            variances[p] = linear * linear;
        }
    }

    private static double bounded(double value, double limit) {
        return value > limit ? limit : value < -limit ? -limit : value;
    }
}
