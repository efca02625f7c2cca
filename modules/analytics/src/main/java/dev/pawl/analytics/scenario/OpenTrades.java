package dev.pawl.analytics.scenario;

import dev.pawl.analytics.ExchangeRates;
import dev.pawl.core.OpenPosition;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.core.StoredMarket;
import dev.pawl.core.TradeOutlook;
import dev.pawl.domain.Limits;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.pricing.model.QuantoMarket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Some of a shard's trades as they stood at one time, grouped by market. */
final class OpenTrades {
    final List<RevaluationGroup> groups = new ArrayList<>();
    final List<OpenPosition> pending = new ArrayList<>();
    final Map<String, List<String>> fxPairs = new HashMap<>();
    final ExchangeRates rates;

    private final ShardOptions options;
    private final List<Fact> facts;

    /** By id, with those that have ended. */
    private final Map<String, TradeOutlook> trades = new HashMap<>();

    OpenTrades(Shard shard, Predicate<TradeFacts> wanted) {
        options = shard.options();
        StoredMarket market = shard.storedMarket();
        rates = new ExchangeRates(market);
        market.fxPairs().forEach((symbol, foreign) -> fxPairs.put(symbol, List.of(foreign, market.currency(symbol))));
        facts = new ArrayList<>(market.quoteFacts());
        facts.add(shard.progress());
        market.symbols()
                .forEach(symbol ->
                        facts.addAll(market.sessionsUpTo(symbol, market.clock().plus(Limits.STALE))));
        shard.outlooks().forEach(trade -> trades.put(trade.facts().tradeId(), trade));
        IdentityHashMap<QuantoMarket, RevaluationGroup> byMarket = new IdentityHashMap<>();
        for (OpenPosition position : shard.openPositions()) {
            if (wanted.test(position.facts())) {
                facts.add(position.facts());
                if (position.claim() == null) {
                    pending.add(position);
                } else {
                    byMarket.computeIfAbsent(position.market(), this::newGroup).add(position);
                }
            }
        }
    }

    TradeOutlook trade(String tradeId) {
        return Objects.requireNonNull(trades.get(tradeId));
    }

    /** The same trades after so many days in which the spots stand still. */
    OpenTrades aged(int days) {
        Shard shard = Shard.restore(options.withRetention(null), new Shard.Listener() {}, facts);
        Map<String, Double> spots = new TreeMap<>();
        groups.forEach(group -> group.positions()
                .get(0)
                .market()
                .plain()
                .assets()
                .forEach((symbol, asset) -> spots.put(symbol, asset.spot())));
        AgedTrade.advance(shard, spots, shard.clock().plus(Duration.ofDays(days)));
        return new OpenTrades(shard, trade -> true);
    }

    private RevaluationGroup newGroup(QuantoMarket market) {
        groups.add(new RevaluationGroup(market));
        return groups.get(groups.size() - 1);
    }
}
