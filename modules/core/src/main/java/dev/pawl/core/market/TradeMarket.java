package dev.pawl.core.market;

import dev.pawl.domain.Currencies;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.QuantoDrift;
import dev.pawl.pricing.model.QuantoMarket;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The market that a trade is priced in. For a quanto it is in the paying currency, and each underlying of another
 * currency has its {@link QuantoDrift}.
 *
 * @param parts {@code market} before its drifts, and those
 * @param missing what a quanto lacks, if anything. The market then has no rates, so that nothing is priced in it.
 */
public record TradeMarket(
        Market market, QuantoMarket parts, @Nullable String missing) {
    /** At the money, a vol is read at the nearest multiple of this in the log spot, so that a tick seldom moves the drift. */
    private static final double STRIKE_STEP = 0.005;

    /** From the market of the trade's underlyings in their own currency. */
    public static TradeMarket of(MarketData data, List<String> symbols, Market local, @Nullable Quanto quanto) {
        if (quanto == null) {
            return withoutDrifts(local, null);
        }
        Builder builder = new Builder(data, local, quanto);
        try {
            return builder.build(symbols);
        } catch (UnpriceableException e) {
            return withoutDrifts(
                    new Market(local.now(), quanto.currency(), null, local.assets(), local.correlations()),
                    e.getMessage());
        }
    }

    /** See {@link MarketData#anchor}. */
    public @Nullable Market anchor(MarketData data) {
        Market anchor = data.anchor(market);
        return anchor == null ? null : parts.with(anchor).withDrifts();
    }

    public SortedMap<String, QuantoDrift> drifts() {
        return parts.drifts();
    }

    private static TradeMarket withoutDrifts(Market market, @Nullable String missing) {
        return new TradeMarket(market, new QuantoMarket(market, Collections.emptySortedMap()), missing);
    }

    /** Gathers a quanto's data, and the time of the latest change to any of it. */
    private static final class Builder {
        private final MarketData data;
        private final Market local;
        private final Quanto quanto;
        private Instant time;

        Builder(MarketData data, Market local, Quanto quanto) {
            this.data = data;
            this.local = local;
            this.quanto = quanto;
            time = local.now();
        }

        TradeMarket build(List<String> symbols) {
            RateCurve paid = rates(quanto.currency());
            SortedMap<String, QuantoDrift> drifts = new TreeMap<>();
            for (String symbol : symbols) {
                String own = Currencies.parentOf(data.symbolData(symbol).currency());
                if (!own.equals(Currencies.parentOf(quanto.currency()))) {
                    drifts.put(symbol, drift(symbol, own));
                }
            }
            Market market = new Market(time, quanto.currency(), paid, local.assets(), local.correlations());
            QuantoMarket parts = new QuantoMarket(market, Collections.unmodifiableSortedMap(drifts));
            return new TradeMarket(parts.withDrifts(), parts, null);
        }

        private QuantoDrift drift(String symbol, String own) {
            String paid = Currencies.parentOf(quanto.currency());
            SymbolData pair = data.fxPairs().stream()
                    .filter(each -> isPriceOf(each, own, paid) || isPriceOf(each, paid, own))
                    .min(Comparator.comparing(
                            each -> !each.symbol().equals(symbol) && data.correlation(symbol, each.symbol()) == null))
                    .orElseThrow(() -> new UnpriceableException("no FX pair of " + own + " and " + paid
                            + "; send an underlying event with currency and foreign"));
            VolSurface pairVols = pair.listing().vols();
            if (pairVols == null) {
                throw new UnpriceableException("no volatility for " + pair.symbol());
            }
            time = Years.later(time, pair.touched());
            Quote quote = pair.quote(time);
            if (quote == null && pairVols.hasSmile()) {
                throw new UnpriceableException("no spot for " + pair.symbol());
            }
            Double strike = quanto.volStrikes().get(symbol);
            VolSurface vols = local.vols(symbol);
            return new QuantoDrift(
                    own,
                    rates(data.symbolData(symbol).currency()),
                    strike != null
                            ? strike
                            : atTheMoney(vols, local.asset(symbol).spot()),
                    pair.symbol(),
                    pairVols,
                    atTheMoney(pairVols, quote == null ? 1 : quote.spot()),
                    correlation(symbol, pair.symbol()),
                    isPriceOf(pair, own, paid) ? 1 : -1);
        }

        private double correlation(String symbol, String pair) {
            if (symbol.equals(pair)) {
                return 1;
            }
            Fact.Correlated known = data.correlation(symbol, pair);
            if (known == null) {
                throw new UnpriceableException("no correlation for " + symbol + " and " + pair);
            }
            time = Years.later(time, known.touched());
            return known.value();
        }

        private RateCurve rates(String currency) {
            Fact.Curve curve = data.curve(currency);
            if (curve == null) {
                throw new UnpriceableException("no rates for " + currency);
            }
            time = Years.later(time, curve.touched());
            return curve.curve();
        }

        private static boolean isPriceOf(SymbolData pair, String foreign, String currency) {
            Underlying description = Objects.requireNonNull(pair.listing().description());
            return Currencies.parentOf(Objects.requireNonNull(description.foreign()))
                            .equals(foreign)
                    && Currencies.parentOf(description.currency()).equals(currency);
        }

        private static double atTheMoney(VolSurface vols, double spot) {
            return vols.hasSmile() ? Math.exp(STRIKE_STEP * Math.rint(Math.log(spot) / STRIKE_STEP)) : 1;
        }
    }
}
