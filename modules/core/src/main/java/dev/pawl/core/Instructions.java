package dev.pawl.core;

import static dev.pawl.domain.result.LifecycleEvent.Type.AMENDED;
import static dev.pawl.domain.result.LifecycleEvent.Type.BOOKED;
import static dev.pawl.domain.result.LifecycleEvent.Type.CANCELLED;
import static dev.pawl.domain.result.LifecycleEvent.Type.NOTICE;
import static dev.pawl.domain.result.LifecycleEvent.Type.REINSTATED;

import dev.pawl.core.lifecycle.Course;
import dev.pawl.core.lifecycle.Outcome;
import dev.pawl.core.lifecycle.Recollection;
import dev.pawl.core.lifecycle.Step;
import dev.pawl.core.lifecycle.Watch;
import dev.pawl.core.market.MarketData;
import dev.pawl.core.market.Shares;
import dev.pawl.core.market.Ticker;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.ShareSplit;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.state.TradeFacts.Decision;
import dev.pawl.pricing.Valuer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Carries out trade events. Each is tried on a copy of the trade's facts, so one that is refused changes nothing. */
final class Instructions {
    private final Ledger ledger;
    private final MarketData market;
    private final Valuers valuers;
    private final Cursor now;

    Instructions(Ledger ledger, MarketData market, Valuers valuers, Cursor now) {
        this.ledger = ledger;
        this.market = market;
        this.valuers = valuers;
        this.now = now;
    }

    /** Throws an {@link InvalidInputException} if the event is impossible. */
    void apply(TradeEvent event, Instant time) {
        Trade trade = ledger.find(event.tradeId());
        if (event instanceof TradeEvent.Book book) {
            Check.that(trade == null, "tradeId", "a trade " + event.tradeId() + " is already booked");
            book(book, time);
            return;
        }
        if (trade == null) {
            throw new InvalidInputException("tradeId", "there is no trade " + event.tradeId());
        }
        Check.that(trade.facts.cancelledAt() == null, "tradeId", "trade " + event.tradeId() + " was cancelled");
        TradeFacts facts = Edits.touched(trade.facts, now.horizon().clock());
        if (event instanceof TradeEvent.Amend amend) {
            amend(trade, facts, amend, time);
        } else if (event instanceof TradeEvent.Cancel) {
            cancel(trade, facts, time);
        } else if (event instanceof TradeEvent.Reinstate) {
            reinstate(trade, facts, time);
        } else if (event instanceof TradeEvent.Exercise exercise) {
            decide(trade, facts, Decision.EXERCISE, exercise.spot(), time);
        } else if (event instanceof TradeEvent.Shout shout) {
            decide(trade, facts, Decision.SHOUT, shout.spot(), time);
        } else if (event instanceof TradeEvent.Choose choose) {
            decide(trade, facts, choose.right() == Right.CALL ? Decision.CHOOSE_CALL : Decision.CHOOSE_PUT, null, time);
        } else {
            decide(trade, facts, Decision.LAPSE, null, time);
        }
    }

    private void book(TradeEvent.Book book, Instant time) {
        TradeFacts facts = new TradeFacts(
                book.tradeId(),
                now.sequence(),
                time,
                now.horizon().clock(),
                book.book().intern(),
                book.quantity(),
                valuers.checked(book.engine()),
                book.product(),
                splitsAt(book.product(), time, null),
                null,
                TradeFacts.Memory.EMPTY);
        Course course = sound(facts);
        ledger.announcer(facts)
                .action(
                        BOOKED,
                        time,
                        0,
                        "booked " + book.quantity() + " " + book.product().kind());
        ledger.open(facts, course);
    }

    private void amend(Trade trade, TradeFacts old, TradeEvent.Amend amend, Instant time) {
        Product product = amend.product();
        Double quantity = amend.quantity();
        // An amendment is in the shares of its own time, which a split that overtook it has since changed.
        for (String symbol : old.product().underlyings()) {
            Shares shares = market.ticker(symbol).shares();
            for (int i = shares.basisAt(time); i < old.splits().getOrDefault(symbol, 0); i++) {
                ShareSplit split = new ShareSplit(symbol, shares.splits().get(i).ratio());
                quantity = quantity == null
                        ? null
                        : quantity
                                * Objects.requireNonNullElse(product, old.product())
                                        .unitsAfter(split);
                product = product != null && product.underlyings().contains(symbol) ? product.after(split) : product;
            }
        }
        TradeFacts facts = Edits.held(
                old,
                old.touched(),
                Objects.requireNonNullElse(amend.book(), old.book()),
                quantity == null ? old.quantity() : quantity,
                amend.engine() == null ? old.engine() : valuers.checked(amend.engine()),
                null);
        if (product != null) {
            facts = Edits.restated(facts, product, splitsAt(product, time, old));
            List<Watch> moved = sound(facts).watches().stream()
                    .filter(watch -> !trade.course.watches().contains(watch))
                    .toList();
            facts = Edits.remembering(facts, Recollection.caughtUp(facts, moved));
        }
        Course course = product == null ? ledger.tell(facts) : sound(facts);
        keepsDecisions(trade, course, "product");
        List<String> changes = new ArrayList<>();
        describe(changes, "book", old.book(), facts.book());
        describe(changes, "quantity", old.quantity(), facts.quantity());
        describe(
                changes,
                "engine",
                Objects.toString(old.engine(), Valuer.BEST),
                Objects.toString(facts.engine(), Valuer.BEST));
        if (!facts.product().equals(old.product())) {
            changes.add("new terms");
        }
        ledger.announcer(facts)
                .action(
                        AMENDED,
                        time,
                        trade.course.paid() * (facts.quantity() - old.quantity()),
                        changes.isEmpty() ? "nothing changed" : String.join(", ", changes));
        ledger.update(trade, facts, course);
    }

