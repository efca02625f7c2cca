package dev.pawl.pricing.live.proxy.taylor;

import static dev.pawl.pricing.live.proxy.taylor.TaylorCell.halvings;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.DateKind;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.MultiAssetProgramClaim;
import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.live.proxy.AnchoredMarket;
import dev.pawl.pricing.live.proxy.MarketPeriod;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The tick path of models that price skew, where a price depends on the whole surface. Each new quote, and each move to
 * another <i>narrow</i> cell, costs one coarse valuation. Its {@link CoarseCorrection} is measured in the anchor market,
 * once for each <i>wide</i> cell. On a grid, Greeks other than delta are also kept from the anchor market, once for each narrow cell, while a new quote moves the claim little. Cells lie on one lattice for all claims, so that they share their fitted models.
 */
public final class CoarseProxyCache extends ExpansionCache {
    /** The most that a cell spans: in standard deviations, as a share of the claim's life, and in seconds. It keeps {@code clearance} times its width from a kink. */
    private record Size(double deviations, double lifeShare, double seconds, double clearance) {}

    private static final Size WIDE_CELL = new Size(1.0 / 4, 1.0 / 64, 32_768, 0.5);
    /** Beside a barrier whose date is near, a coarse grid's error changes fast with the spot. */
    private static final Size WIDE_CELL_AT_BARRIER = new Size(1.0 / 32, 1.0 / 256, 8_192, 0.5);

    private static final Size NARROW_CELL = new Size(1.0 / 32, 1.0 / 512, 1_024, 8);

    private static final Size STRIKELESS_CELL = new Size(1.0 / 512, 1.0 / 512, 1_024, 8);

    /** In log spot. */
    private static final double WIDEST = 1.0 / 16;

    private static final double NARROWEST = 0x1p-16;

    /** A claim's life counts as at most this multiple of the time to its next jump, itself at least so many seconds. */
    private static final double NEAR_DATE = 16;

    private static final double NEAREST_DATE = 60;

    /** In standard deviations to a barrier's date: where it matters at all, and where it bends the value most. */
    private static final double JUMP_REACH = 6;

    private static final double SHARP_REACH = 2;
    /** In seconds. A shorter cell sees too few quotes to repay a valuation in the anchor market. */
    private static final double SHORTEST_SHARED = 256;

    private final List<Cell<CoarseCorrection>> wide = new ArrayList<>(2);
    private final List<Cell<CoarseProxy>> narrow = new ArrayList<>(2);
    private final List<Cell<PriceAndGreeks>> anchored = new ArrayList<>(2);

    /** What was built for a cell, in a market period and with an anchor; absent if its points are priced afresh. */
    private record Cell<T>(
            MarketPeriod period,
            MarketPeriod anchor,
            TaylorCell bounds,
            @Nullable T built) {}

    public CoarseProxyCache(ContingentClaim claim, Valuer valuer, Instant observedAt) {
        super(claim, valuer, observedAt);
    }

