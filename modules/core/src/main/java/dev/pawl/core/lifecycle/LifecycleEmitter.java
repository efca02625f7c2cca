package dev.pawl.core.lifecycle;

import static dev.pawl.domain.result.LifecycleEvent.Type.CORRECTION;

import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.state.TradeFacts;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns steps, and the differences between two evaluations, into lifecycle events. */
public record LifecycleEmitter(TradeFacts trade, String currency, long sequence, Consumer<LifecycleEvent> sink) {
    /** The share of an amount that restating it may change. */
    private static final double ROUNDING = 1e-10;

    /** Emits something done to the trade, such as an amendment, as opposed to a step that its rule derives. */
    public void emitAction(LifecycleEvent.Type type, Instant time, double cash, String detail) {
        sink.accept(new LifecycleEvent(
                trade.tradeId(),
                trade.book(),
                sequence,
                time,
                type,
                null,
                null,
                null,
                null,
                cash + 0.0,
                currency,
                null,
                detail));
    }

    /**
     * Withdraws the steps that are gone, latest first; then, in order, corrects those that changed and emits new ones.
     */
    public void emitChanges(List<LifecycleStep> before, List<LifecycleStep> after) {
        if (after.size() >= before.size() && after.subList(0, before.size()).equals(before)) {
            after.subList(before.size(), after.size()).forEach(this::emitStep);
            return;
        }
        Map<LifecycleStep.Key, LifecycleStep> old = withdrawGone(before, trade.quantity(), after);
        for (LifecycleStep step : after) {
            LifecycleStep was = old.get(step.key());
            if (was == null) {
                emitStep(step);
            } else if (!was.equals(step)) {
                send(
                        CORRECTION,
                        step,
                        step.level(),
                        step.amount(),
                        (step.cash() - was.cash()) * trade.quantity(),
                        describe(step) + ", was " + describe(was));
            }
        }
    }

    /**
     * As {@link #emitChanges}, where the steps before were for another quantity or in other shares. A step counts as
     * changed only if its cash has, and is then corrected by the difference.
     */
    public void emitRestatements(List<LifecycleStep> before, double quantityBefore, List<LifecycleStep> after) {
        Map<LifecycleStep.Key, LifecycleStep> old = withdrawGone(before, quantityBefore, after);
        for (LifecycleStep step : after) {
            LifecycleStep was = old.get(step.key());
            if (was == null) {
                emitStep(step);
                continue;
            }
            double change = step.cash() * trade.quantity() - was.cash() * quantityBefore;
            if (Math.abs(change) > ROUNDING * Math.abs(was.cash() * quantityBefore)) {
                send(CORRECTION, step, step.level(), step.amount(), change, describe(step) + ", was " + describe(was));
            }
        }
    }

    void emitStep(LifecycleStep step) {
        send(step.type(), step, step.level(), step.amount(), step.cash() * trade.quantity(), step.detail());
    }

    private void send(
            LifecycleEvent.Type type,
            LifecycleStep step,
            @Nullable Double level,
            @Nullable Double amount,
            double cash,
            String detail) {
        sink.accept(new LifecycleEvent(
                trade.tradeId(),
                trade.book(),
                sequence,
                step.time(),
                type,
                step.leg().isEmpty() ? null : step.leg(),
                step.symbol(),
                level,
                amount,
                cash + 0.0,
                currency,
                type == CORRECTION ? step.type() : null,
                detail));
    }

    private static String describe(LifecycleStep step) {
        return step.detail()
                + (step.level() == null ? "" : " at " + step.level())
                + (step.amount() == null ? "" : " of " + step.amount());
    }

    /** Withdraws the steps that are gone, latest first, and returns all the earlier steps by key. */
    private Map<LifecycleStep.Key, LifecycleStep> withdrawGone(
            List<LifecycleStep> before, double quantityBefore, List<LifecycleStep> after) {
        Map<LifecycleStep.Key, LifecycleStep> old = new HashMap<>();
        before.forEach(step -> old.put(step.key(), step));
        Set<LifecycleStep.Key> kept = after.stream().map(LifecycleStep::key).collect(Collectors.toSet());
        for (int i = before.size() - 1; i >= 0; i--) {
            LifecycleStep gone = before.get(i);
            if (!kept.contains(gone.key())) {
                send(CORRECTION, gone, null, null, -gone.cash() * quantityBefore, "withdrawn: " + describe(gone));
            }
        }
        return old;
    }
}
