package dev.pawl.pricing.model;

import dev.pawl.domain.market.Accrual;
import org.jspecify.annotations.Nullable;

/**
 * How an underlying's spot moves between dividends. A {@link Model} holds its forward and discounting, and this its
 * randomness. Times are years from the model's now. Immutable. Internal.
 */
public sealed interface AssetDynamics permits BlackScholes, LocalVolatility, StochasticVolatility {
    /** One time step of a simulation. */
    @FunctionalInterface
    interface PathStep {
        /** Fills in each path's log return, and the variance that it was drawn with. */
        void advance(PathState paths, double[] logReturns, double[] variances);
    }

    /** The name in messages, such as {@code black-scholes}. */
    String name();

    /** These dynamics fitted to one underlying's quotes. Those whose parameters are given return themselves. */
    AssetDynamics fittedTo(Market market, String symbol);

    /**
     * Whether a model with a bumped spot, time, vol or rate is fitted to the quotes again. If so, one solve gives neither
     * delta nor theta.
     */
    default boolean isFittedAgain() {
        return false;
    }

    /** These dynamics as they are in one model, and as they stay however it is bumped. */
    default AssetDynamics frozenAt(Model model) {
        return this;
    }

    /** For dynamics that need no quoted vols, their mean variance to {@code horizon}, which stands in for those. */
    default @Nullable Accrual givenVariance(double horizon) {
        return null;
    }

    /** Whether doubling the spot and a claim's levels doubles its price, so that trades can share a solve. */
    boolean isScaleInvariant();

    /**
     * Whether log returns are normal, with the variances of the quoted vols at the claim's strike. Closed forms, price
     * proxies and simulation steps of any length all rest on that.
     */
    boolean isLognormal();

    /** The instantaneous vol now, were the spot at this level. */
    double vol(Model model, double spot);

    /**
     * For a grid: fills {@code out} with the variance of the log spot between two times, at each node times
     * {@code scale}.
     */
    void variances(Model model, double from, double to, double[] nodes, double scale, double[] out);

    PathStep step(Model model, double from, double to);
}
