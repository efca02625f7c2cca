package dev.pawl.analytics.alert;

import dev.pawl.analytics.pnl.PnlReport;
import dev.pawl.core.Shard;
import dev.pawl.core.StoredMarket;
import dev.pawl.core.TradeOutlook;
import dev.pawl.domain.LimitMeasure;
import dev.pawl.domain.event.RiskLimit;
import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.state.RiskFact;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Compares books with their limits. Where two limits cover one exposure, the tighter counts. */
record LimitCheck(Shard shard, Function<List<TradeOutlook>, PnlReport> pnl) {
    /** An alert clears once its exposure is back within this share of the limit. */
    private static final double CLEARS_AT = 0.9;

    List<Finding> findings(List<TradeOutlook> trades) {
        StoredMarket market = shard.storedMarket();
        List<RiskLimit> limits = market.limits();
        List<BookTotal> totals = limits.isEmpty() ? List.of() : shard.books();
        Map<String, Finding> findings = new LinkedHashMap<>();
        for (RiskLimit limit : limits) {
            String symbol = limit.symbol() == null ? null : market.current(limit.symbol());
            (limit.measure() == LimitMeasure.LOSS ? losses(limit, symbol, trades) : greeks(limit, symbol, totals))
                    .forEach(found -> findings.merge(
                            found.alert().key(),
                            found,
                            BinaryOperator.minBy(Comparator.comparing(
                                    each -> Objects.requireNonNull(each.alert().threshold())))));
        }
        return List.copyOf(findings.values());
    }

    /** Whether an alert's exposure may be missing from its book's total only because trades have gone pending. */
    boolean isHidden(RiskFact.Raised standing) {
        Alert alert = standing.alert();
        return alert.kind() == Alert.Kind.LIMIT
                && shard.storedMarket().limits().stream()
                        .anyMatch(limit -> limit.book().equals(alert.book()) && limit.measure() == alert.measure())
                && shard.books().stream()
                        .anyMatch(total -> total.book().equals(alert.book())
                                && total.currency().equals(alert.currency())
                                && total.pending() > standing.pending());
    }

    private List<Finding> greeks(RiskLimit limit, @Nullable String symbol, List<BookTotal> totals) {
        List<Finding> findings = new ArrayList<>();
        for (BookTotal total : totals) {
            Greeks greeks = total.greeks();
            Map<String, Double> exposures = limit.measure() == LimitMeasure.DELTA
                    ? greeks.delta()
                    : limit.measure() == LimitMeasure.GAMMA ? greeks.gamma() : greeks.vega();
            exposures.forEach((each, exposure) -> {
                if (total.book().equals(limit.book()) && (symbol == null || symbol.equals(each))) {
                    findings.add(finding(limit, each, total.currency(), exposure, Math.abs(exposure), total.pending()));
                }
            });
        }
        return findings;
    }

    /** In the base currency if there is one, and otherwise in each of the book's. */
    private List<Finding> losses(RiskLimit limit, @Nullable String symbol, List<TradeOutlook> trades) {
        List<Pnl> totals = pnl.apply(trades.stream()
                        .filter(trade -> trade.facts().book().equals(limit.book())
                                && (symbol == null
                                        || trade.facts().product().underlyings().contains(symbol)))
                        .toList())
                .totals();
        boolean hasBase = totals.stream().anyMatch(Pnl::converted);
        List<Finding> findings = new ArrayList<>();
        for (Pnl total : totals) {
            Double gain = total.sinceClose();
            if (total.book() != null && total.converted() == hasBase) {
                Finding found = finding(
                        limit,
                        symbol,
                        total.currency(),
                        gain == null ? 0 : -gain,
                        gain == null ? 0 : -gain,
                        total.pending());
                // With a rate missing, nothing is known either way.
                findings.add(gain == null ? new Finding(found.alert(), false, standing -> true, 0) : found);
            }
        }
        return findings;
    }

    private Finding finding(
            RiskLimit limit, @Nullable String symbol, String currency, double value, double size, int pending) {
        double max = Objects.requireNonNull(limit.max());
        String detail = limit.measure().name().toLowerCase(Locale.ROOT) + (symbol == null ? "" : " in " + symbol)
                + " is " + Finding.plain(value) + (size > max ? ", beyond" : ", within") + " the limit of "
                + Finding.plain(max);
        Alert alert = new Alert(
                shard.clock(),
                shard.sequence(),
                Alert.Kind.LIMIT,
                Alert.State.RAISED,
                limit.book(),
                null,
                symbol,
                currency,
                limit.measure(),
                null,
                value,
                max,
                detail);
        // A trade that goes pending takes its risk out of the total, but not out of the book.
        return new Finding(
                alert,
                size > max,
                standing -> pending > standing.pending()
                        || (size > CLEARS_AT * max
                                && Objects.equals(standing.alert().threshold(), max)),
                pending);
    }
}
