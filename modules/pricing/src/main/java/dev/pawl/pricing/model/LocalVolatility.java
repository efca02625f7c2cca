package dev.pawl.pricing.model;

/**
 * The family dS/S = (r(t) - q(t)) dt + σ(S, t) dW of Dupire (1994). A member gives σ, and grids and simulations follow
 * from that. Internal.
 */
public non-sealed interface LocalVolatility extends AssetDynamics {
    /** A vol may grow without bound towards a spot of zero. One step of this variance takes a path there. */
    double MAX_STEP_VARIANCE = 400;

    /** σ(S, t). For vega to be right it must follow the model's {@link Model#volShift}. */
    double vol(Model model, double spot, double time);

    @Override
    default boolean isScaleInvariant() {
        return false;
    }

    @Override
    default boolean isLognormal() {
        return false;
    }

    @Override
    default double vol(Model model, double spot) {
        return vol(model, spot, 0);
    }

    @Override
    default void variances(Model model, double from, double to, double[] nodes, double scale, double[] out) {
        for (int i = 0; i < nodes.length; i++) {
            double vol = nodes[i] > 0 ? vol(model, nodes[i] * scale, (from + to) / 2) : 0;
            out[i] = Math.min(vol * vol * (to - from), MAX_STEP_VARIANCE);
        }
    }

    @Override
    default PathStep step(Model model, double from, double to) {
        return new LocalVolStep(this, model, from, to);
    }
}
