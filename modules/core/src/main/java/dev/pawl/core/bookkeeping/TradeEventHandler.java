package dev.pawl.core.bookkeeping;

import static dev.pawl.domain.result.LifecycleEvent.Type.AMENDED;
import static dev.pawl.domain.result.LifecycleEvent.Type.BOOKED;
import static dev.pawl.domain.result.LifecycleEvent.Type.CANCELLED;
import static dev.pawl.domain.result.LifecycleEvent.Type.NOTICE;
import static dev.pawl.domain.result.LifecycleEvent.Type.REINSTATED;

import dev.pawl.core.barrier.MonitoredTicks;
import dev.pawl.core.barrier.TickMonitor;
import dev.pawl.core.corporate.CorporateActions;
import dev.pawl.core.lifecycle.JournalCursor;
import dev.pawl.core.lifecycle.LifecycleResult;
import dev.pawl.core.lifecycle.LifecycleRunner;
import dev.pawl.core.lifecycle.LifecycleStatus;
import dev.pawl.core.lifecycle.LifecycleStep;
import dev.pawl.core.market.SymbolData;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.state.TradeFacts.Decision;
import dev.pawl.pricing.Valuer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Applies trade events. Each is tried on a copy of the trade's facts, so one that is refused changes nothing. */
public final class TradeEventHandler {
    private final TradeLedger ledger;
    private final LifecycleRunner runner;
    private final CorporateActions actions;
    private final ValuerCache valuers;
    private final JournalCursor cursor;

    public TradeEventHandler(
            TradeLedger ledger, LifecycleRunner runner, CorporateActions actions, ValuerCache valuers) {
        this.ledger = ledger;
        this.runner = runner;
        this.actions = actions;
        this.valuers = valuers;
        cursor = runner.cursor();
    }

    /** Throws an {@link InvalidInputException} if the event is impossible. */
    public void apply(TradeEvent event, Instant time) {
        TradeState trade = ledger.find(event.tradeId());
        if (event instanceof TradeEvent.Book book) {
            Check.that(trade == null, "tradeId", "a trade " + event.tradeId() + " is already booked");
            book(book, time);
            return;
        }
        if (trade == null) {
            throw new InvalidInputException("tradeId", "there is no trade " + event.tradeId());
        }
        Check.that(trade.facts().cancelledAt() == null, "tradeId", "trade " + event.tradeId() + " was cancelled");
        TradeFacts facts = trade.facts().withTouched(cursor.clock().now());
        if (event instanceof TradeEvent.Amend amend) {
            amend(trade, facts, amend, time);
        } else if (event instanceof TradeEvent.Cancel) {
            cancel(trade, facts, time);
        } else if (event instanceof TradeEvent.Reinstate) {
            reinstate(trade, facts, time);
        } else if (event instanceof TradeEvent.Exercise exercise) {
            decide(trade, facts, Decision.EXERCISE, exercise.spot(), exercise.quantity(), time);
        } else if (event instanceof TradeEvent.Shout shout) {
            decide(trade, facts, Decision.SHOUT, shout.spot(), null, time);
        } else if (event instanceof TradeEvent.Call) {
            decide(trade, facts, Decision.CALL, null, null, time);
        } else if (event instanceof TradeEvent.Choose choose) {
            decide(
                    trade,
                    facts,
                    choose.right() == Right.CALL ? Decision.CHOOSE_CALL : Decision.CHOOSE_PUT,
                    null,
                    null,
                    time);
        } else {
            decide(trade, facts, Decision.LAPSE, null, null, time);
        }
    }

    private void book(TradeEvent.Book book, Instant time) {
        Product product = actions.withCurrentSymbols(book.product());
        TradeFacts facts = new TradeFacts(
                book.tradeId(),
                cursor.sequence(),
                time,
                cursor.clock().now(),
                book.book().intern(),
                book.quantity(),
                valuers.checked(book.engine()),
                product,
                actions.basesAt(product, time),
                null,
                TradeFacts.Memory.EMPTY,
                null,
                book.model(),
                book.premium(),
                book.quanto());
        LifecycleResult lifecycle = evaluateValidTerms(facts);
        runner.emitter(facts)
                .emitAction(
                        BOOKED,
                        time,
                        0,
                        "booked " + book.quantity() + " " + book.product().kind());
        ledger.open(facts, lifecycle);
    }

