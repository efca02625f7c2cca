package dev.pawl.core;

import dev.pawl.core.lifecycle.Course;
import dev.pawl.core.lifecycle.Recollection;
import dev.pawl.core.lifecycle.Telling;
import dev.pawl.core.market.MarketData;
import dev.pawl.core.market.Shares;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.TradeFacts;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;

/** Brings trades up to date with their underlyings' splits, special dividends and changes of name. */
final class CorporateActions {
    /** A trade's facts, and the story that they tell. */
    record Told(TradeFacts facts, Course course) {}

    /** Hears of each adjustment that a trade follows. */
    interface Listener {
        void adjusted(Told before, Told after, String symbol, Fact.Adjustment action);
    }

    private final MarketData market;
    private final Cursor now;
    private final Function<String, Shares> shares;

    CorporateActions(MarketData market, Cursor now) {
        this.market = market;
        this.now = now;
        shares = symbol -> market.ticker(symbol).shares();
    }

    Function<String, Shares> shares() {
        return shares;
    }

    Told tell(TradeFacts facts) {
        Course course = Telling.of(facts, market, now.horizon());
        return new Told(Edits.remembering(facts, course.memory()), course);
    }

    /** Restates the terms for each adjustment that the trade lived to see. One that ended before keeps its own shares. */
    Told follow(Told start, Listener listener) {
        Told told = start;
        for (String symbol : start.facts.product().underlyings()) {
            List<Fact.Adjustment> all = shares.apply(symbol).adjustments();
            for (Fact.Adjustment action : all.subList(AdjustedTerms.basis(told.facts, symbol), all.size())) {
                if (Trade.hasEnded(told.facts, told.course)
                        && !Trade.endedAt(told.facts, told.course).isAfter(action.time())) {
                    break;
                }
                Told before = told;
                try {
                    told = tell(AdjustedTerms.next(told.facts, symbol, shares));
                } catch (InvalidInputException outOfRange) {
                    // It keeps its old shares, and is pending until it is amended.
                    break;
                }
                listener.adjusted(before, told, symbol, action);
            }
        }
        return told;
    }

    /**
     * The trade as it would be had its underlyings' adjustments and ticks all come in time.
     *
     * @param before the adjustments that it has followed so far
     * @param since from when those were incomplete
     */
    Told redo(TradeFacts trade, Function<String, Shares> before, Instant since) {
        TradeFacts.Agreed agreed = AdjustedTerms.agreed(trade, before);
        TradeFacts facts = AdjustedTerms.asAgreed(trade, agreed, before, shares);
        // A decision since then was made on the wrong terms, unless they were agreed in the new shares.
        boolean wasRight = agreed.productAt().time().isAfter(since);
        Told told = tell(Edits.remembering(
                facts,
                facts.memory()
                        .withThresholds(facts.memory().thresholds().stream()
                                .filter(each -> wasRight || !each.at().isAfter(since))
                                .toList())));
        if (told.course.watches().stream()
                .map(watch -> watch.ticker().history().last())
                .anyMatch(last -> last != null && last.time().isAfter(since))) {
            told = tell(Edits.remembering(told.facts, Recollection.caughtUp(told.facts, told.course.watches())));
        }
        Listener silent = (earlier, later, symbol, action) -> {};
        told = follow(told, silent);
        for (TradeFacts.Notice notice : trade.memory().declined()) {
            if (notice.time().isAfter(since)) {
                Told heeded = tell(Edits.noticing(told.facts, notice));
                told = heeded.course.refusals().containsKey(notice.sequence()) ? told : heeded;
            }
        }
        return told;
    }

    /** What the lifecycle topic is told of an adjustment. */
    static void announce(Announcer announcer, String symbol, Fact.Adjustment action, double quantity) {
        if (action.isSplit()) {
            announcer.action(
                    LifecycleEvent.Type.SPLIT,
                    action.time(),
                    0,
                    symbol + " split " + action.ratio() + " for 1; the quantity is now " + quantity);
        } else {
            announcer.action(
                    LifecycleEvent.Type.AMENDED,
                    action.time(),
                    0,
                    symbol + " paid a special dividend of " + action.cash() + "; the quantity is now " + quantity);
        }
    }
}
