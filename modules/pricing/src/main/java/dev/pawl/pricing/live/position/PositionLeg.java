package dev.pawl.pricing.live.position;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.DoubleKnockOut;
import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.live.proxy.AnchoredMarket;
import dev.pawl.pricing.live.proxy.GreeksAccumulator;
import dev.pawl.pricing.live.proxy.MarketPeriod;
import dev.pawl.pricing.live.proxy.UnderlyingSnapshot;
import dev.pawl.pricing.live.proxy.chebyshev.CachePolicy;
import dev.pawl.pricing.live.proxy.chebyshev.CachedEngine;
import dev.pawl.pricing.live.proxy.chebyshev.ChebyshevCellSearch;
import dev.pawl.pricing.live.proxy.chebyshev.ScaledProxy;
import dev.pawl.pricing.live.proxy.chebyshev.SolveCache;
import dev.pawl.pricing.live.proxy.taylor.CoarseProxyCache;
import dev.pawl.pricing.live.proxy.taylor.ExpansionCache;
import dev.pawl.pricing.live.proxy.taylor.TaylorCache;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.simd.EuropeanColumns;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One leg of a position. It chooses between a Taylor proxy, a Chebyshev proxy and a direct solve, and keeps what it
 * prepared for the next tick. A strategy has several legs, and any other position one.
 */
public final class PositionLeg {
    public final Position position;
    public final Claim claim;

    /** Units of the claim per unit of the position. */
    public final double units;

    /** Units of the claim held in all: {@link #units} times the position's quantity. */
    public final double totalUnits;

    /**
     * For a European, the kernel's inputs and the time origin that they were computed for; see {@link EuropeanLegs}.
     */
    public EuropeanColumns.@Nullable Terms terms;

    public @Nullable Object termsOrigin;

    /** Its row in the kernel's columns, or -1. */
    public int row = -1;

    /** The position's earliest valuation time, in seconds since the epoch. */
    public final double notBefore;

    private @Nullable ScaledProxy chebyshev;

    /**
     * The Chebyshev proxy used before, kept so that a spot on the edge between two cells does not search on every tick.
     */
    private @Nullable ScaledProxy previousChebyshev;

    /** A search for a cell that was cut short. */
    private @Nullable ChebyshevCellSearch unfinishedSearch;

    private @Nullable ExpansionCache taylor;

    /** Whether the leg was last priced from {@link #taylor}. */
    private boolean usesTaylor;

    /** Whether the leg last read a smile, or vols of the forward that needed converting to vols of the spot. */
    private boolean isOnSurface;

    private volatile boolean isPreparing;
    private volatile boolean isCancelled;

    /** Null unless the leg was last priced directly, with no proxy. */
    private @Nullable Direct direct;

    /**
     * A direct result. {@code measures} repeats its price and Greeks on one underlying, in a form that is quick to sum.
     */
    private record Direct(
            Market market, Result result, @Nullable PriceAndGreeks measures) {
        Direct(Market market, Result result) {
            this(
                    market,
                    result,
                    result instanceof Result.Priced priced ? GreeksAccumulator.measures(priced.estimate()) : null);
        }
    }

    public PositionLeg(Position position, Claim claim, double units) {
        this.position = position;
        this.claim = claim;
        this.units = units;
        totalUnits = units * position.quantity();
        notBefore = MarketPeriod.seconds(position.notBefore());
    }

    /** Prepares cash or a claim on several underlyings. Returns false if {@code maySolve} stopped it. */
    public boolean prepare(Market market, @Nullable AnchoredMarket anchored, BooleanSupplier maySolve) {
        return isolated(market, () -> prepareTaylor(market, anchored, maySolve, () -> null));
    }

    /** Prepares a claim on one underlying. Returns false if {@code maySolve} stopped it; another call resumes. */
    public boolean prepare(UnderlyingSnapshot common, SolveCache solves, BooleanSupplier maySolve) {
        return isolated(common.market, () -> choosePath(common, solves, maySolve));
    }

    public boolean isPreparing() {
        return isPreparing;
    }

    /** Stops this leg's preparation, on whichever thread it runs, and any later one. */
    public void cancel() {
        isCancelled = true;
    }