    private void amend(TradeState trade, TradeFacts old, TradeEvent.Amend amend, Instant time) {
        Product product = amend.product() == null ? null : actions.withCurrentSymbols(amend.product());
        TradeFacts facts = old.withBookAndEngine(
                Objects.requireNonNullElse(amend.book(), old.book()),
                amend.engine() == null ? old.engine() : valuers.checked(amend.engine()));
        if (product != null || amend.quantity() != null) {
            facts = actions.amended(facts, product, amend.quantity(), time);
        }
        Double premium = amend.premium() != null ? amend.premium() : premiumPerUnit(old);
        facts = facts.withModelAndPremium(
                amend.model() != null ? amend.model() : old.model(),
                premium == null ? null : premium * facts.unitsPerGiven());
        facts = amend.quanto() == null ? facts : facts.withQuanto(amend.quanto());
        String currency = runner.market().currencyOf(facts);
        Check.that(
                amend.quanto() == null
                        || trade.lifecycle().paid() == 0
                        || currency.equals(runner.market().currencyOf(old)),
                "quanto",
                "cannot change once the trade has paid cash; amend its quantity to 0, and book it again");
        if (product != null) {
            List<TickMonitor> moved = evaluateValidTerms(facts).monitors().stream()
                    .filter(monitor -> !trade.lifecycle().monitors().contains(monitor))
                    .toList();
            facts = MonitoredTicks.rescanned(facts, moved);
        }
        LifecycleResult lifecycle = product == null ? runner.evaluate(facts) : evaluateValidTerms(facts);
        checkDecisionsStand(trade, lifecycle, "product");
        List<String> changes = new ArrayList<>();
        describe(changes, "book", old.book(), facts.book());
        describe(changes, "quantity", old.quantity(), facts.quantity());
        describe(
                changes,
                "engine",
                Objects.toString(old.engine(), Valuer.BEST),
                Objects.toString(facts.engine(), Valuer.BEST));
        describe(changes, "model", modelOf(old), modelOf(facts));
        describe(changes, "currency", runner.market().currencyOf(old), currency);
        if (amend.premium() != null) {
            describe(
                    changes,
                    "premium",
                    Objects.toString(premiumPerUnit(old), "none"),
                    amend.premium().toString());
        }
        if (!facts.product().equals(old.product())) {
            changes.add("new terms");
        }
        runner.emitter(facts)
                .emitAction(
                        AMENDED,
                        time,
                        trade.lifecycle().paid() * (facts.quantity() - old.quantity()),
                        changes.isEmpty() ? "nothing changed" : String.join(", ", changes));
        ledger.update(trade, facts, lifecycle);
    }

    private void cancel(TradeState trade, TradeFacts old, Instant time) {
        if (trade.evaluated().hadEndedBy(time)) {
            throw new InvalidInputException(
                    "tradeId", "trade " + old.tradeId() + " has settled; to undo its cash, amend its quantity to 0");
        }
        TradeFacts facts = old.cancelled(time);
        runner.emitter(facts).emitAction(CANCELLED, time, 0, "cancelled");
        ledger.update(trade, facts, runner.evaluate(facts));
    }

    private void reinstate(TradeState trade, TradeFacts old, Instant time) {
        Instant knock = trade.lifecycle().steps().stream()
                .filter(LifecycleStep::isKnock)
                .map(LifecycleStep::time)
                .max(Comparator.naturalOrder())
                .orElse(null);
        if (knock == null) {
            Check.that(
                    trade.lifecycle().monitors().stream()
                            .anyMatch(monitor -> monitor.underlying().history().hasSuspectSince(old.bookedAt())),
                    "tradeId",
                    "trade " + old.tradeId() + " has no knock to undo");
            runner.emitter(old)
                    .emitAction(NOTICE, time, 0, "nothing to undo: the bad tick was set aside, and caused no knock");
            return;
        }
        TradeFacts facts = MonitoredTicks.withoutKnock(old, trade.monitors(), knock);
        LifecycleResult lifecycle = runner.evaluate(facts);
        Check.that(
                lifecycle.steps().stream()
                        .noneMatch(step -> step.isKnock() && step.time().equals(knock)),
                "tradeId",
                "an official fixing caused the knock; send a corrected fixing instead");
        runner.emitter(facts).emitAction(REINSTATED, time, 0, "the knock at " + knock + " is undone");
        ledger.update(trade, facts, lifecycle);
    }

