package dev.pawl.pricing.model;

import dev.pawl.domain.market.ModelName;
import dev.pawl.pricing.heston.DriftlessFrame;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.heston.Leverage;
import dev.pawl.pricing.heston.LeverageCalibration;
import dev.pawl.pricing.heston.TwoFactorDiffusion;
import dev.pawl.pricing.math.LruCache;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * dS/S = (r(t) - q(t)) dt + L(S, t) √v dW, where v is {@link Heston}'s variance with ξ scaled by {@code mixing}, and the
 * leverage L makes Europeans worth what they are under {@link Dupire}'s local vol: Ren, Madan and Qian (2007). With no
 * mixing it is that local vol. Every Greek fits the leverage again, and Heston too unless it is given. Internal.
 *
 * @param unbumped the carry of the market that it was fitted to; bumped models take the same time steps as this needs
 */
public record StochasticLocalVol(
        Heston heston,
        double mixing,
        Dupire localVol,
        @Nullable Model unbumped) implements StochasticVolatility {
    /** In years. A leverage reaches so far, or four, sixteen or more times as far, so that claims can share it. */
    private static final double SHORTEST_HORIZON = 2.25;

    /** As shares of the spot. Above the first misfit, time steps are halved; above the second, nothing is priced. */
    private static final double WANTED_MISFIT = 2e-4;

    private static final double MAX_MISFIT = 3e-3;
    private static final int MAX_REFINEMENT = 3;

    private static final LruCache<Target, Leverage> LEVERAGES = new LruCache<>(256);

    /** Not yet fitted. */
    public static StochasticLocalVol of(Heston heston, double mixing) {
        return new StochasticLocalVol(heston, mixing, Dupire.UNFITTED, null);
    }

    @Override
    public String name() {
        return ModelName.SLV.text();
    }

    @Override
    public AssetDynamics fittedTo(Market market, String symbol) {
        return new StochasticLocalVol(
                heston.fittedTo(market, symbol), mixing, localVol.fittedTo(market, symbol), market.carry(symbol));
    }

    @Override
    public AssetDynamics frozenAt(Model model) {
        return new FrozenStochasticVol(this, model);
    }

    @Override
    public boolean isFittedAgain() {
        return true;
    }

    @Override
    public HestonParameters parameters(Model model) {
        HestonParameters given = heston.given();
        return (given != null ? given : heston.parameters(model)).mixed(mixing);
    }

    @Override
    public TwoFactorDiffusion diffusion(Model model, double horizon) {
        double reach = SHORTEST_HORIZON;
        while (reach < horizon) {
            reach *= 4;
        }
        Model base = Objects.requireNonNull(unbumped, "not fitted");
        int refinement = 0;
        while (refinement < MAX_REFINEMENT
                && !(leverage(base, reach, refinement).misfit(horizon) <= WANTED_MISFIT * (1 + refinement / 2.0))) {
            refinement++;
        }
        Leverage leverage = leverage(model, reach, refinement);
        if (!(leverage.misfit(horizon) <= MAX_MISFIT)) {
            throw new UnpriceableException(
                    "slv finds no leverage that reprices the surface with so much vol of variance; lower mixing");
        }
        return new TwoFactorDiffusion(parameters(model), leverage);
    }

    private Leverage leverage(Model model, double horizon, int refinement) {
        Target target = new Target(localVol.frozenAt(model), parameters(model), horizon, refinement);
        return LEVERAGES.get(target, () -> LeverageCalibration.fit(target.heston, target, refinement));
    }

    @Override
    public OptionalDouble option(Model model, int sign, double strike, double time) {
        return OptionalDouble.of(localVol.frozenAt(model).option(sign, strike, time));
    }

    private record Target(LocalVolSurface surface, HestonParameters heston, double horizon, int refinement)
            implements LeverageCalibration.Target {
        @Override
        public double spot() {
            return surface.model().spot();
        }

        @Override
        public DriftlessFrame frame(double time) {
            return StochasticVolatility.frame(surface.model(), time);
        }

        @Override
        public double[] dates() {
            return Stream.of(
                            DoubleStream.of(0, horizon),
                            surface.expiries(),
                            surface.model().drops().stream().mapToDouble(Model.Drop::time))
                    .flatMapToDouble(times -> times)
                    .filter(time -> time <= horizon)
                    .sorted()
                    .distinct()
                    .toArray();
        }

        @Override
        public void variances(double from, double to, double[] spots, double[] out) {
            surface.variances(surface.model(), from, to, spots, 1, out);
        }

        @Override
        public double put(double strike, double time) {
            return surface.option(-1, strike, time);
        }
    }
}
