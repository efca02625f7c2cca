package dev.pawl.pricing.live;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A bucket as one trade sees it: a proxy with the trade's own scale, or the lack of one. Immutable. */
final class ProxyCell {
    private final Regime regime;
    final double logOrigin;
    final double low;
    final double high;
    final double from;
    final double until;
    final boolean hasEdge;

    /** Whether it has no proxy because the engine gives no slices to fit one to. */
    final boolean lacksSlices;

    final @Nullable ChebyshevProxy proxy;
    private final String engine;
    final double middle;
    final double perHalf;
    final double start;
    final double perSecond;
    private final double spotUnit;
    final double perSpot;
    final double valueUnit;

    /** A proxy, and the times of the solves that it was made from. */
    record Cover(ChebyshevProxy proxy, String engine, Instant start, Instant end) {}

    /** {@code date} is the one that the bucket counts down to. With no cover, its points are priced afresh. */
    ProxyCell(
            Regime regime,
            NormalisedClaim normalised,
            Instant date,
            Bucket bucket,
            @Nullable Cover cover,
            boolean lacksSlices) {
        this.lacksSlices = lacksSlices;
        this.regime = regime;
        double origin = normalised.origin() * normalised.spotUnit();
        logOrigin = Math.log(origin);
        low = bucket.low();
        high = bucket.high();
        from = UnderlyingSnapshot.seconds(date) - bucket.far();
        until = UnderlyingSnapshot.seconds(date) - bucket.near();
        hasEdge = normalised.edge() != null;
        spotUnit = normalised.spotUnit();
        perSpot = 1 / spotUnit;
        valueUnit = normalised.valueUnit();
        middle = origin * (Math.exp(high) + Math.exp(low)) / 2;
        perHalf = 2 / (origin * (Math.exp(high) - Math.exp(low)));
        proxy = cover == null ? null : cover.proxy;
        engine = cover == null ? "" : cover.engine;
        start = cover == null ? 0 : UnderlyingSnapshot.seconds(cover.start);
        perSecond = cover == null ? 0 : 1 / (UnderlyingSnapshot.seconds(cover.end) - start);
    }

    boolean holds(UnderlyingSnapshot snapshot) {
        double x = snapshot.logSpot - logOrigin;
        return x >= low
                && x < high
                && snapshot.seconds >= from
                && snapshot.seconds < until
                && regime == snapshot.regime;
    }

    /** Whether a point that it holds can be read from its proxy. A spot right on a barrier is a case of its own. */
    boolean serves(UnderlyingSnapshot snapshot) {
        return proxy != null && !(hasEdge && snapshot.logSpot == logOrigin);
    }

    void addTo(MeasuresSum sum, UnderlyingSnapshot snapshot, double units) {
        ChebyshevProxy.addTo(
                sum,
                Objects.requireNonNull(proxy).coefficients,
                (snapshot.spot - middle) * perHalf,
                elapsed(snapshot),
                units * valueUnit,
                perSpot);
    }

    Result.Priced result(UnderlyingSnapshot snapshot, String symbol) {
        ChebyshevProxy read = Objects.requireNonNull(proxy);
        MeasuresSum one = new MeasuresSum();
        addTo(one, snapshot, 1);
        Boundary boundary = NormalisedClaim.scaled(read.boundary(elapsed(snapshot)), spotUnit);
        return new Result.Priced(
                engine,
                new Estimate(one.price, read.error() * valueUnit, one.total().greeks(symbol), boundary));
    }

    private double elapsed(UnderlyingSnapshot snapshot) {
        return (snapshot.seconds - start) * perSecond;
    }
}
