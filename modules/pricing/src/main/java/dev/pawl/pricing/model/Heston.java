package dev.pawl.pricing.model;

import dev.pawl.domain.market.Accrual;
import dev.pawl.domain.market.ModelName;
import dev.pawl.pricing.heston.FourierSmile;
import dev.pawl.pricing.heston.HestonCalibration;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.heston.TwoFactorDiffusion;
import dev.pawl.pricing.math.LruCache;
import java.util.Objects;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * dS/S = (r(t) - q(t)) dt + √v dW, dv = κ(θ - v) dt + ξ √v dZ, with dW dZ = ρ dt: Heston (1993). Vega shifts √v0 and
 * √θ together where the parameters are given. Otherwise they are fitted to the quotes, and again for every Greek.
 * Internal.
 *
 * @param given absent, the parameters are fitted
 * @param fits to one surface, once {@link #fittedTo} has read it
 */
public record Heston(
        @Nullable HestonParameters given, @Nullable HestonFits fits) implements StochasticVolatility {
    /** To be fitted to the quotes of whichever market it is in. */
    public static final Heston UNFITTED = new Heston(null, null);

    private static final LruCache<Expiry, FourierSmile> SMILES = new LruCache<>(1_024);

    private record Expiry(HestonParameters parameters, double time) {}

    public static Heston of(HestonParameters parameters) {
        return new Heston(parameters, null);
    }

    /** The parameters that best fit an underlying's quotes, whatever its own dynamics, and by how much they miss. */
    public static HestonCalibration.Fit fit(Market market, String symbol) {
        return HestonCalibration.fit(HestonQuotes.of(market.vols(symbol), market.carry(symbol)));
    }

    @Override
    public String name() {
        return ModelName.HESTON.text();
    }

    @Override
    public Heston fittedTo(Market market, String symbol) {
        return given != null ? this : new Heston(null, HestonFits.near(market, symbol));
    }

    @Override
    public AssetDynamics frozenAt(Model model) {
        return new FrozenStochasticVol(this, model);
    }

    @Override
    public boolean isFittedAgain() {
        return given == null;
    }

    @Override
    public @Nullable Accrual givenVariance(double horizon) {
        return given == null ? null : Accrual.constant(horizon > 0 ? given.total(horizon) / horizon : given.v0());
    }

    @Override
    public HestonParameters parameters(Model model) {
        return given != null
                ? given.shiftVol(model.volShift())
                : Objects.requireNonNull(fits, "not fitted").in(model);
    }

    @Override
    public TwoFactorDiffusion diffusion(Model model, double horizon) {
        return new TwoFactorDiffusion(parameters(model), null);
    }

    /** Options to one time, leaving out cash dividends. Claims of one expiry share it. */
    public FourierSmile smile(Model model, double time) {
        HestonParameters parameters = parameters(model);
        return SMILES.get(new Expiry(parameters, time), () -> FourierSmile.withGreeks(parameters, time));
    }

    @Override
    public OptionalDouble option(Model model, int sign, double strike, double time) {
        if (model.hasCashDividends(time)) {
            return OptionalDouble.empty();
        }
        double forward = model.forward(time);
        return OptionalDouble.of(
                forward * smile(model, time).at(Math.log(strike / forward)).option(sign, strike / forward));
    }
}
