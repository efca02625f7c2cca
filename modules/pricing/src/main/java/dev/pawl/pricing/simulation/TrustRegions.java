package dev.pawl.pricing.simulation;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.engine.StickyStrikeGreeks;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Values a {@link ProgrammedClaim} near one market from {@link ProgramExpansion}s. As a date on which its payoff jumps comes close, one expansion covers less, so spots and time are divided into regions that shrink with the time left. A region depends only on the point and the first market. Not thread-safe.
 */
final class TrustRegions implements Function<Market, Estimate> {
    /** A region's width in standard deviations to that date, and its most time as a share of what is left. */
    private static final double WIDTH = 0.7;

    private static final double SPAN = 1.0 / 8;

    /** A barrier's dates count as jumps within so many of their standard deviations, plus this much in log spot. */
    private static final double BARRIER_DEVIATIONS = 4;

    private static final double BARRIER_MARGIN = 0.03;

    private final Market first;
    private final List<String> symbols;
    private final Function<Market, ProgramExpansion> expansions;
    private final Instant jump;
    private final double[] vols;
    private @Nullable Market lastCentre;
    private @Nullable ProgramExpansion last;

    /** {@code nextPayingDate} is the first on which the claim may pay. */
    TrustRegions(
            ProgrammedClaim claim,
            Instant nextPayingDate,
            Market first,
            Function<Market, ProgramExpansion> expansions) {
        this.first = first;
        this.expansions = expansions;
        symbols = claim.underlyings();
        vols = first.models(claim).stream()
                .mapToDouble(model -> model.vol(model.years(nextPayingDate)))
                .toArray();
        double root = Math.sqrt(Years.between(first.now(), claim.nextDate()));
        boolean isNearBarrier = claim.openBarriers().stream()
                .anyMatch(barrier ->
                        Math.abs(Math.log(first.asset(barrier.symbol()).spot() / barrier.level()))
                                < BARRIER_MARGIN + BARRIER_DEVIATIONS * vols[symbols.indexOf(barrier.symbol())] * root);
        jump = isNearBarrier ? claim.nextDate() : nextPayingDate;
    }

    @Override
    public Estimate apply(Market near) {
        double left = Years.between(near.now(), jump) * Years.SECONDS;
        double span = StickyStrikeGreeks.powerOfTwoUpTo(SPAN * left);
        double elapsed = Years.between(first.now(), near.now()) * Years.SECONDS;
        Market centre = first.at(first.now().plusSeconds((long) (Math.floor(elapsed / span) * span)));
        for (int a = 0; a < vols.length; a++) {
            double width = Math.max(WIDTH * vols[a] * Math.sqrt(Years.between(centre.now(), jump)), 1e-6);
            double spot = first.asset(symbols.get(a)).spot();
            centre = centre.withSpot(
                    symbols.get(a),
                    spot
                            * Math.exp(width
                                    * Math.rint(
                                            Math.log(near.asset(symbols.get(a)).spot() / spot) / width)));
        }
        if (last == null || !centre.equals(lastCentre)) {
            last = expansions.apply(centre);
            lastCentre = centre;
        }
        return last.in(near);
    }
}
