package dev.pawl.analytics.pnl;

import dev.pawl.analytics.explain.PnlExplainer;
import dev.pawl.analytics.explain.ShareChange;
import dev.pawl.core.Shard;
import dev.pawl.core.StoredMarket;
import dev.pawl.core.TradeOutlook;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.result.CashGreeks;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.PnlExplain;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.RiskFact;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.UnpriceableException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Each trade's P&amp;L since its booking and since its last mark. A trade with no mark is measured from its premium, and
 * one with neither from its first valuation.
 */
public final class TradePnl {
    private final Shard shard;
    private final StoredMarket market;
    private final ClosingMarks marks;
    private final Changes.Log<Fact> log;
    private final Map<String, RiskFact.FirstValue> firstValues = new HashMap<>();

    /** A trade's P&amp;L, and the mark that it is measured from if that has a price. */
    record Line(Pnl pnl, RiskFact.@Nullable Marked mark) {}

    public TradePnl(Shard shard, ClosingMarks marks, Changes.Log<Fact> log) {
        this.shard = shard;
        this.marks = marks;
        this.log = log;
        market = shard.storedMarket();
    }

    public void restore(RiskFact.FirstValue first) {
        firstValues.put(first.tradeId(), first);
    }

    public Stream<RiskFact.FirstValue> facts() {
        return firstValues.values().stream();
    }

    /** Values the trades that have nothing to be measured from yet, and forgets the first values that are not needed. */
    public void takeFirstValues(List<TradeOutlook> trades) {
        Set<String> spare = new HashSet<>(firstValues.keySet());
        for (TradeOutlook trade : trades) {
            String id = trade.facts().tradeId();
            RiskFact.Marked mark = marks.baseline(trade.facts());
            if (mark == null ? trade.facts().premium() != null : mark.price() != null) {
                continue;
            }
            boolean isKnown = firstValue(trade.facts(), mark) != null;
            Double value = isKnown ? null : shard.valuation(id).value();
            if (value != null) {
                RiskFact.FirstValue first = new RiskFact.FirstValue(id, market.clock(), value + trade.paid());
                restore(first);
                log.put(first);
            }
            if (isKnown || value != null) {
                spare.remove(id);
            }
        }
        spare.forEach(
                id -> log.remove(Objects.requireNonNull(firstValues.remove(id)).key()));
    }

    /** In booking order. */
    List<Line> lines(List<TradeOutlook> trades) {
        Map<List<Object>, Market> markets = new HashMap<>();
        return trades.stream().map(trade -> line(trade, markets)).toList();
    }

    private Line line(TradeOutlook trade, Map<List<Object>, Market> markets) {
        TradeFacts facts = trade.facts();
        Valuation valuation = shard.valuation(facts.tradeId());
        RiskFact.Marked mark = marks.baseline(facts);
        Double value = valuation.value();
        Greeks greeks = valuation.greeks();
        PnlExplain explain = value == null ? null : explain(trade, value, greeks, mark, markets);
        Pnl pnl = new Pnl(
                facts.book(),
                facts.tradeId(),
                trade.currency(),
                false,
                market.clock(),
                shard.sequence(),
                valuation.reason(),
                value,
                trade.paid(),
                valuation.pnl(),
                mark == null ? null : mark.date(),
                explain == null ? null : explain.total(),
                explain,
                greeks == null ? null : CashGreeks.of(greeks, trade.quantity(), symbol -> spot(valuation, symbol)),
                value == null ? 1 : 0,
                value != null && facts.premium() == null ? 1 : 0);
        return new Line(pnl, value == null || mark == null || mark.price() == null ? null : mark);
    }

    private PnlExplain explain(
            TradeOutlook trade,
            double value,
            @Nullable Greeks greeks,
            RiskFact.@Nullable Marked mark,
            Map<List<Object>, Market> markets) {
        TradeFacts facts = trade.facts();
        double worth = value + trade.paid();
        Double premium = facts.premiumPaid();
        Double price = mark == null ? null : mark.price();
        if (mark == null || price == null) {
            RiskFact.FirstValue first = firstValue(facts, mark);
            double cost = mark == null && premium != null ? premium : first != null ? first.worth() : worth;
            return new PnlExplain(0, 0, 0, 0, 0, 0, worth - cost, 0, 0, 0);
        }
        Double premiumThen = mark.trade().premiumPaid();
        double change = worth
                - price * mark.quantity()
                - mark.paid()
                - (premium == null || premiumThen == null ? 0 : premium - premiumThen);

        boolean isEdited = isEdited(mark, facts);
        boolean isEventful = !isEdited
                && (trade.paid() != mark.paid()
                        || trade.hasEnded() != mark.hasEnded()
                        || trade.hasStepAfter(mark.close()));
        PnlExplain parts =
                byGreeks(mark, isEdited ? null : trade.claim(), isEdited || isEventful ? null : greeks, markets);
        double rest = change - parts.total();
        return parts.plus(
                1,
                new PnlExplain(
                        0,
                        0,
                        0,
                        0,
                        0,
                        0,
                        isEdited ? rest : 0,
                        isEventful ? rest : 0,
                        0,
                        isEdited || isEventful ? 0 : rest));
    }

    private PnlExplain byGreeks(
            RiskFact.Marked mark, @Nullable Claim claim, @Nullable Greeks end, Map<List<Object>, Market> markets) {
        StoredMarket then = marks.marketAt(mark.close());
        Greeks greeks = mark.greeks();
        if (then == null || greeks == null) {
            return PnlExplain.ZERO;
        }
        List<String> symbols = mark.trade().product().underlyings();
        ModelName model = mark.trade().model() != null && shard.options().model() == null
                ? mark.trade().model()
                : shard.options().model();
        Market start = markets.computeIfAbsent(
                Arrays.asList(symbols, model, mark.close()), key -> then.market(symbols, model));
        Market now = markets.computeIfAbsent(
                Arrays.asList(symbols, model),
                key -> market.market(symbols.stream().map(market::current).toList(), model));
        try {
            return PnlExplainer.explain(
                    new PnlExplainer.Start(
                            start,
                            mark.quantity(),
                            greeks,
                            mark.volStrike(),
                            mark.horizon(),
                            PnlExplainer.weightsOf(claim)),
                    now,
                    end,
                    symbol -> ShareChange.since(mark.close(), symbol, market));
        } catch (UnpriceableException e) {
            // A quanto, or a trade whose model has changed, may be priced without what its own market lacks.
            return PnlExplain.ZERO;
        }
    }

    /** Corporate actions change a trade's terms, but not those that were agreed. */
    private static boolean isEdited(RiskFact.Marked mark, TradeFacts now) {
        return !agreed(mark.trade()).equals(agreed(now));
    }

    private static List<@Nullable Object> agreed(TradeFacts trade) {
        TradeFacts.Agreed given = trade.agreed();
        return Arrays.asList(
                given == null ? trade.product() : given.product(),
                given == null ? trade.quantity() : given.quantity(),
                trade.cancelledAt(),
                trade.premium(),
                trade.model(),
                trade.engine(),
                trade.quanto());
    }

    private RiskFact.@Nullable FirstValue firstValue(TradeFacts trade, RiskFact.@Nullable Marked mark) {
        RiskFact.FirstValue first = firstValues.get(trade.tradeId());
        return first == null || (mark != null && !first.time().isAfter(mark.close())) ? null : first;
    }

    private static @Nullable Double spot(Valuation valuation, String symbol) {
        Quote quote = valuation.quotes().get(symbol);
        return quote == null ? null : quote.spot();
    }
}
