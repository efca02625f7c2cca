package dev.pawl.pricing.live.proxy.taylor;

import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.live.proxy.AnchoredMarket;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Keeps one leg's recent {@link Expansion}s, and picks or builds the one for each tick. Not thread-safe. */
public abstract class ExpansionCache {
    /** What {@link #prepare} found. */
    public enum Outcome {
        READY,
        /** No proxy serves this point. */
        PRICE_AFRESH,
        /** It needs a solve, and was not allowed one. */
        INTERRUPTED
    }

    /** Where the proxy from the last {@link #prepare} stays valid, while the market data and the anchor are unchanged. */
    public final ProxyRange range = new ProxyRange();

    final ContingentClaim claim;
    final Valuer valuer;

    /** The last of the trade's own dates to have passed. */
    final Instant observedAt;

    final double[] logSpots;
    double seconds;

    @Nullable
    Expansion ready;

    private final List<String> symbols;
    private final double[] spots;

    ExpansionCache(ContingentClaim claim, Valuer valuer, Instant observedAt) {
        this.claim = claim;
        this.valuer = valuer;
        this.observedAt = observedAt;
        symbols = claim.underlyings();
        logSpots = new double[symbols.size()];
        spots = new double[symbols.size()];
    }

    public final Outcome prepare(AnchoredMarket market, BooleanSupplier maySolve) {
        seconds = market.seconds;
        for (int i = 0; i < logSpots.length; i++) {
            int index = market.indexOf(symbols.get(i));
            if (index < 0) {
                return Outcome.PRICE_AFRESH;
            }
            spots[i] = market.spot(index);
            logSpots[i] = market.logSpot(index);
        }
        return find(market, maySolve);
    }

    /** Sets {@link #ready} and {@link #range} for {@link #seconds} and {@link #logSpots}. */
    abstract Outcome find(AnchoredMarket market, BooleanSupplier maySolve);

    /** The proxy that the last {@link #prepare} made ready. */
    public final Expansion proxy() {
        return Objects.requireNonNull(ready);
    }

    public final Result.Priced result() {
        return proxy().result(spots, seconds);
    }
}
