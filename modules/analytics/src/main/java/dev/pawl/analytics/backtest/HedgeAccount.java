package dev.pawl.analytics.backtest;

import dev.pawl.analytics.hedge.Hedge;
import dev.pawl.analytics.hedge.Situation;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.core.TradeView;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.product.Stock;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.time.Moment;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs one hedging strategy in a backtest, and records its P&amp;L. Its holdings are booked in a shard of their own,
 * which pays their dividends and expiries.
 */
final class HedgeAccount {
    private static final int PERIODS = 4_096;

    final TradingAccount account;

    private final String name;
    private final Hedge hedge;
    private final double cost;
    private final Function<Event, Entry> entries;
    private final List<HedgeResult.Period> periods = new ArrayList<>();
    private Attribution total = Attribution.ZERO;
    private double peak;
    private double maxDrawdown;
    private long trades;
    private long rebalancings;
    private long rebalancingsPerPeriod = 1;

    HedgeAccount(
            String name,
            Hedge hedge,
            double cost,
            @Nullable ModelName model,
            MoneyMarketAccount bank,
            Function<Event, Entry> entries) {
        this.name = name;
        this.hedge = hedge;
        this.cost = cost;
        this.entries = entries;
        account = new TradingAccount(
                ShardOptions.LIVE.withWorkLimit(Long.MAX_VALUE).withModel(model), bank, new Refusals(name));
    }

    private record Refusals(String hedge) implements Shard.Listener {
        @Override
        public void rejected(Entry entry, Rejection rejection) {
            if (entry.event() instanceof TradeEvent) {
                throw new InvalidInputException(
                        "--hedge",
                        hedge + " asked for a product that cannot be booked: " + rejection.field() + " "
                                + rejection.reason());
            }
        }
    }

    private record View(
            Instant time, List<TradeView> trades, Greeks book, Map<Product, Double> held, Shard shard, double cost)
            implements Situation {
        @Override
        public Market market(String symbol) {
            return shard.market(List.of(symbol));
        }
    }

    /** Trades to the hedge's new holdings, or to none at the end, and closes a period. */
    void rebalance(List<TradeView> live, Greeks book, Attribution ofBook, Map<String, Double> spots, boolean last) {
        Instant now = account.shard.clock();
        Map<Product, Valuation> held = new LinkedHashMap<>();
        Map<Product, Double> quantities = new LinkedHashMap<>();
        for (TradeView trade : account.trades()) {
            if (trade.valuation().status() == Status.LIVE) {
                held.put(trade.product(), trade.valuation());
                quantities.put(trade.product(), trade.valuation().quantity());
            }
        }
        Map<Product, Double> wanted = last
                ? Map.of()
                : hedge.rebalance(
                        new View(now, live, book, Collections.unmodifiableMap(quantities), account.shard, cost));
        Map<String, Double> shares = new TreeMap<>();
        Stream.concat(held.keySet().stream(), wanted.keySet().stream())
                .distinct()
                .forEach(product -> {
                    double quantity = wanted.getOrDefault(product, 0.0);
                    trade(product, held.get(product), quantity, new Moment.Exact(now));
                    if (product instanceof Stock stock) {
                        shares.put(stock.underlying(), quantity);
                    }
                });
        record(now, ofBook.plus(account.explain()), spots, shares);
        account.releaseEnded();
    }

    HedgeResult result() {
        return new HedgeResult(name, total.total(), total, maxDrawdown, trades, List.copyOf(periods));
    }

    private void trade(Product product, @Nullable Valuation held, double quantity, Moment now) {
        double change = quantity - (held == null ? 0 : held.quantity());
        if (change == 0) {
            return;
        }
        String id = held == null ? "hedge " + trades : held.tradeId();
        if (held == null) {
            account.apply(entries.apply(new TradeEvent.Book(now, null, id, product, "hedge", quantity, null)));
            if (!account.buy(id)) {
                throw new UnpriceableException(name + " cannot price its " + product.kind() + ": "
                        + account.shard.trade(id).orElseThrow().valuation().reason());
            }
        } else {
            account.retrade(
                    entries.apply(
                            quantity == 0
                                    ? new TradeEvent.Cancel(now, null, id)
                                    : new TradeEvent.Amend(now, null, id, null, quantity, null, null)),
                    id);
        }
        String symbol = product.underlyings().get(0);
        account.charge(cost
                * Math.abs(change)
                * account.shard.market(List.of(symbol)).asset(symbol).spot());
        trades++;
    }

    private void record(Instant time, Attribution attribution, Map<String, Double> spots, Map<String, Double> shares) {
        total = total.plus(attribution);
        peak = Math.max(peak, total.total());
        maxDrawdown = Math.max(maxDrawdown, peak - total.total());
        HedgeResult.Period period = new HedgeResult.Period(
                time, attribution.total(), total.total(), peak - total.total(), attribution, spots, shares);
        if (rebalancings++ % rebalancingsPerPeriod != 0) {
            periods.set(periods.size() - 1, joined(periods.get(periods.size() - 1), period));
            return;
        }
        if (periods.size() == PERIODS) {
            List<HedgeResult.Period> pairs = IntStream.range(0, PERIODS / 2)
                    .mapToObj(i -> joined(periods.get(2 * i), periods.get(2 * i + 1)))
                    .toList();
            periods.clear();
            periods.addAll(pairs);
            rebalancingsPerPeriod *= 2;
        }
        periods.add(period);
    }

    private static HedgeResult.Period joined(HedgeResult.Period first, HedgeResult.Period second) {
        Attribution both = first.attribution().plus(second.attribution());
        return new HedgeResult.Period(
                second.time(),
                both.total(),
                second.cumulative(),
                second.drawdown(),
                both,
                second.spots(),
                second.shares());
    }
}
