package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.ChooserOption;
import dev.pawl.pricing.claim.CompoundOption;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.InstalmentOption;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.PowerOption;
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.EngineType;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.engine.Settings;
import dev.pawl.pricing.engine.Slice;
import dev.pawl.pricing.grid.Slices;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.List;
import java.util.function.BiFunction;

/**
 * The {@code fd} engine: Crank-Nicolson with Rannacher's smoothed start and Richardson extrapolation, or the implicit
 * or the explicit scheme. It is the general method for claims on one underlying.
 */
public final class FiniteDifferences {
    public static final EngineType TYPE = new EngineType(
            "fd",
            "finite differences: any one-factor claim, with term structures and dividends",
            new EngineType.Refinement("steps", List.of(24, 48, 100, 200, 400, 800)),
            settings -> new FiniteDifferences(Method.of(settings)).engine());

    private final Method method;

    private FiniteDifferences(Method method) {
        this.method = method;
    }

    private static final class Default {
        static final Engine ENGINE = TYPE.factory().apply(new Settings(""));
    }

    /** With the default settings. */
    @SuppressWarnings("unchecked") // each of this engine's pricers has slices, and accepts every claim of its class
    static Slice solveByDefault(SingleAssetClaim claim, Model model) {
        Pricer<?> pricer = Default.ENGINE.pricerOf(claim).orElseThrow();
        return ((OneFactorPricer<SingleAssetClaim>) pricer).solve(claim, model);
    }

    private Engine engine() {
        return new Engine()
                .costing(method::work)
                .with(European.class, pricer(this::european))
                .with(American.class, direct(Contracts::american))
                .with(Bermudan.class, direct(Contracts::bermudan))
                .with(ShoutOption.class, direct(Contracts::shout))
                .with(Digital.class, direct(Contracts::digital))
                .with(PowerOption.class, direct(Contracts::power))
                .with(OneTouch.class, direct(Contracts::touch))
                .with(CompoundOption.class, direct(Contracts::compound))
                .with(InstalmentOption.class, direct(Contracts::instalment))
                .with(ChooserOption.class, direct(Contracts::chooser))
                .with(ContinuousBarrier.class, pricer(this::continuousBarrier))
                .with(ContinuousLookback.class, new Lookbacks(method))
                .with(DiscreteBarrier.class, pricer(this::discreteBarrier));
    }

    private Slice european(European option, Model model) {
        Slice slice = solve(Contracts.european(option, model), model);
        return option.margined() ? Slices.undiscounted(slice, model, model.years(option.expiry())) : slice;
    }

    private Slice continuousBarrier(ContinuousBarrier option, Model model) {
        Slice out = solve(Contracts.knockOut(option, model), model);
        return option.knock() == Knock.OUT
                ? out
                : knockIn(option.right(), option.strike(), option.expiry(), out, model);
    }

    private Slice discreteBarrier(DiscreteBarrier option, Model model) {
        Slice out = solve(Contracts.knockOut(option, model), model);
        return option.knock() == Knock.OUT
                ? out
                : knockIn(option.right(), option.strike(), option.expiry(), out, model);
    }

    private Slice knockIn(Right right, double strike, Instant expiry, Slice lacking, Model model) {
        return Slices.sum(solve(Contracts.vanilla(right, strike, model.years(expiry), 0, model), model), -1, lacking);
    }

    private Slice solve(Contract contract, Model model) {
        return Ladder.solve(contract, model, method);
    }

    private <C extends SingleAssetClaim> OneFactorPricer<C> direct(BiFunction<C, Model, Contract> terms) {
        return pricer((claim, model) -> solve(terms.apply(claim, model), model));
    }

    private static <C extends SingleAssetClaim> OneFactorPricer<C> pricer(BiFunction<C, Model, Slice> solver) {
        return (claim, model) -> Slices.neverNegative(solver.apply(claim, model));
    }
}
