package dev.pawl.analytics.scenario;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** Works out a result for each item on several threads, and hands them over in the items' order on the caller's. */
final class OrderedWork {
    private OrderedWork() {}

    /** Throws a {@link CancellationException} if the caller is interrupted. */
    static <T, R> void run(List<T> items, int threads, Function<T, R> work, BiConsumer<T, R> results) {
        if (threads == 1 || items.size() == 1) {
            items.forEach(item -> results.accept(item, work.apply(item)));
            return;
        }
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            Deque<Future<R>> running = new ArrayDeque<>();
            Iterator<T> waiting = items.iterator();
            for (T item : items) {
                // Only a few results are held at once.
                while (waiting.hasNext() && running.size() < 4 * threads) {
                    T next = waiting.next();
                    running.add(pool.submit(() -> work.apply(next)));
                }
                results.accept(item, running.remove().get());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } finally {
            pool.shutdownNow();
        }
    }
}
