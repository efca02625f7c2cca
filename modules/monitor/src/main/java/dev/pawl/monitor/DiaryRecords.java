package dev.pawl.monitor;

import dev.pawl.analytics.risk.Diaries;
import dev.pawl.bus.Bus;
import dev.pawl.bus.Topic;
import dev.pawl.core.TradeOutlook;
import dev.pawl.domain.result.TradeDiary;
import dev.pawl.pricing.claim.Claim;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Keeps the diary topic up to date. A trade's diary is worked out again only when its lifecycle has been. */
final class DiaryRecords {
    /** The most dates of one trade. Later ones follow as these pass. */
    private static final int DATES = 30;

    final LatestRecords<TradeDiary> records;
    private Map<String, Source> sources = Map.of();

    private record Source(Claim claim, double quantity, String book, String currency) {}

    DiaryRecords(Bus bus) {
        records = new LatestRecords<>(bus, Topic.DIARY);
    }

    void update(List<TradeOutlook> trades, long sequence) {
        Map<String, Source> now = new HashMap<>();
        for (TradeOutlook trade : trades) {
            Claim claim = trade.claim();
            if (claim != null) {
                String id = trade.facts().tradeId();
                Source source =
                        new Source(claim, trade.quantity(), trade.facts().book(), trade.currency());
                now.put(id, source);
                if (!source.equals(sources.get(id))) {
                    records.put(id, Diaries.of(trade, sequence, Instant.MAX, DATES));
                }
            }
        }
        records.retain(now.keySet());
        sources = now;
    }
}
