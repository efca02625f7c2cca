package dev.pawl.pricing.simulation;

import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.program.ThinnedProgram;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * A claim as it is simulated: whole, or if its barrier has many dates as a {@link ThinnedProgram}. The remainder of that hardly moves with the market, and on its few paths its Greeks would be mostly noise. So it adds only to the price.
 */
record TwoLevels(ProgrammedClaim main, Optional<ProgrammedClaim> remainder) {
    /** With fewer dates times underlyings than this, a claim can afford all its paths in full. */
    private static final int LONG_PATH = 400;

    /** The largest remainder, as a share of the price, whose Greeks may be left out. */
    private static final double MOST_LEFT = 0.02;

    /** A number of paths that was asked for is not shared out. */
    static TwoLevels of(ProgrammedClaim claim, Market market, ProgramSampling sampling) {
        TwoLevels whole = new TwoLevels(claim, Optional.empty());
        if (sampling.settings().paths() > 0
                || claim.dateCount() * claim.underlyings().size() < LONG_PATH) {
            return whole;
        }
        List<Model> models = market.models(claim);
        double[] vols = BarrierVols.barriers(claim, models);
        Arrays.setAll(
                vols,
                a -> BarrierVols.volAt(vols[a], models.get(a), models.get(a).years(claim.horizon())));
        return ThinnedProgram.of(
                        claim.program(),
                        market.now(),
                        models.stream().mapToDouble(Model::spot).toArray(),
                        vols)
                .map(split -> new TwoLevels(claim.with(split.thinned()), Optional.of(claim.with(split.remainder()))))
                .filter(levels -> levels.hasSmallRemainder(market, sampling.pilot()))
                .orElse(whole);
    }

    /** It has not where a script's checks are no barrier, as when they ask for a narrow range or two days running. */
    private boolean hasSmallRemainder(Market market, ProgramSampling pilot) {
        ToDoubleFunction<ProgrammedClaim> size =
                claim -> Math.abs(new ProgramSimulation(claim, market, market.models(claim), pilot)
                        .price()
                        .value());
        return size.applyAsDouble(remainder.orElseThrow()) < MOST_LEFT * size.applyAsDouble(main);
    }
}
