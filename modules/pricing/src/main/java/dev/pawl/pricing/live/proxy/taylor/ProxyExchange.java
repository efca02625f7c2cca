package dev.pawl.pricing.live.proxy.taylor;

import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.live.proxy.MarketPeriod;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Hands each {@link TaylorProxy} from the shard that built it to another in this process that holds the same trade. A proxy
 * depends only on its claim, market data and cell, so no result changes. Thread-safe. Internal.
 */
public final class ProxyExchange implements AutoCloseable {
    private static final int CAPACITY = 50_000;
    /** A proxy that has not been asked for by now is of a cell that the other shard never saw. */
    private static final long KEPT_NANOS = Duration.ofMinutes(3).toNanos();

    private static final AtomicReference<@Nullable ProxyExchange> OPEN = new AtomicReference<>();

    private final Map<Key, List<Offer>> byClaim = new HashMap<>();
    private final Set<Offer> oldestFirst = new LinkedHashSet<>();
    private long taken;

    private record Key(ContingentClaim claim, boolean followsMarket) {}

    private static final class Offer {
        final Key key;
        final TaylorCellSearch.Found found;
        final long madeAt = System.nanoTime();

        Offer(Key key, TaylorCellSearch.Found found) {
            this.key = key;
            this.found = found;
        }
    }

    private ProxyExchange() {}

    /** Until it is closed, every shard in the process takes part. */
    public static ProxyExchange open() {
        ProxyExchange exchange = new ProxyExchange();
        OPEN.set(exchange);
        return exchange;
    }

    /** How many solves it has saved. */
    public synchronized long taken() {
        return taken;
    }

    @Override
    public void close() {
        OPEN.compareAndSet(this, null);
    }

    /** As {@link TaylorCellSearch#find}. */
    static TaylorCellSearch.Found find(
            ContingentClaim claim,
            Valuer valuer,
            MarketPeriod period,
            boolean followsMarket,
            double seconds,
            double[] logSpots) {
        ProxyExchange exchange = valuer.equals(Valuer.best()) ? OPEN.get() : null;
        Key key = new Key(claim, followsMarket);
        TaylorCellSearch.Found offered = exchange == null ? null : exchange.take(key, period, seconds, logSpots);
        if (offered != null) {
            TaylorProxy proxy = offered.proxy();
            return new TaylorCellSearch.Found(period, offered.cell(), proxy == null ? null : new TaylorProxy(proxy));
        }
        TaylorCellSearch.Found found = TaylorCellSearch.find(claim, valuer, period, followsMarket, seconds, logSpots);
        if (exchange != null) {
            exchange.offer(new Offer(key, found));
        }
        return found;
    }

    private synchronized TaylorCellSearch.@Nullable Found take(
            Key key, MarketPeriod period, double seconds, double[] logSpots) {
        for (Offer offer : byClaim.getOrDefault(key, List.of())) {
            if (offer.found.cell().contains(seconds, logSpots)
                    && offer.found.period().hasDataOf(period)) {
                remove(offer);
                taken++;
                return offer.found;
            }
        }
        return null;
    }

    private synchronized void offer(Offer offer) {
        byClaim.computeIfAbsent(offer.key, key -> new ArrayList<>(2)).add(offer);
        oldestFirst.add(offer);
        for (Offer oldest = oldestFirst.iterator().next();
                oldestFirst.size() > CAPACITY || offer.madeAt - oldest.madeAt > KEPT_NANOS;
                oldest = oldestFirst.iterator().next()) {
            remove(oldest);
        }
    }

    private void remove(Offer offer) {
        oldestFirst.remove(offer);
        byClaim.computeIfPresent(offer.key, (key, offers) -> offers.remove(offer) && offers.isEmpty() ? null : offers);
    }
}
