package dev.pawl.pricing.math;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The most recently used values of a pure function. Threads that want the same one wait for a single computation. */
public final class LruCache<K, V> {
    private final int capacity;
    private final Map<K, Slot<V>> slots = new LinkedHashMap<>(16, 0.75f, true);

    public LruCache(int capacity) {
        this.capacity = capacity;
    }

    public V get(K key, Supplier<V> compute) {
        return slotOf(key).get(compute);
    }

    private synchronized Slot<V> slotOf(K key) {
        Slot<V> slot = slots.computeIfAbsent(key, absent -> new Slot<>());
        if (slots.size() > capacity) {
            Iterator<Slot<V>> eldest = slots.values().iterator();
            eldest.next();
            eldest.remove();
        }
        return slot;
    }

    private static final class Slot<V> {
        private @Nullable V value;

        synchronized V get(Supplier<V> compute) {
            if (value == null) {
                value = compute.get();
            }
            return value;
        }
    }
}