    public boolean isCancelled() {
        return isCancelled;
    }

    /** Runs a preparation so that its failure or cancellation affects only this leg. */
    private boolean isolated(Market market, BooleanSupplier preparation) {
        isPreparing = true;
        try {
            return Cancellation.run(preparation, this::isCancelled);
        } catch (RuntimeException e) {
            direct = new Direct(market, new Result.Unpriced("the engine failed: " + e));
            usesTaylor = false;
            return true;
        } finally {
            isPreparing = false;
        }
    }

    private boolean choosePath(UnderlyingSnapshot common, SolveCache solves, BooleanSupplier maySolve) {
        Market market = common.market;
        if (common.period == null || !(claim instanceof SingleAssetClaim single)) {
            return priceDirectly(market, maySolve, () -> null);
        }
        if (!common.period.isLognormal || needsCoarseProxy()) {
            isOnSurface = true;
            return prepareTaylor(market, common.anchored(), maySolve, () -> null);
        }
        isOnSurface = single.readsVols() && (common.period.hasSmile || market.needsSpotVols(single));
        if (isOnSurface) {
            AnchoredMarket anchored = common.anchored();
            if (anchored != null || market.needsSpotVols(single)) {
                return prepareTaylor(market, anchored, maySolve, () -> null);
            }
        }
        UnderlyingSnapshot snapshot = atValuationTime(common);
        MarketPeriod period = snapshot.period;
        if (period == null || !ChebyshevCellSearch.isCacheable(single, period, snapshot.spot)) {
            return priceDirectly(market, maySolve, () -> null);
        }
        if (snapshot.quoteAge <= CachePolicy.LONGEST_MIN_QUOTE_AGE) {
            CachedEngine engine = CachedEngine.of(single, position.valuer(), snapshot.market);
            if (engine == null) {
                return prepareTaylor(market, common.anchored(), maySolve, () -> null);
            }
            if (snapshot.quoteAge <= engine.policy().minQuoteAge()) {
                return priceDirectly(market, maySolve, () -> engine.fromSharedSlice(single, snapshot, solves));
            }
        }
        if (chebyshev == null || !chebyshev.contains(snapshot)) {
            ScaledProxy found = previousChebyshev != null && previousChebyshev.contains(snapshot)
                    ? previousChebyshev
                    : findChebyshev(single, snapshot, period, solves, maySolve);
            if (found == null) {
                return false;
            }
            previousChebyshev = chebyshev;
            chebyshev = found;
        }
        if (!chebyshev.canPrice(snapshot)) {
            return prepareTaylor(market, chebyshev.lacksSlices ? common.anchored() : null, maySolve, () -> {
                CachedEngine engine = CachedEngine.of(single, position.valuer(), snapshot.market);
                return engine == null ? null : engine.fromSharedSlice(single, snapshot, solves);
            });
        }
        direct = null;
        usesTaylor = false;
        return true;
    }

    /** Meaningful only after {@code prepare} has finished. */
    public boolean hasPrice() {
        return direct == null || direct.result instanceof Result.Priced;
    }

    /** Adds the price and Greeks of all the units held. The leg must have a price. */
    public void addTo(GreeksAccumulator sum, UnderlyingSnapshot common) {
        if (usesTaylor) {
            Objects.requireNonNull(taylor)
                    .proxy()
                    .addTo(sum, totalUnits, common.spot, Math.max(common.seconds, notBefore));
        } else if (direct == null) {
            Objects.requireNonNull(chebyshev).addTo(sum, atValuationTime(common), totalUnits);
        } else {
            sum.add(totalUnits, Objects.requireNonNull(direct.measures));
        }
    }

    /** The leg's Chebyshev proxy; null if it is priced another way, or at a later time than the snapshot's. */
    public @Nullable ScaledProxy chebyshevIn(UnderlyingSnapshot common) {
        return direct == null && !usesTaylor && notBefore <= common.seconds ? chebyshev : null;
    }

