package dev.pawl.pricing.live;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A bucket as one trade sees it: a patch with the trade's own scale, or the lack of one. Immutable. */
final class Tile {
    private final Regime regime;
    final double logOrigin;
    final double low;
    final double high;
    final double from;
    final double until;
    final boolean hasEdge;

    final @Nullable Patch patch;
    private final String engine;
    final double middle;
    final double perHalf;
    final double start;
    final double perSecond;
    private final double spotUnit;
    final double perSpot;
    final double valueUnit;

    /** A patch, and the times of the solves that it was made from. */
    record Cover(Patch patch, String engine, Instant start, Instant end) {}

    /** {@code date} is the one that the bucket counts down to. With no cover, its points are priced afresh. */
    Tile(Regime regime, Form form, Instant date, Bucket bucket, @Nullable Cover cover) {
        this.regime = regime;
        double origin = form.origin() * form.spotUnit();
        logOrigin = Math.log(origin);
        low = bucket.low();
        high = bucket.high();
        from = Scene.seconds(date) - bucket.far();
        until = Scene.seconds(date) - bucket.near();
        hasEdge = form.edge() != null;
        spotUnit = form.spotUnit();
        perSpot = 1 / spotUnit;
        valueUnit = form.valueUnit();
        middle = origin * (Math.exp(high) + Math.exp(low)) / 2;
        perHalf = 2 / (origin * (Math.exp(high) - Math.exp(low)));
        patch = cover == null ? null : cover.patch;
        engine = cover == null ? "" : cover.engine;
        start = cover == null ? 0 : Scene.seconds(cover.start);
        perSecond = cover == null ? 0 : 1 / (Scene.seconds(cover.end) - start);
    }

    boolean holds(Scene scene) {
        double x = scene.logSpot - logOrigin;
        return x >= low && x < high && scene.seconds >= from && scene.seconds < until && regime == scene.regime;
    }

    /** Whether a point that it holds can be read from its patch. A spot right on a barrier is a case of its own. */
    boolean serves(Scene scene) {
        return patch != null && !(hasEdge && scene.logSpot == logOrigin);
    }

    void addTo(Tally tally, Scene scene, double units) {
        Patch.addTo(
                tally,
                Objects.requireNonNull(patch).coefficients,
                (scene.spot - middle) * perHalf,
                elapsed(scene),
                units * valueUnit,
                perSpot);
    }

    Result.Priced result(Scene scene, String symbol) {
        Patch read = Objects.requireNonNull(patch);
        Tally one = new Tally();
        addTo(one, scene, 1);
        Boundary boundary = Form.scaled(read.boundary(elapsed(scene)), spotUnit);
        return new Result.Priced(
                engine,
                new Estimate(one.price, read.error() * valueUnit, one.total().greeks(symbol), boundary));
    }

    private double elapsed(Scene scene) {
        return (scene.seconds - start) * perSecond;
    }
}