    private void decide(
            TradeState trade,
            TradeFacts old,
            Decision decision,
            @Nullable Double agreed,
            @Nullable Double quantity,
            Instant time) {
        Check.that(!time.isBefore(old.bookedAt()), "time", "is before the trade was booked, at " + old.bookedAt());
        Check.that(
                quantity == null
                        || old.memory().notices().stream()
                                        .filter(each -> each.quantity() != null)
                                        .count()
                                < Limits.PARTIAL_EXERCISES,
                "quantity",
                "a trade may be exercised in at most " + Limits.PARTIAL_EXERCISES + " parts");
        TradeFacts.Notice notice = new TradeFacts.Notice(decision, time, cursor.sequence(), agreed, quantity);
        TradeFacts facts = old.withNotice(notice);
        LifecycleResult lifecycle = runner.evaluate(facts);
        String refusal = lifecycle.refusals().get(cursor.sequence());
        Double nearest = refusal != null && agreed == null ? spotIfOvertaken(old, time) : null;
        if (nearest != null) {
            decide(trade, old, decision, nearest, quantity, time);
            return;
        }
        if (refusal != null) {
            if (decision == Decision.EXERCISE || decision == Decision.SHOUT) {
                TradeFacts declined = trade.facts().withDeclined(notice);
                ledger.update(trade, declined, runner.evaluate(declined));
            }
            throw new InvalidInputException("type", "trade " + old.tradeId() + ": " + refusal);
        }
        checkDecisionsStand(trade, lifecycle, "time");
        if (lifecycle.steps().equals(trade.lifecycle().steps())) {
            runner.emitter(facts)
                    .emitAction(
                            NOTICE,
                            time,
                            0,
                            "notice to "
                                    + decision.name().toLowerCase(Locale.ROOT).replace("_", " the "));
        }
        ledger.update(trade, facts, lifecycle);
    }

    /**
     * On a busy feed a notice may arrive after so many later ticks that the one before it is no longer known. The last
     * tick on arrival is then used, if it is within a minute.
     */
    private @Nullable Double spotIfOvertaken(TradeFacts trade, Instant time) {
        SymbolData data =
                runner.market().symbolData(trade.product().underlyings().get(0));
        Print last = data.history().last();
        return last != null
                        && trade.product().underlyings().size() == 1
                        && data.history().lastTickAt(time).isEmpty()
                        && !last.time().isAfter(time.plus(Duration.ofMinutes(1)))
                ? data.shares().price(last, data.shares().basisAt(time))
                : null;
    }

    private LifecycleResult evaluateValidTerms(TradeFacts facts) {
        LifecycleResult lifecycle = runner.evaluate(facts);
        if (lifecycle.status() instanceof LifecycleStatus.InvalidTerms invalid) {
            throw new InvalidInputException(invalid.field(), invalid.problem());
        }
        return lifecycle;
    }

    private static void checkDecisionsStand(TradeState trade, LifecycleResult lifecycle, String field) {
        new TreeMap<>(lifecycle.refusals())
                .forEach((notice, why) -> Check.that(
                        trade.lifecycle().refusals().containsKey(notice),
                        field,
                        "would undo a decision that the holder has made: " + why));
    }

    private static void describe(List<String> changes, String field, Object was, Object is) {
        if (!was.equals(is)) {
            changes.add(field + " " + is + ", was " + was);
        }
    }

    private static @Nullable Double premiumPerUnit(TradeFacts facts) {
        return facts.premium() == null ? null : facts.premium() / facts.unitsPerGiven();
    }

    private static String modelOf(TradeFacts facts) {
        return facts.model() == null ? "the underlying's" : facts.model().text();
    }
}
