package dev.pawl.pricing.live.proxy;

import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.lang.ref.WeakReference;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Market data other than spots, over a span of time in which no forward rate, yield or vol jumps and no dividend goes
 * ex. The market puts no kink in time into a claim's value there, so proxies stay valid until the period ends or new
 * data is quoted. Periods are compared by identity.
 */
public final class MarketPeriod {
    /** Lets a cache remember this period without keeping its surfaces in memory. */
    public final WeakReference<MarketPeriod> weakReference = new WeakReference<>(this);

    public final Instant since;
    public final Instant until;

    /** When the latest of the curve and the vols was quoted. */
    public final Instant quotedAt;

    public final boolean hasSmile;

    /** Whether its vols have a smile or are of the forward, or its model prices skew, so that claims may be read from expansions. */
    public final boolean isSurface;

    /** Whether trades that differ in scale can share a solve, and a price follows only the vols at its claim's strike. */
    public final boolean isLognormal;

    private final Market market;
    private final List<String> symbols;

    /** The jumps ahead, in one list for each curve, surface and forecast. */
    private final List<List<Instant>> jumps = new ArrayList<>();

    private MarketPeriod(Market market, List<String> symbols, RateCurve rates) {
        this.market = market;
        this.symbols = symbols;
        List<List<Instant>> all = new ArrayList<>(List.of(pillars(rates)));
        Instant quoted = rates.asOf();
        boolean smiles = false;
        boolean ofForward = false;
        for (String symbol : symbols) {
            Asset asset = market.asset(symbol);
            VolSurface vols = market.vols(symbol);
            all.add(asset.payouts().stream().map(Asset.Payout::exAt).toList());
            all.add(pillars(asset.yieldCurve()));
            all.add(
                    vols.smiles().size() > 1
                            ? vols.smiles().stream().map(VolSurface.Smile::date).toList()
                            : List.of());
            quoted = Years.later(quoted, vols.asOf());
            smiles |= vols.hasSmile();
            ofForward |= vols.quoted() == Quoted.FORWARD;
        }
        Instant now = market.now();
        all.forEach(dates -> jumps.add(dates.stream().filter(now::isBefore).toList()));
        since = all.stream()
                .flatMap(List::stream)
                .filter(jump -> !jump.isAfter(now))
                .max(Instant::compareTo)
                .orElse(Instant.MIN);
        until = jumps.stream().flatMap(List::stream).min(Instant::compareTo).orElse(Instant.MAX);
        quotedAt = quoted;
        hasSmile = smiles;
        isLognormal = symbols.stream()
                .map(symbol -> market.asset(symbol).dynamics())
                .allMatch(dynamics -> dynamics.isScaleInvariant() && dynamics.isLognormal());
        isSurface = smiles || ofForward || !isLognormal;
    }

    /** The period that the market is in, for these symbols: {@code last} if still valid, or null if data is missing. */
    public static @Nullable MarketPeriod of(Market market, List<String> symbols, @Nullable MarketPeriod last) {
        RateCurve rates = market.rates();
        if (rates == null) {
            return null;
        }
        for (String symbol : symbols) {
            Asset asset = market.assets().get(symbol);
            if (asset == null || asset.vols() == null || !(asset.spot() > 0)) {
                return null;
            }
        }
        return last != null && last.holdsIn(market, symbols) ? last : new MarketPeriod(market, symbols, rates);
    }

    /** Whether it could stand in for another. */
    public boolean hasDataOf(MarketPeriod other) {
        return holdsIn(other.market, other.symbols) && market.currency().equals(other.market.currency());
    }

    private boolean holdsIn(Market other, List<String> otherSymbols) {
        boolean holds = covers(other.now())
                && Objects.equals(market.rates(), other.rates())
                && Objects.equals(symbols, otherSymbols)
                && (symbols.size() == 1 || market.correlations().equals(other.correlations()));
        for (int i = 0; holds && i < symbols.size(); i++) {
            Asset known = market.asset(symbols.get(i));
            Asset asset = other.asset(symbols.get(i));
            holds = Objects.equals(known.vols(), asset.vols())
                    && known.hasCarryOf(asset)
                    && known.dynamics().equals(asset.dynamics());
        }
        return holds;
    }

    boolean covers(Instant time) {
        return !time.isBefore(since) && time.isBefore(until);
    }

    /** The market at a time within the period. Its spots are stale, and must not be used. */
    public Market at(Instant time) {
        return market.at(time);
    }

    /** Whether the two differ only in the levels of vols, rates, yields and cash dividends, and not in their dates. */
    boolean hasDatesOf(MarketPeriod other) {
        return jumps.equals(other.jumps)
                && market.correlations().equals(other.market.correlations())
                && symbols.stream().allMatch(symbol -> isAlike(market.asset(symbol), other.market.asset(symbol)));
    }

    private boolean isAlike(Asset one, Asset other) {
        return one.future() == other.future()
                && Objects.requireNonNull(one.vols()).quoted()
                        == Objects.requireNonNull(other.vols()).quoted()
                && dividendPattern(one).equals(dividendPattern(other));
    }

    /** The dividends ahead, with only the sign of their cash. */
    private List<Asset.Payout> dividendPattern(Asset asset) {
        return asset.payouts().stream()
                .filter(payout -> !payout.exAt().isBefore(until))
                .map(payout -> new Asset.Payout(payout.exAt(), Math.signum(payout.cash()), payout.fraction()))
                .toList();
    }

    private static List<Instant> pillars(@Nullable RateCurve curve) {
        return curve == null || curve.pillars().size() == 1
                ? List.of()
                : curve.pillars().stream().map(RateCurve.Pillar::date).toList();
    }

    public static double seconds(Instant time) {
        return time.getEpochSecond() + time.getNano() * 1e-9;
    }
}
