package dev.pawl.analytics.risk;

import dev.pawl.core.TradeOutlook;
import dev.pawl.domain.result.TradeDiary;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.DateKind;
import dev.pawl.pricing.claim.Portfolio;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Lists a trade's coming fixings, observations, decisions, expiry and known cash. It prices nothing. */
public final class Diaries {
    private Diaries() {}

    /** Its first {@code limit} items up to {@code until}. A trade that has ended, or waits for an observation, has none. */
    public static TradeDiary of(TradeOutlook trade, long sequence, Instant until, int limit) {
        List<TradeDiary.Item> items = new ArrayList<>();
        add(trade.claim(), trade.quantity(), items);
        Set<TradeDiary.Item> listed = new HashSet<>();
        return new TradeDiary(
                trade.facts().tradeId(),
                trade.facts().book(),
                trade.currency(),
                sequence,
                items.stream()
                        .filter(item -> !item.time().isAfter(until) && (item.amount() != null || listed.add(item)))
                        .sorted(Comparator.comparing(TradeDiary.Item::time).thenComparing(TradeDiary.Item::kind))
                        .limit(limit)
                        .toList());
    }

    private static void add(@Nullable Claim claim, double units, List<TradeDiary.Item> items) {
        if (claim instanceof Portfolio portfolio) {
            portfolio.holdings().forEach(holding -> add(holding.claim(), units * holding.quantity(), items));
        } else if (claim instanceof Cash cash && cash.amount() != 0) {
            items.add(new TradeDiary.Item(cash.payAt(), TradeDiary.Kind.CASH, units * cash.amount()));
        } else if (claim instanceof ContingentClaim option && option.lastDate().isPresent()) {
            List<Instant> dates = option.dates();
            for (int i = 0; i < dates.size() && dates.get(i).isBefore(option.horizon()); i++) {
                Double amount = i < option.payments().size()
                        ? -units * option.payments().get(i).value()
                        : null;
                items.add(new TradeDiary.Item(dates.get(i), kindOf(option.kindOfDate(i)), amount));
            }
            items.add(new TradeDiary.Item(option.horizon(), TradeDiary.Kind.EXPIRY, null));
        }
    }

    private static TradeDiary.Kind kindOf(DateKind kind) {
        return switch (kind) {
            case DECISION -> TradeDiary.Kind.DECISION;
            case RESET -> TradeDiary.Kind.RESET;
            case BARRIER -> TradeDiary.Kind.OBSERVATION;
            case FIXING -> TradeDiary.Kind.FIXING;
            case EXPIRY -> TradeDiary.Kind.EXPIRY;
        };
    }
}
