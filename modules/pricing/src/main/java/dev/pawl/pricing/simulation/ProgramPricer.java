package dev.pawl.pricing.simulation;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.MultiAssetProgramClaim;
import dev.pawl.pricing.claim.ProgramClaim;
import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.math.LruCache;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.LocalVolatility;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.program.ProgramCode;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Prices a {@link ProgrammedClaim} on any number of underlyings by quasi-Monte Carlo, with adjoint Greeks.
 *
 * @param general takes what this cannot: dynamics with a second factor, pseudo-random paths, and programs that read dividends
 */
record ProgramPricer(ProgramSampling sampling, PathPricer<ProgrammedClaim> general) implements Pricer<ProgrammedClaim> {
    /** Limits on the columns that a simulation keeps, each of a kilobyte, and on the decisions that it learns. */
    private static final int MAX_COLUMNS = 60_000;

    private static final int MAX_DECISIONS = 400;

    /** A live trade asks for its value and its coarse valuation in the same market, and one simulation gives both. */
    private static final LruCache<List<Object>, ProgramExpansion> RECENT = new LruCache<>(8);

    /** An engine with this pricer added, under any dynamics. {@code steps} is its setting of that name. */
    static Engine addTo(Engine engine, SamplingSettings settings, int steps) {
        ProgramPricer pricer = of(settings, steps);
        return engine.with(ProgramClaim.class, pricer)
                .with(MultiAssetProgramClaim.class, pricer)
                .serving(AssetDynamics.class, Set.of(ProgramClaim.class, MultiAssetProgramClaim.class));
    }

    private static ProgramPricer of(SamplingSettings settings, int steps) {
        return new ProgramPricer(
                new ProgramSampling(settings, steps / 4.0),
                PathPricer.<ProgrammedClaim>of(
                        settings,
                        (claim, market) -> market.models(claim),
                        (claim, models) -> FixingContracts.program(claim, models.get(0))));
    }

    @Override
    public Optional<String> refusal(ProgrammedClaim claim, Market market) {
        ProgramCode code = new ProgramCode(claim.program(), claim.underlyings().size());
        if (code.decisions() > MAX_DECISIONS) {
            return Optional.of("cannot learn a policy over more than " + MAX_DECISIONS + " decisions");
        }
        if (isGeneral(claim, code, market)) {
            return general.refusal(claim, market);
        }
        List<Model> models = market.models(claim);
        int steps = new StepTables(models, code.dates(), sampling.stepsPerRootYear()).steps;
        return 6L * steps * models.size() + code.checkpoints() > MAX_COLUMNS
                ? Optional.of("there are too many dates, underlyings and variables to simulate")
                : Simulation.refusal(models, models.get(0).years(claim.horizon()));
    }

    @Override
    public Estimate value(ProgrammedClaim claim, Market market) {
        if (isGeneral(claim, market)) {
            return general.value(claim, market);
        }
        TwoLevels levels = TwoLevels.of(claim, market, sampling);
        Estimate main = expansion(levels.main(), market).estimate();
        return levels.remainder()
                .map(remainder -> mean(remainder, market))
                .map(rest -> new Estimate(
                        main.price() + rest.value(), StrictMath.hypot(main.error(), rest.error()), main.greeks(), null))
                .orElse(main);
    }

    /** A remainder is left to the correction that every coarse valuation gets. */
    @Override
    public Optional<Function<Market, Estimate>> coarse(ProgrammedClaim claim, Market market) {
        ProgramCode code = new ProgramCode(claim.program(), claim.underlyings().size());
        if (isGeneral(claim, code, market)) {
            return general.coarse(claim, market);
        }
        ProgrammedClaim main = TwoLevels.of(claim, market, sampling).main();
        return Optional.of(new TrustRegions(claim, code.nextPayingDate(), market, centre -> expansion(main, centre)));
    }

    /** From the gradient of the simulation that gave the Greeks. */
    @Override
    public ToDoubleFunction<Market> priceChanges(ProgrammedClaim claim, Market market) {
        ToDoubleFunction<Market> repriced = Pricer.super.priceChanges(claim, market);
        if (isGeneral(claim, market)) {
            return repriced;
        }
        ProgramExpansion expansion =
                expansion(TwoLevels.of(claim, market, sampling).main(), market);
        List<Long> dividends = dividendCounts(claim, market);
        ToDoubleFunction<Market> expanded =
                Pricer.changesOf(moved -> expansion.in(moved).price(), market);
        // A dividend of zero has no place in the gradient.
        return moved -> (dividendCounts(claim, moved).equals(dividends) ? expanded : repriced).applyAsDouble(moved);
    }

    private static List<Long> dividendCounts(ProgrammedClaim claim, Market market) {
        return claim.underlyings().stream()
                .map(symbol -> market.asset(symbol).payouts().stream()
                        .filter(payout -> payout.cash() + payout.fraction() > 0)
                        .count())
                .toList();
    }

    @Override
    public boolean holdsQuotes() {
        return sampling.settings().sequence() == SamplingSettings.Sequence.SOBOL;
    }

    @Override
    public double price(ProgrammedClaim claim, Market market) {
        if (isGeneral(claim, market)) {
            return general.price(claim, market);
        }
        TwoLevels levels = TwoLevels.of(claim, market, sampling);
        return mean(levels.main(), market).value()
                + levels.remainder()
                        .map(remainder -> mean(remainder, market).value())
                        .orElse(0.0);
    }

    private ProgramExpansion expansion(ProgrammedClaim claim, Market market) {
        return RECENT.get(List.of(sampling, claim, market), () -> AdjointGreeks.of(claim, market, sampling));
    }

    private SampleStatistics.Mean mean(ProgrammedClaim claim, Market market) {
        return new ProgramSimulation(claim, market, market.models(claim), sampling).price();
    }

    private boolean isGeneral(ProgrammedClaim claim, Market market) {
        return isGeneral(
                claim, new ProgramCode(claim.program(), claim.underlyings().size()), market);
    }

    private boolean isGeneral(ProgrammedClaim claim, ProgramCode code, Market market) {
        return sampling.settings().sequence() != SamplingSettings.Sequence.SOBOL
                || code.readsDividends()
                || !market.allDynamics(
                        claim, dynamics -> dynamics.isLognormal() || dynamics instanceof LocalVolatility);
    }
}
