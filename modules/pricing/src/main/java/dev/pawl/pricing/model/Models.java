package dev.pawl.pricing.model;

import dev.pawl.domain.event.ModelChoice;
import dev.pawl.domain.market.ModelName;
import org.jspecify.annotations.Nullable;

/** Turns the choice of a model into an underlying's dynamics. Internal. */
public final class Models {
    private Models() {}

    /**
     * The dynamics, not yet fitted.
     *
     * @param choice the underlying's own, which gives any parameters; absent is Black-Scholes
     * @param instead a trade's or a command's model, which takes precedence
     */
    public static AssetDynamics dynamics(@Nullable ModelChoice choice, @Nullable ModelName instead) {
        ModelName name = instead != null ? instead : choice != null ? choice.name() : ModelName.BLACK_SCHOLES;
        return switch (name) {
            case BLACK_SCHOLES -> BlackScholes.DYNAMICS;
            case LOCAL_VOL, HESTON, SLV -> new Unavailable(name.text());
        };
    }

    private record Unavailable(@Override String name) implements LocalVolatility {
        @Override
        public AssetDynamics fittedTo(Market market, String symbol) {
            throw new UnpriceableException("no engine prices under " + name);
        }

        @Override
        public double vol(Model model, double spot, double time) {
            throw new UnpriceableException("no engine prices under " + name);
        }
    }
}
