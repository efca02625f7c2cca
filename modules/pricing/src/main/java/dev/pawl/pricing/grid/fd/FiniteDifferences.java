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
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.grid.SpotSlices;
import dev.pawl.pricing.grid.program.ProgramGrids;
import dev.pawl.pricing.model.LocalVolatility;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import java.time.Instant;
import java.util.List;
import java.util.function.BiFunction;

/**
 * The {@code fd} engine: Crank-Nicolson with the smoothed start of Rannacher (1984) and Richardson extrapolation, or
 * the implicit or the explicit scheme. It is the general method for claims on one underlying.
 */
public final class FiniteDifferences {
    public static final EngineType TYPE = new EngineType(
            "fd",
            "finite differences: any one-factor claim, with term structures and dividends",
            new EngineType.Refinement("steps", List.of(24, 48, 100, 200, 400, 800)),
            settings -> new FiniteDifferences(GridSettings.of(settings)).engine());

    private final GridSettings settings;

    private FiniteDifferences(GridSettings settings) {
        this.settings = settings;
    }

    private static final class Default {
        static final Engine ENGINE = TYPE.factory().apply(new Settings(""));
    }

    /** With the default settings. */
    @SuppressWarnings("unchecked") // each of this engine's pricers has slices, and accepts every claim of its class
    static SpotSlice solveByDefault(SingleAssetClaim claim, Model model) {
        Pricer<?> pricer = Default.ENGINE.pricerOf(claim).orElseThrow();
        return ((OneFactorPricer<SingleAssetClaim>) pricer).solve(claim, model);
    }

    private Engine engine() {
        return ProgramGrids.addTo(new Engine().costing(settings::work), settings.refinement())
                .under(LocalVolatility.class, LocalVolPricer.engine(settings))
                .under(StochasticVolatility.class, AdiPricer.engine(settings))
                .with(European.class, pricer(this::european))
                .with(American.class, direct(GridContracts::american))
                .with(Bermudan.class, direct(GridContracts::bermudan))
                .with(ShoutOption.class, direct(GridContracts::shout))
                .with(Digital.class, direct(GridContracts::digital))
                .with(PowerOption.class, direct(GridContracts::power))
                .with(OneTouch.class, direct(GridContracts::touch))
                .with(CompoundOption.class, direct(GridContracts::compound))
                .with(InstalmentOption.class, direct(GridContracts::instalment))
                .with(ChooserOption.class, direct(GridContracts::chooser))
                .with(ContinuousBarrier.class, pricer(this::continuousBarrier))
                .with(ContinuousLookback.class, new LookbackGridPricer(settings))
                .with(DiscreteBarrier.class, pricer(this::discreteBarrier));
    }

    private SpotSlice european(European option, Model model) {
        SpotSlice slice = solve(GridContracts.european(option, model), model);
        return option.margined() ? SpotSlices.undiscounted(slice, model, model.years(option.expiry())) : slice;
    }

    private SpotSlice continuousBarrier(ContinuousBarrier option, Model model) {
        SpotSlice out = solve(GridContracts.knockOut(option, model), model);
        return option.knock() == Knock.OUT
                ? out
                : knockIn(option.right(), option.strike(), option.expiry(), out, model);
    }

    private SpotSlice discreteBarrier(DiscreteBarrier option, Model model) {
        SpotSlice out = solve(GridContracts.knockOut(option, model), model);
        return option.knock() == Knock.OUT
                ? out
                : knockIn(option.right(), option.strike(), option.expiry(), out, model);
    }

    private SpotSlice knockIn(Right right, double strike, Instant expiry, SpotSlice lacking, Model model) {
        return SpotSlices.sum(
                solve(GridContracts.vanilla(right, strike, model.years(expiry), 0, model), model), -1, lacking);
    }

    private SpotSlice solve(GridContract contract, Model model) {
        return RichardsonSolver.solve(contract, model, settings);
    }

    private <C extends SingleAssetClaim> OneFactorPricer<C> direct(BiFunction<C, Model, GridContract> terms) {
        return pricer((claim, model) -> solve(terms.apply(claim, model), model));
    }

    private static <C extends SingleAssetClaim> OneFactorPricer<C> pricer(BiFunction<C, Model, SpotSlice> solver) {
        return (claim, model) -> SpotSlices.neverNegative(solver.apply(claim, model));
    }
}
