package dev.pawl.pricing.live.proxy.taylor;

import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.model.Market;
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

    private final ContingentClaim claim;
    private final String engine;
    private final Function<Market, Estimate> coarse;
    private final double[] spots;

    /** The full valuation less the coarse one. Absent where the full one is used throughout. */
    private final @Nullable Estimate offset;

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
        offset = cheap.isPresent() ? difference(pricer.value(claim, market), coarse.apply(market), reach) : null;
    }

    String engine() {
        return engine;
    }

    Estimate value(Market market) {
        Estimate rough = coarse.apply(market);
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
    private Estimate difference(Estimate full, Estimate rough, double reach) {
        Boundary boundary = full.boundary();
        boolean isBeside = claim.stopsAnyTime()
                && boundary != null
                && boundary.low() <= spots[0] * reach
                && boundary.high() >= spots[0] / reach;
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
