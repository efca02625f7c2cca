package dev.pawl.pricing.simulation;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.BasketOption;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.DiscreteLookback;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.PowerOption;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.claim.VariancePeriods;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.EngineType;
import dev.pawl.pricing.engine.Settings;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.LocalVolatility;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;

/** Defines the {@code monte-carlo} and {@code lsm} engines, and the claims that each prices. */
public final class SimulationEngines {
    private static final EngineType.Refinement PATHS =
            new EngineType.Refinement("paths", List.of(2048, 8192, 32_768, 131_072));

    public static final List<EngineType> TYPES = List.of(
            new EngineType(
                    "monte-carlo",
                    "Sobol or pseudo-random paths, with control variates",
                    PATHS,
                    SimulationEngines::monteCarlo),
            new EngineType(
                    "lsm", "early exercise by least-squares Monte Carlo", PATHS, SimulationEngines::leastSquares));

    private SimulationEngines() {}

    private static Engine monteCarlo(Settings settings) {
        SamplingSettings sampling = SamplingSettings.of(settings);
        int steps = settings.integer("steps", 64, 1, 4096);
        String early = "cannot exercise early";
        return ProgramPricer.addTo(new Engine(), sampling, steps)
                .costing(claim -> sampling.work(claim, steps))
                .serving(
                        LocalVolatility.class,
                        Set.of(
                                European.class,
                                Digital.class,
                                PowerOption.class,
                                AverageOption.class,
                                ForwardStartOption.class,
                                CliquetPeriods.class,
                                DiscreteBarrier.class,
                                DiscreteLookback.class,
                                BasketOption.class,
                                RainbowOption.class,
                                VariancePeriods.class))
                .serving(
                        StochasticVolatility.class,
                        Set.of(
                                European.class,
                                Digital.class,
                                PowerOption.class,
                                AverageOption.class,
                                ForwardStartOption.class,
                                CliquetPeriods.class,
                                VariancePeriods.class,
                                DiscreteBarrier.class,
                                ContinuousBarrier.class,
                                OneTouch.class,
                                DiscreteLookback.class,
                                ContinuousLookback.class,
                                BasketOption.class,
                                RainbowOption.class))
                .with(European.class, PathPricer.of(sampling, TerminalContracts::european))
                .with(Digital.class, PathPricer.of(sampling, TerminalContracts::digital))
                .with(PowerOption.class, PathPricer.of(sampling, TerminalContracts::power))
                .with(AverageOption.class, PathPricer.of(sampling, FixingContracts::average))
                .with(ForwardStartOption.class, PathPricer.of(sampling, FixingContracts::forwardStart))
                .with(CliquetPeriods.class, PathPricer.of(sampling, FixingContracts::cliquet))
                .with(
                        VariancePeriods.class,
                        PathPricer.of(sampling, FixingContracts::variance)
                                .refusing(
                                        SimulationEngines::hasSmile,
                                        "its paths have one vol and cannot follow a smile"))
                .with(DiscreteBarrier.class, PathPricer.of(sampling, BarrierContracts::discrete))
                .with(
                        ContinuousBarrier.class,
                        PathPricer.<ContinuousBarrier>of(
                                sampling, (claim, model) -> BarrierContracts.continuous(claim, model, steps)))
                .with(
                        OneTouch.class,
                        PathPricer.<OneTouch>of(
                                sampling, (claim, model) -> BarrierContracts.touch(claim, model, steps)))
                .with(
                        DiscreteLookback.class,
                        PathPricer.<DiscreteLookback>of(
                                        sampling,
                                        (claim, model) ->
                                                LookbackPaths.of(claim).contract(model, steps))
                                .refusing((claim, market) -> claim.american(), early))
                .with(
                        ContinuousLookback.class,
                        PathPricer.<ContinuousLookback>of(
                                        sampling,
                                        (claim, model) ->
                                                LookbackPaths.of(claim).contract(model, steps))
                                .refusing((claim, market) -> claim.american(), early))
                .with(
                        BasketOption.class,
                        PathPricer.<BasketOption>of(
                                sampling, (claim, market) -> market.models(claim), TerminalContracts::basket))
                .with(RainbowOption.class, europeanRainbow(sampling));
    }

    private static RainbowPricer europeanRainbow(SamplingSettings sampling) {
        return new RainbowPricer(
                sampling, PathPricer.of(sampling, (claim, market) -> market.models(claim), TerminalContracts::rainbow));
    }

    private static Engine leastSquares(Settings settings) {
        Learner learner = new Learner(
                SamplingSettings.of(settings),
                settings.choice("basis", RegressionBasis.HERMITE),
                settings.integer("degree", 0, 1, 8));
        int dates = settings.integer("dates", 64, 1, 1024);
        return new Engine()
                .costing(claim -> 3 * learner.sampling.work(claim, dates))
                .serving(
                        LocalVolatility.class,
                        Set.of(Bermudan.class, American.class, DiscreteLookback.class, RainbowOption.class))
                .serving(
                        StochasticVolatility.class,
                        Set.of(
                                Bermudan.class,
                                American.class,
                                DiscreteLookback.class,
                                ContinuousLookback.class,
                                RainbowOption.class))
                .with(Bermudan.class, learner.<Bermudan>of(EarlyExerciseContract::bermudan))
                .with(
                        American.class,
                        learner.<American>of((claim, model) -> EarlyExerciseContract.american(claim, model, dates)))
                .with(
                        DiscreteLookback.class,
                        learner.<DiscreteLookback>of(
                                (claim, model) -> lookback(LookbackPaths.of(claim), claim.american(), model, dates)))
                .with(
                        ContinuousLookback.class,
                        learner.<ContinuousLookback>of(
                                (claim, model) -> lookback(LookbackPaths.of(claim), claim.american(), model, dates)))
                .with(
                        RainbowOption.class,
                        new BermudanRainbowPricer(
                                new LeastSquaresPricer<RainbowOption>(
                                        learner.sampling,
                                        learner.basis,
                                        learner.degree,
                                        (claim, market) -> market.models(claim),
                                        EarlyExerciseContract::rainbow),
                                europeanRainbow(learner.sampling)));
    }

    private static EarlyExerciseContract lookback(LookbackPaths terms, boolean american, Model model, int dates) {
        EarlyExerciseContract anyTime = EarlyExerciseContract.lookback(terms, model, dates);
        return american ? anyTime : anyTime.atExpiryOnly(terms.contract(model, dates));
    }

    private static boolean hasSmile(VariancePeriods swap, Market market) {
        VolSurface vols = market.asset(swap.underlying()).vols();
        return vols != null && vols.hasSmile() && market.allDynamics(swap, AssetDynamics::isLognormal);
    }

    private record Learner(SamplingSettings sampling, RegressionBasis basis, int degree) {
        <C extends SingleAssetClaim> LeastSquaresPricer<C> of(BiFunction<C, Model, EarlyExerciseContract> terms) {
            return new LeastSquaresPricer<>(
                    sampling,
                    basis,
                    degree,
                    (claim, market) -> List.of(market.model(claim)),
                    (claim, models) -> terms.apply(claim, models.get(0)));
        }
    }
}
