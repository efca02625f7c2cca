package dev.pawl.analytics.pnl;

import dev.pawl.analytics.ExchangeRates;
import dev.pawl.analytics.scenario.Scope;
import dev.pawl.core.Shard;
import dev.pawl.core.StoredMarket;
import dev.pawl.core.TradeOutlook;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.state.RiskFact;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The P&amp;L of some trades at one entry, and its totals.
 *
 * @param totals each book's in each currency, each currency's, and then the same in the base currency
 */
public record PnlReport(List<Pnl> trades, List<Pnl> totals) {
    /** With no {@code base}, no two currencies are added. */
    public static PnlReport of(
            List<TradeOutlook> trades, TradePnl pnl, ClosingMarks marks, Shard shard, @Nullable String base) {
        List<TradePnl.Line> lines = pnl.lines(trades);
        SortedMap<Scope, PnlSum> own = new TreeMap<>();
        SortedMap<Scope, PnlSum> converted = new TreeMap<>();
        Converter converter = base == null ? null : new Converter(base, shard.storedMarket(), marks);
        for (TradePnl.Line line : lines) {
            for (String book : Arrays.asList(line.pnl().book(), null)) {
                own.computeIfAbsent(new Scope(line.pnl().currency(), book), scope -> new PnlSum())
                        .add(line.pnl(), 1);
                if (converter != null) {
                    converter.add(
                            line, converted.computeIfAbsent(new Scope(converter.base, book), scope -> new PnlSum()));
                }
            }
        }
        List<Pnl> totals = new ArrayList<>();
        own.forEach((scope, sum) ->
                totals.add(sum.total(scope.book(), scope.currency(), false, shard.clock(), shard.sequence())));
        converted.forEach((scope, sum) ->
                totals.add(sum.total(scope.book(), scope.currency(), true, shard.clock(), shard.sequence())));
        return new PnlReport(lines.stream().map(TradePnl.Line::pnl).toList(), List.copyOf(totals));
    }

    /** Converts at the rates now. The closing value also gains by the change in its rate since the close. */
    private static final class Converter {
        final String base;
        private final StoredMarket market;
        private final ClosingMarks marks;
        private final Map<List<Object>, Optional<Double>> rates = new HashMap<>();

        Converter(String base, StoredMarket market, ClosingMarks marks) {
            this.base = base;
            this.market = market;
            this.marks = marks;
        }

        void add(TradePnl.Line line, PnlSum sum) {
            String currency = line.pnl().currency();
            Double now = rate(currency, market);
            if (now == null) {
                sum.lacksRateNow(ExchangeRates.missing(currency, base));
                return;
            }
            sum.add(line.pnl(), now);
            RiskFact.Marked mark = line.mark();
            double opening = mark == null ? 0 : Objects.requireNonNull(mark.price()) * mark.quantity();
            if (mark != null && opening != 0) {
                StoredMarket closing = marks.marketAt(mark.close());
                Double then = closing == null ? null : rate(currency, closing);
                if (then == null) {
                    sum.lacksRateAtClose(
                            "no exchange rate from " + currency + " to " + base + " at the close of " + mark.date());
                } else {
                    sum.addFx(opening * (now - then));
                }
            }
        }

        private @Nullable Double rate(String currency, StoredMarket in) {
            return rates.computeIfAbsent(
                            List.of(currency, in),
                            key -> Optional.ofNullable(new ExchangeRates(in).rate(currency, base)))
                    .orElse(null);
        }
    }
}
