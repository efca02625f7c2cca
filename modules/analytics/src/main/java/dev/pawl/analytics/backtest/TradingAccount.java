package dev.pawl.analytics.backtest;

import dev.pawl.analytics.ForwardingListener;
import dev.pawl.analytics.explain.PnlExplainer;
import dev.pawl.analytics.explain.ShareChange;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.core.TradeView;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.CorporateAction;
import dev.pawl.domain.event.Rename;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.PnlExplain;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A backtest's trades, and the cash that they have cost and paid, from which it explains the P&amp;L. Its own
 * {@link Shard} keeps and values the trades. The book under test has one account, and each hedge another.
 */
final class TradingAccount extends ForwardingListener {
    final Shard shard;

    private final MoneyMarketAccount bank;

    private final Set<String> owned = new LinkedHashSet<>();
    private final Map<String, Double> flows = new HashMap<>();
    private final Map<String, Double> premiums = new HashMap<>();
    /** By the symbol at the start of the period. */
    private final Map<String, ShareChange> changes = new HashMap<>();

    private List<TradeView> opening = List.of();
    private @Nullable String currency;
    private boolean trading;

    /** Cash, in units of the money-market account, so that it accrues interest by itself. */
    private double deposit;

    /** Since the last attribution, at face value: the net cash received, and the part of it that was trading costs. */
    private double received;

    private double costs;
    private double openingCash;

    TradingAccount(ShardOptions options, MoneyMarketAccount bank, Shard.Listener listener) {
        super(listener);
        this.bank = bank;
        shard = Shard.create(options, this);
    }

    @Nullable
    String currency() {
        return currency;
    }

    @Override
    public void lifecycle(LifecycleEvent event) {
        super.lifecycle(event);
        if (!trading
                && owned.contains(event.tradeId())
                && event.type() != LifecycleEvent.Type.NOTICE
                && event.type() != LifecycleEvent.Type.SPLIT) {
            flows.merge(event.tradeId(), event.cash(), Double::sum);
            receive(event.cash(), event.type() == LifecycleEvent.Type.CORRECTION ? shard.clock() : event.time());
        }
    }

    void apply(Entry entry) {
        if (!(entry.event() instanceof CorporateAction action)) {
            shard.apply(entry);
            return;
        }
        // The quote shows what the action did, which is nothing if it was a repeat or was refused.
        shard.pass(entry.sequence(), entry.time());
        Asset before = quote(action.symbol());
        shard.apply(entry);
        Asset after = quote(action instanceof Rename rename ? rename.to() : action.symbol());
        if (before != null && after != null && after.spot() > 0) {
            changes.putIfAbsent(action.symbol(), ShareChange.none(action.symbol()));
            changes.replaceAll((symbol, change) -> change.symbol().equals(action.symbol())
                    ? change.then(action, before.spot(), after.spot())
                    : change);
        }
    }

    private @Nullable Asset quote(String symbol) {
        return shard.market(List.of(symbol)).assets().get(symbol);
    }

    /** Pays the model's price for a booked trade, unless it has none yet. Its earlier cash flows are not counted. */
    boolean buy(String tradeId) {
        Valuation valuation = shard.trade(tradeId).orElseThrow().valuation();
        Double value = valuation.value();
        if (value == null) {
            return false;
        }
        if (currency != null && !currency.equals(valuation.currency())) {
            throw new InvalidInputException(
                    "",
                    "trade " + tradeId + " is in " + valuation.currency() + " and others are in " + currency
                            + "; currencies are never summed, so backtest each by itself");
        }
        currency = valuation.currency();
        owned.add(tradeId);
        pay(tradeId, value);
        return true;
    }

    boolean owns(String tradeId) {
        return owned.contains(tradeId);
    }

    /** Amends or cancels an owned trade, paying the difference that it makes to the model's value. */
    void retrade(Entry entry, String tradeId) {
        double before = value(shard.trade(tradeId).orElseThrow());
        trading = true;
        shard.apply(entry);
        trading = false;
        pay(tradeId, value(shard.trade(tradeId).orElseThrow()) - before);
    }

    void charge(double cost) {
        costs -= cost;
        receive(-cost, shard.clock());
    }

    /** The trades that the account has bought. */
    List<TradeView> trades() {
        return owned.stream().map(id -> shard.trade(id).orElseThrow()).toList();
    }

    /** Explains the P&amp;L since the last call, and starts the next period from here. */
    Attribution explain() {
        List<TradeView> closing = trades();
        Map<String, TradeView> before = opening.stream()
                .collect(Collectors.toMap(trade -> trade.valuation().tradeId(), trade -> trade));
        Attribution sum = Attribution.ZERO;
        double earned = 0;
        for (TradeView trade : closing) {
            String id = trade.valuation().tradeId();
            TradeView old = before.get(id);
            double pnl = value(trade)
                    - (old == null ? 0 : value(old))
                    + flows.getOrDefault(id, 0.0)
                    - premiums.getOrDefault(id, 0.0);
            Market market = shard.market(trade.product().underlyings());
            sum = sum.plus(attribute(old, market, pnl, flows.containsKey(id)));
            earned += old == null ? 0 : YieldIncome.earned(old, market.now());
        }
        double interest = cash() - openingCash - received;
        receive(earned, shard.clock());
        sum = sum.plus(new Attribution(0, 0, 0, 0, 0, interest + earned, costs, 0, 0));
        opening = closing.stream()
                .filter(trade -> trade.valuation().status() == Status.LIVE)
                .toList();
        openingCash = cash();
        received = 0;
        costs = 0;
        flows.clear();
        premiums.clear();
        changes.clear();
        return sum;
    }

    /** {@code old} is absent if the trade was not live at the start. What its Greeks leave is lifecycle if it was eventful. */
    private Attribution attribute(@Nullable TradeView old, Market now, double pnl, boolean isEventful) {
        PnlExplain parts = old == null
                ? PnlExplain.ZERO
                : PnlExplainer.explain(
                        PnlExplainer.Start.of(old),
                        now,
                        null,
                        symbol -> changes.getOrDefault(symbol, ShareChange.none(symbol)));
        double rest = pnl - parts.delta() - parts.gamma() - parts.vega() - parts.theta() - parts.rates();
        return new Attribution(
                parts.delta(),
                parts.gamma(),
                parts.vega(),
                parts.theta(),
                parts.rates(),
                0,
                0,
                isEventful ? rest : 0,
                isEventful ? 0 : rest);
    }

    /** Stops following the trades that had ended at the last attribution, and so any corrections to them. */
    void releaseEnded() {
        owned.retainAll(
                opening.stream().map(trade -> trade.valuation().tradeId()).collect(Collectors.toSet()));
    }

    private void pay(String tradeId, double premium) {
        premiums.merge(tradeId, premium, Double::sum);
        receive(-premium, shard.clock());
    }

    private void receive(double amount, Instant time) {
        if (amount != 0) {
            deposit += amount / bank.growth(Objects.requireNonNull(currency), time);
            received += amount;
        }
    }

    private double cash() {
        return deposit == 0 ? 0 : deposit * bank.growth(Objects.requireNonNull(currency), shard.clock());
    }

    private static double value(TradeView trade) {
        Double value = trade.valuation().value();
        if (value == null) {
            throw new UnpriceableException("trade " + trade.valuation().tradeId() + " is pending: "
                    + trade.valuation().reason());
        }
        return value;
    }
}