    @Override
    Outcome find(AnchoredMarket market, BooleanSupplier maySolve) {
        Cell<CoarseProxy> cell = known(narrow, market.current, market.anchor);
        if (cell == null) {
            if (!maySolve.getAsBoolean()) {
                return Outcome.INTERRUPTED;
            }
            Cell<CoarseCorrection> outer = known(wide, market.anchor, market.anchor);
            cell = keep(
                    narrow, narrowCell(outer != null ? outer : keep(wide, wideCell(market.anchor)), market.current));
        }
        range.reset(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
        cell.bounds.restrict(range);
        ready = cell.built;
        return cell.built == null ? Outcome.PRICE_AFRESH : Outcome.READY;
    }

    private Cell<CoarseCorrection> wideCell(MarketPeriod anchor) {
        double[] widths = new double[logSpots.length];
        // One simulation is expanded across the whole cell, and the noise of each underlying's delta adds to its error.
        Arrays.fill(widths, claim instanceof MultiAssetProgramClaim ? WIDEST / 2 : WIDEST);
        double lattice = Math.ceil(MarketPeriod.seconds(claim.horizon()) / WIDE_CELL.seconds) * WIDE_CELL.seconds;
        TaylorCell cell = within(
                TaylorCell.around(lattice, new double[widths.length], seconds, WIDE_CELL.seconds, logSpots, widths),
                WIDE_CELL,
                anchor);
        if (claim instanceof DiscreteBarrier && isNearBarrier(cell, vols(cell, anchor), SHARP_REACH)) {
            cell = within(cell, WIDE_CELL_AT_BARRIER, anchor);
        }
        CoarseCorrection correction = null;
        try {
            Market market = atCentre(anchor, cell);
            Valuer.Choice choice = isUsable(cell) ? valuer.choose(claim, market) : null;
            correction = choice != null && choice.isStandard()
                    ? new CoarseCorrection(claim, choice, market, Math.exp(cell.width(0)))
                    : null;
        } catch (RuntimeException e) {
            // Pricing afresh will either succeed or give the reason.
        }
        return new Cell<>(anchor, anchor, cell, correction);
    }

    private Cell<CoarseProxy> narrowCell(Cell<CoarseCorrection> outer, MarketPeriod current) {
        TaylorCell cell = within(outer.bounds, followsSmile(current) ? STRIKELESS_CELL : NARROW_CELL, outer.anchor);
        CoarseProxy proxy = null;
        try {
            Market market = atCentre(current, cell);
            Estimate estimate = outer.built == null
                    ? null
                    : outer.built.value(market, inAnchor(outer.built, outer.anchor, current, cell));
            if (outer.built != null
                    && estimate != null
                    && Double.isFinite(estimate.price() + estimate.error())
                    && estimate.greeks().isFinite()) {
                proxy = new CoarseProxy(claim, outer.built.engine(), estimate, market, cell);
            }
        } catch (RuntimeException e) {
            // The same.
        }
        return new Cell<>(current, outer.anchor, cell, proxy);
    }

    /** A narrow cell's coarse valuation in the anchor market, where that may save solves. */
    private @Nullable PriceAndGreeks inAnchor(
            CoarseCorrection correction, MarketPeriod anchor, MarketPeriod current, TaylorCell cell) {
        if (!correction.sharesGreeks()
                || followsSmile(current)
                || cell.span() < SHORTEST_SHARED
                || !current.quotedAt.isAfter(anchor.quotedAt)) {
            return null;
        }
        Cell<PriceAndGreeks> found = known(anchored, anchor, anchor);
        return (found != null
                        ? found
                        : keep(anchored, new Cell<>(anchor, anchor, cell, correction.rough(atCentre(anchor, cell)))))
                .built;
    }

    /** The part of a cell that holds the present point. Each halving depends only on the cell, and so not on earlier ticks. */
    private TaylorCell within(TaylorCell outer, Size size, MarketPeriod anchor) {
        double[] vols = vols(outer, anchor);
        double horizon = MarketPeriod.seconds(claim.horizon());
        TaylorCell cell = narrowed(outer, size, vols, start -> horizon - start);
        double next = MarketPeriod.seconds(claim.nextDate());
        if (mayJump(cell, vols)) {
            cell = narrowed(cell, size, vols, start -> NEAR_DATE * Math.max(next - start, NEAREST_DATE));
        }
        while (isNearKink(cell, size.clearance) && cell.width(0) > NARROWEST) {
            cell = cell.halved(seconds, 0, logSpots, i -> 1);
        }
        return cell;
    }

    private double[] vols(TaylorCell cell, MarketPeriod anchor) {
        Market market = atCentre(anchor, cell);
        double[] vols = new double[logSpots.length];
        Arrays.setAll(vols, i -> {
            Model model = market.quotedModel(claim.underlyings().get(i), cell.centre(i), claim.horizon());
            return model.vol(model.years(claim.horizon()));
        });
        return vols;
    }

    /** {@code life} gives the seconds that matter, from a cell's start. */
    private TaylorCell narrowed(TaylorCell outer, Size size, double[] vols, DoubleUnaryOperator life) {
        TaylorCell cell = outer;
        while (cell.span() > 1
                && cell.span() > Math.min(size.seconds, size.lifeShare * life.applyAsDouble(cell.start()))) {
            cell = cell.halved(seconds, 1, logSpots, i -> 0);
        }
        double root = Math.sqrt(life.applyAsDouble(cell.start()) / Years.SECONDS);
        return cell.halved(
                seconds,
                0,
                logSpots,
                i -> halvings(outer.width(i) / Math.max(size.deviations * vols[i] * root, NARROWEST)));
    }

    /** Whether the next date may decide something near the cell. The value then changes fast with spot and time. */
    private boolean mayJump(TaylorCell cell, double[] vols) {
        if (claim instanceof ProgrammedClaim programmed && programmed.mayJumpAnywhere()) {
            return true;
        }
        return claim.nextDateKind() == DateKind.DECISION
                || claim.nextDateKind() == DateKind.RESET
                || isNearBarrier(cell, vols, JUMP_REACH);
    }

    /** Whether the next date is a barrier's, whose level is within so many standard deviations of the cell. */
    private boolean isNearBarrier(TaylorCell cell, double[] vols, double deviations) {
        double toDate = Math.max(MarketPeriod.seconds(claim.nextDate()) - cell.start(), NEAREST_DATE);
        return claim.nextDateKind() == DateKind.BARRIER
                && claim.openBarriers().stream().anyMatch(barrier -> {
                    int i = claim.underlyings().indexOf(barrier.symbol());
                    return Math.abs(Math.log(barrier.level() / cell.centre(i)))
                            < cell.width(i) + deviations * vols[i] * Math.sqrt(toDate / Years.SECONDS);
                });
    }

    /** Greeks such as vega vanish at a continuous barrier, and so change by much of their size close to it. */
    private boolean isNearKink(TaylorCell cell, double widths) {
        Double kink = claim instanceof SingleAssetClaim single ? single.kinkNear(cell.centre(0)) : null;
        return kink != null && Math.abs(Math.log(kink / cell.centre(0))) <= (widths + 0.51) * cell.width(0);
    }

    /** Under Black-Scholes a claim with no strike reads another vol at each spot, which its delta leaves out. */
    private boolean followsSmile(MarketPeriod period) {
        return period.isLognormal && period.hasSmile && claim.volStrike(0) == null;
    }

    private boolean isUsable(TaylorCell cell) {
        return !isNearKink(cell, 0) && MarketPeriod.seconds(claim.horizon()) - cell.start() > 1 / NARROW_CELL.lifeShare;
    }

    /** At the first time in the cell at which the period's quotes were known. */
    private Market atCentre(MarketPeriod period, TaylorCell cell) {
        Market market = period.at(Years.later(
                Years.later(Instant.ofEpochSecond((long) cell.start()), observedAt),
                Years.later(period.since, period.quotedAt)));
        for (int i = 0; i < logSpots.length; i++) {
            market = market.withSpot(claim.underlyings().get(i), cell.centre(i));
        }
        return market;
    }

    private <T> @Nullable Cell<T> known(List<Cell<T>> cells, MarketPeriod period, MarketPeriod anchor) {
        cells.removeIf(cell -> cell.period != period || cell.anchor != anchor);
        for (Cell<T> cell : cells) {
            if (cell.bounds.contains(seconds, logSpots)) {
                return cell;
            }
        }
        return null;
    }

    /** Several are kept, so that spots that sit on an edge do not solve at every tick. */
    private <T> Cell<T> keep(List<Cell<T>> cells, Cell<T> cell) {
        if (cells.size() > 2 * logSpots.length) {
            cells.remove(cells.size() - 1);
        }
        cells.add(0, cell);
        return cell;
    }
}
