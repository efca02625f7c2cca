package dev.pawl.core.publishing;

import dev.pawl.core.bookkeeping.TradeState;
import dev.pawl.core.lifecycle.JournalCursor;
import dev.pawl.core.market.MarketData;
import dev.pawl.core.market.SymbolData;
import dev.pawl.core.repricing.Placement;
import dev.pawl.core.repricing.Repricing;
import dev.pawl.core.repricing.RepricingGroup;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.live.position.Position;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds the {@link Valuation} that is published for a repriced trade. */
public record ValuationBuilder(MarketData data, JournalCursor cursor) {
    public Valuation of(TradeState trade, Placement placement) {
        TradeFacts facts = trade.facts();
        RepricingGroup group = placement.group();
        Position position = placement.position();
        Repricing done = group == null ? null : group.lastFinished();
        // A lagging group's results are those of an earlier entry.
        Repricing earlier = group == null || !group.isLagging() ? null : done;
        Draft draft = new Draft(
                trade,
                placement.currency(),
                earlier == null ? cursor.sequence() : earlier.entry().sequence());
        if (group == null || position == null || done == null) {
            String reason = placement.pendingReason();
            Instant time = trade.lifecycle().lastStepAfter(facts.touched());
            return reason != null
                    ? draft.pending(time, reason, Map.of())
                    : draft.with(
                            time,
                            facts.cancelledAt() != null ? Status.CANCELLED : Status.SETTLED,
                            null,
                            new Estimate(0, 0, Greeks.NONE, null),
                            Map.of(),
                            ModelNotes.NONE);
        }
        Instant time = Years.later(done.market().now(), position.notBefore());
        Map<String, Print> ticks = earlier == null ? null : earlier.ticks();
        Map<String, Quote> quotes = new HashMap<>();
        for (String symbol : facts.product().underlyings()) {
            SymbolData underlying = data.symbolData(symbol);
            Print tick = ticks == null ? underlying.history().quote() : ticks.get(symbol);
            if (tick != null) {
                quotes.put(symbol, underlying.quote(tick, time));
            }
        }
        Result result = group.result(trade);
        return result instanceof Result.Priced priced
                ? draft.with(
                        time,
                        Status.LIVE,
                        priced.engine(),
                        priced.estimate(),
                        quotes,
                        ModelNotes.of(position.claim(), facts.product().underlyings(), done.market()))
                : draft.pending(time, ((Result.Unpriced) result).reason(), quotes);
    }

    private record Draft(TradeState trade, String currency, long sequence) {
        Valuation pending(Instant time, String reason, Map<String, Quote> quotes) {
            TradeFacts facts = trade.facts();
            return new Valuation(
                    facts.tradeId(),
                    facts.book(),
                    time,
                    sequence,
                    facts.product().kind(),
                    Status.PENDING,
                    reason,
                    null,
                    currency,
                    trade.lifecycle().quantity(),
                    null,
                    trade.evaluated().paidPerUnit(),
                    null,
                    null,
                    quotes,
                    trade.lifecycle().state());
        }

        Valuation with(
                Instant time,
                Status status,
                @Nullable String engine,
                Estimate estimate,
                Map<String, Quote> quotes,
                ModelNotes model) {
            TradeFacts facts = trade.facts();
            return new Valuation(
                    facts.tradeId(),
                    facts.book(),
                    time,
                    sequence,
                    facts.product().kind(),
                    status,
                    null,
                    engine,
                    currency,
                    trade.lifecycle().quantity(),
                    estimate.price(),
                    trade.evaluated().paidPerUnit(),
                    estimate.error(),
                    covering(estimate.greeks(), facts.product().underlyings()),
                    quotes,
                    model.addedTo(state(estimate.boundary(), quotes)),
                    model.name(),
                    pnl(estimate.price()));
        }

        private @Nullable Double pnl(double price) {
            Double premium = trade.facts().premiumPaid();
            return premium == null
                    ? null
                    : price * trade.lifecycle().quantity() + trade.evaluated().paid() - premium;
        }

        private Map<String, StateValue> state(@Nullable Boundary boundary, Map<String, Quote> quotes) {
            if (boundary == null || quotes.size() != 1) {
                return trade.lifecycle().state();
            }
            Map<String, StateValue> state = new HashMap<>(trade.lifecycle().state());
            state.put(
                    "actNow",
                    new StateValue.Flag(
                            boundary.contains(quotes.values().iterator().next().spot())));
            boolean floored =
                    boundary.low() > 0 && boundary.low() <= boundary.high() && Double.isFinite(boundary.low());
            boolean capped =
                    Double.isFinite(boundary.high()) && boundary.high() > 0 && boundary.low() <= boundary.high();
            if (floored || capped) {
                state.put("boundary", new StateValue.Decimal(capped ? boundary.high() : boundary.low()));
            }
            if (floored && capped) {
                state.put("lowerBoundary", new StateValue.Decimal(boundary.low()));
            }
            return state;
        }
    }

    /** A claim that no longer depends on one of the trade's underlyings has Greeks of exactly zero there. */
    private static Greeks covering(Greeks greeks, List<String> symbols) {
        if (greeks.delta().size() == symbols.size()) {
            return greeks;
        }
        Greeks.Sum sum = new Greeks.Sum();
        symbols.forEach(symbol -> sum.add(1, Greeks.of(symbol, 0, 0, 0, 0, 0)));
        sum.add(1, greeks);
        return sum.total();
    }
}
