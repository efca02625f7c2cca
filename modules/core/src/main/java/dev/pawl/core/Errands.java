package dev.pawl.core;

import dev.pawl.pricing.live.Exposure;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs desks' turns on other threads. A solve may take seconds, so the shard waits
 * only briefly and collects a long turn in a later round. Until then the desk's pricer belongs to that thread.
 */
final class Errands {
    /** So many long turns may compete with the shard for the processor. */
    private static final int MOST = 6;

    /** One quote may slow a desk in every book, and must leave room for other underlyings. */
    private static final int MOST_ALIKE = 2;

    private final Map<Desk, CompletableFuture<Optional<Exposure>>> out = new HashMap<>();

    /** Whether the desk can have a turn, or is having one. */
    boolean hasRoomFor(Desk desk) {
        List<Desk> busy = out.entrySet().stream()
                .filter(each -> !each.getValue().isDone())
                .map(Map.Entry::getKey)
                .toList();
        long alike =
                busy.stream().filter(each -> each.symbols.equals(desk.symbols)).count();
        return out.containsKey(desk) || (busy.size() < MOST && alike < MOST_ALIKE);
    }

    boolean isBusyWith(Desk desk) {
        return out.containsKey(desk);
    }

    /** Gives the desk a turn, or looks in on the one that it is having. Returns its exposure if it has finished. */
    @Nullable
    Exposure advance(Desk desk, Patience patience) {
        CompletableFuture<Optional<Exposure>> errand = out.get(desk);
        long wait = errand == null ? Patience.LONG_TURN : patience.grace();
        if (errand == null) {
            Function<BooleanSupplier, Optional<Exposure>> repricing = desk.begin();
            BooleanSupplier turn = patience.turn();
            errand = CompletableFuture.supplyAsync(() -> repricing.apply(turn), patience.solvers());
            out.put(desk, errand);
        }
        Exposure sum = isDoneWithin(errand, wait) ? recall(desk) : null;
        // The turn's own repricing may have been cancelled, and the first in the queue is then another.
        return desk.queue.first().hasBegun ? sum : null;
    }

    /** Waits until the desk's pricer is the shard's again, and returns its exposure if that turn finished it. */
    @Nullable
    Exposure recall(Desk desk) {
        CompletableFuture<Optional<Exposure>> errand = out.remove(desk);
        try {
            return errand == null ? null : errand.join().orElse(null);
        } catch (CompletionException e) {
            // The shard's supervisor would take an Error in this wrapping for a failure that a restart can mend.
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e;
        }
    }

    private static boolean isDoneWithin(CompletableFuture<?> errand, long nanos) {
        try {
            errand.get(nanos, TimeUnit.NANOSECONDS);
            return true;
        } catch (ExecutionException | TimeoutException e) {
            return errand.isDone();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
