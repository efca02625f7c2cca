package dev.pawl.pricing.model;

import dev.pawl.domain.event.ModelChoice;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.pricing.heston.HestonParameters;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Turns the choice of a model into an underlying's dynamics. Internal. */
public final class Models {
    /** With no skew local vol is Black-Scholes, whose engines are faster and more exact. */
    private static final BlackScholes FLAT_LOCAL_VOL = new BlackScholes(ModelName.LOCAL_VOL.text());

    private Models() {}

    /**
     * The dynamics, not yet fitted.
     *
     * @param choice the underlying's own, which gives any parameters; absent is Black-Scholes
     * @param instead a trade's or a command's model, which takes precedence
     */
    public static AssetDynamics dynamics(@Nullable ModelChoice choice, @Nullable ModelName instead, Asset asset) {
        ModelName name = instead != null ? instead : choice != null ? choice.name() : ModelName.BLACK_SCHOLES;
        return switch (name) {
            case BLACK_SCHOLES -> BlackScholes.DYNAMICS;
            case LOCAL_VOL -> hasSkew(asset) ? Dupire.UNFITTED : FLAT_LOCAL_VOL;
            case HESTON -> heston(choice);
            case SLV -> StochasticLocalVol.of(heston(choice), choice == null ? 1 : choice.mixing());
        };
    }

    /** One vol of the forward is a skew in the spot's, if there are cash dividends. */
    private static boolean hasSkew(Asset asset) {
        VolSurface vols = asset.vols();
        return vols != null && (vols.hasSmile() || asset.needsSpotVols(vols.asOf(), Instant.MAX));
    }

    private static Heston heston(@Nullable ModelChoice choice) {
        if (choice == null
                || choice.v0() == null
                || choice.kappa() == null
                || choice.theta() == null
                || choice.xi() == null
                || choice.rho() == null) {
            return Heston.UNFITTED;
        }
        return Heston.of(new HestonParameters(choice.v0(), choice.kappa(), choice.theta(), choice.xi(), choice.rho()));
    }
}