    private void cancel(Trade trade, TradeFacts old, Instant time) {
        if (trade.hasEnded() && !trade.endedAt().isAfter(time)) {
            throw new InvalidInputException(
                    "tradeId", "trade " + old.tradeId() + " has settled; to undo its cash, amend its quantity to 0");
        }
        TradeFacts facts = Edits.held(old, old.touched(), old.book(), old.quantity(), old.engine(), time);
        ledger.announcer(facts).action(CANCELLED, time, 0, "cancelled");
        ledger.update(trade, facts, ledger.tell(facts));
    }

    private void reinstate(Trade trade, TradeFacts old, Instant time) {
        Instant knock = trade.course.steps().stream()
                .filter(Step::isKnock)
                .map(Step::time)
                .max(Comparator.naturalOrder())
                .orElseThrow(
                        () -> new InvalidInputException("tradeId", "trade " + old.tradeId() + " has no knock to undo"));
        TradeFacts facts = Edits.waiving(old, Recollection.stretch(old, trade.course.watches(), knock));
        facts = Edits.remembering(facts, Recollection.caughtUp(facts, trade.course.watches()));
        Course course = ledger.tell(facts);
        Check.that(
                course.steps().stream()
                        .noneMatch(step -> step.isKnock() && step.time().equals(knock)),
                "tradeId",
                "an official fixing caused the knock; send a corrected fixing instead");
        ledger.announcer(facts).action(REINSTATED, time, 0, "the knock at " + knock + " is undone");
        ledger.update(trade, facts, course);
    }

    private void decide(Trade trade, TradeFacts old, Decision decision, @Nullable Double agreed, Instant time) {
        Check.that(!time.isBefore(old.bookedAt()), "time", "is before the trade was booked, at " + old.bookedAt());
        TradeFacts facts = Edits.noticing(old, new TradeFacts.Notice(decision, time, now.sequence(), agreed));
        Course course = ledger.tell(facts);
        String refusal = course.refusals().get(now.sequence());
        Double nearest = refusal != null && agreed == null ? spotIfOvertaken(old, time) : null;
        if (nearest != null) {
            decide(trade, old, decision, nearest, time);
            return;
        }
        if (refusal != null) {
            throw new InvalidInputException("type", "trade " + old.tradeId() + ": " + refusal);
        }
        keepsDecisions(trade, course, "time");
        if (course.steps().equals(trade.course.steps())) {
            ledger.announcer(facts)
                    .action(
                            NOTICE,
                            time,
                            0,
                            "notice to "
                                    + decision.name().toLowerCase(Locale.ROOT).replace("_", " the "));
        }
        ledger.update(trade, facts, course);
    }

    /**
     * On a busy feed a notice may arrive after so many later ticks that the one before it is no longer known. The last
     * tick on arrival then stands, if it is within a minute.
     */
    private @Nullable Double spotIfOvertaken(TradeFacts trade, Instant time) {
        Ticker ticker = market.ticker(trade.product().underlyings().get(0));
        Print last = ticker.history().last();
        return last != null
                        && trade.product().underlyings().size() == 1
                        && ticker.history().lastTickAt(time).isEmpty()
                        && !last.time().isAfter(time.plus(Duration.ofMinutes(1)))
                ? ticker.shares().price(last, ticker.shares().basisAt(time))
                : null;
    }

    private Course sound(TradeFacts facts) {
        Course course = ledger.tell(facts);
        if (course.outcome() instanceof Outcome.Unsound unsound) {
            throw new InvalidInputException(unsound.field(), unsound.problem());
        }
        return course;
    }

    private static void keepsDecisions(Trade trade, Course course, String field) {
        new TreeMap<>(course.refusals())
                .forEach((notice, why) -> Check.that(
                        trade.course.refusals().containsKey(notice),
                        field,
                        "would undo a decision that the holder has made: " + why));
    }

    /** Terms are in the shares of their own time; amended ones stay in the shares that the trade already has. */
    private Map<String, Integer> splitsAt(Product product, Instant time, @Nullable TradeFacts amended) {
        Map<String, Integer> splits = new HashMap<>();
        for (String symbol : product.underlyings()) {
            int basis = amended != null && amended.product().underlyings().contains(symbol)
                    ? amended.splits().getOrDefault(symbol, 0)
                    : market.ticker(symbol).shares().basisAt(time);
            if (basis > 0) {
                splits.put(symbol, basis);
            }
        }
        return splits;
    }

    private static void describe(List<String> changes, String field, Object was, Object is) {
        if (!was.equals(is)) {
            changes.add(field + " " + is + ", was " + was);
        }
    }
}
