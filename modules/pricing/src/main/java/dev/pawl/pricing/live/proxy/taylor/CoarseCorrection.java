package dev.pawl.pricing.live.proxy.taylor;

import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.engine.CoarseSolver;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.live.proxy.GreeksAccumulator;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A claim's coarse valuation, with its error as measured once against the full one. That error changes little from one
 * market to the next, so the coarse valuation serves as a control variate (Hull and White, 1988).
 */
final class CoarseCorrection {
    /** The share of the measured error by which it may change. */
    private static final double DRIFT = 0.25;

    /** What the expansion about a valuation adds to its error, as a share of the claim's size. */
    private static final double EXPANSION_ERROR = 5e-6;

    /** Greeks serve in another market while it moves the price and delta by less than about this share of the vol would. */
    private static final double MAX_MOVE = 0.025;
    /** What a move is measured against besides a Greek itself, which may be near zero: this share of the claim's size. */
    private static final double USUAL = 0.05;

    private final ContingentClaim claim;
    private final String engine;
    private final Function<Market, Estimate> coarse;
    private final double[] spots;

    /** The full valuation less the coarse one. Absent where the full one is used throughout. */
    private final @Nullable Estimate offset;
    /** Whether an exercise boundary is within reach, where Greeks change fast with the market. */
    private final boolean isBeside;
    /** The standard deviation of the log spot to the horizon, and the vol that gives it. */
    private final double deviation;

    private final double vol;

    /** {@code reach} is the factor by which spots may differ from {@code market}'s. */
    CoarseCorrection(ContingentClaim claim, Valuer.Choice choice, Market market, double reach) {
        this.claim = claim;
        engine = choice.engine();
        spots = claim.underlyings().stream()
                .mapToDouble(symbol -> market.asset(symbol).spot())
                .toArray();
        Pricer<Claim> pricer = choice.pricer();
        Optional<Function<Market, Estimate>> cheap = pricer.coarse(claim, market);
        coarse = cheap.orElse(near -> pricer.value(claim, near));
        Estimate full = cheap.isPresent() ? pricer.value(claim, market) : null;
        Boundary boundary = full == null ? null : full.boundary();
        isBeside = claim.stopsAnyTime()
                && boundary != null
                && boundary.low() <= spots[0] * reach
                && boundary.high() >= spots[0] / reach;
        offset = full == null ? null : difference(full, coarse.apply(market));
        Model model = market.quotedModel(claim.underlyings().get(0), spots[0], claim.horizon());
        vol = model.vol(model.years(claim.horizon()));
        deviation = Math.sqrt(model.variance(model.years(claim.horizon())));
    }

    String engine() {
        return engine;
    }

    /** Whether a coarse valuation in one market can lend its Greeks to those close by. */
    boolean sharesGreeks() {
        return coarse instanceof CoarseSolver && !isBeside;
    }

    /** With no correction, as {@link #value} wants its {@code nearby}. */
    PriceAndGreeks rough(Market market) {
        return GreeksAccumulator.measures(coarse.apply(market));
    }

    /** @param nearby a valuation at the same spot and much the same time, whose Greeks other than delta may be kept */
    Estimate value(Market market, @Nullable PriceAndGreeks nearby) {
        if (nearby != null && coarse instanceof CoarseSolver solver) {
            Estimate moved = solver.value(market, nearby);
            if (isClose(GreeksAccumulator.measures(moved), nearby)) {
                return corrected(moved, market);
            }
        }
        return corrected(coarse.apply(market), market);
    }

    private boolean isClose(PriceAndGreeks moved, PriceAndGreeks nearby) {
        double usual = USUAL * claim.size(spots);
        return Math.abs(moved.price() - nearby.price())
                        <= MAX_MOVE * (Math.abs(nearby.vega()) * vol + usual * deviation)
                && Math.abs(moved.delta() - nearby.delta()) <= MAX_MOVE * (Math.abs(nearby.delta()) + usual / spots[0]);
    }

    private Estimate corrected(Estimate rough, Market market) {
        double error = rough.error() + EXPANSION_ERROR * claim.size(spots) * (claim.paysCash() ? 10 : 1);
        List<String> symbols = claim.underlyings();
        Boundary boundary = rough.boundary();
        boolean stops = claim.stopsAnyTime()
                && boundary != null
                && boundary.contains(market.asset(symbols.get(0)).spot());
        // Exercise pays the same on any grid.
        if (offset == null || (stops && claim instanceof American)) {
            return new Estimate(rough.price(), error + (offset == null ? 0 : offset.error()), rough.greeks(), boundary);
        }
        double price = rough.price() + offset.price();
        for (int i = 0; i < spots.length; i++) {
            price += offset.greeks().delta().getOrDefault(symbols.get(i), 0.0)
                    * (market.asset(symbols.get(i)).spot() - spots[i]);
        }
        return new Estimate(price, error + offset.error(), sum(rough.greeks(), 1, offset.greeks()), boundary);
    }

    /** Beside an exercise boundary the two may differ in which side of it they are on, which says nothing of other spots. */
    private Estimate difference(Estimate full, Estimate rough) {
        double gap = full.price() - rough.price();
        return new Estimate(
                gap,
                full.error() + (isBeside ? 1 : DRIFT) * Math.abs(gap),
                isBeside ? Greeks.NONE : sum(full.greeks(), -1, rough.greeks()),
                null);
    }

    private static Greeks sum(Greeks first, double units, Greeks second) {
        Greeks.Sum sum = new Greeks.Sum();
        sum.add(1, first);
        sum.add(units, second);
        return sum.total();
    }
}