    /** The leg's Taylor proxies, if the one in use needs no update while spot and time stay in its range; else null. */
    public @Nullable ExpansionCache steadyTaylorIn(UnderlyingSnapshot common) {
        return usesTaylor
                        && isOnSurface
                        && notBefore <= common.seconds
                        && taylor != null
                        && !taylor.proxy().followsSpot()
                ? taylor
                : null;
    }

    public boolean isDirect() {
        return direct != null;
    }

    /** The leg's result, if it came from neither a Chebyshev proxy nor the kernel. */
    public Result result() {
        return usesTaylor ? Objects.requireNonNull(taylor).result() : Objects.requireNonNull(direct).result;
    }

    public Result result(UnderlyingSnapshot common, String symbol) {
        if (usesTaylor) {
            return Objects.requireNonNull(taylor)
                    .proxy()
                    .result(new double[] {common.spot}, Math.max(common.seconds, notBefore));
        }
        return direct != null ? result() : Objects.requireNonNull(chebyshev).result(atValuationTime(common), symbol);
    }

    /** The snapshot at this leg's valuation time, which may be later than the market's. */
    private UnderlyingSnapshot atValuationTime(UnderlyingSnapshot common) {
        return notBefore <= common.seconds ? common : common.at(position.notBefore());
    }

    private @Nullable ScaledProxy findChebyshev(
            SingleAssetClaim single,
            UnderlyingSnapshot snapshot,
            MarketPeriod period,
            SolveCache solves,
            BooleanSupplier maySolve) {
        ChebyshevCellSearch search = unfinishedSearch != null && unfinishedSearch.isFor(snapshot)
                ? unfinishedSearch
                : new ChebyshevCellSearch(single, position.valuer(), snapshot, period, solves);
        ScaledProxy found = null;
        while (found == null && maySolve.getAsBoolean()) {
            found = search.advance();
        }
        unfinishedSearch = found == null ? search : null;
        return found;
    }

    /** Uses a Taylor proxy if there is an anchor and a valid proxy, and otherwise prices the leg directly. */
    private boolean prepareTaylor(
            Market market,
            @Nullable AnchoredMarket common,
            BooleanSupplier maySolve,
            Supplier<@Nullable Result> shared) {
        AnchoredMarket anchored =
                common == null || notBefore <= common.seconds ? common : common.at(position.notBefore());
        if (anchored != null
                && claim instanceof ContingentClaim option
                && option.readsVols()
                && !isPastExtreme(market)) {
            boolean isLognormal = anchored.current.isLognormal && !needsCoarseProxy();
            if (taylor == null || taylor instanceof TaylorCache != isLognormal) {
                taylor = isLognormal
                        ? new TaylorCache(option, position.valuer(), position.lastDate())
                        : new CoarseProxyCache(option, position.valuer(), position.lastDate());
            }
            ExpansionCache.Outcome outcome = taylor.prepare(anchored, maySolve);
            if (outcome != ExpansionCache.Outcome.PRICE_AFRESH) {
                usesTaylor = true;
                direct = null;
                return outcome == ExpansionCache.Outcome.READY;
            }
        }
        return priceDirectly(market, maySolve, shared);
    }

    /** The other proxies allow for neither the jumps of a payoff program nor a second barrier. */
    private boolean needsCoarseProxy() {
        return claim instanceof ProgrammedClaim || claim instanceof DoubleKnockOut;
    }

    private boolean isPastExtreme(Market market) {
        return claim instanceof ContinuousLookback option
                && option.isPassedBy(market.asset(option.underlying()).spot());
    }

    private boolean isPricedIn(Market market) {
        return direct != null && Objects.equals(direct.market, market);
    }

    /** {@code shared} gives a result from a solve that other trades share, if there is one. */
    private boolean priceDirectly(Market market, BooleanSupplier maySolve, Supplier<@Nullable Result> shared) {
        if (isPricedIn(market)) {
            return true;
        }
        if (!maySolve.getAsBoolean()) {
            return false;
        }
        Result result = shared.get();
        if (result == null) {
            result = position.valuer().value(claim, market.at(Years.later(market.now(), position.notBefore())));
        }
        direct = new Direct(market, result);
        usesTaylor = false;
        return true;
    }
}
