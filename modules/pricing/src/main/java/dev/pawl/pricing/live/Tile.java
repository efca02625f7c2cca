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
    private final double logOrigin;
    private final double date;
    private final double low;
    private final double high;
    private final double near;
    private final double far;
    private final boolean hasEdge;

    private final @Nullable Patch patch;
    private final String engine;
    private final double middle;
    private final double perHalf;
    private final double start;
    private final double perSecond;
    private final double spotUnit;
    private final double perSpot;
    private final double valueUnit;

    /** A patch, and the times of the solves that it was made from. */
    record Cover(Patch patch, String engine, Instant start, Instant end) {}

    /** {@code date} is the one that the bucket counts down to. With no cover, its points are priced afresh. */
    Tile(Regime regime, Form form, Instant date, Bucket bucket, @Nullable Cover cover) {
        this.regime = regime;
        this.date = Scene.seconds(date);
        double origin = form.origin() * form.spotUnit();
        logOrigin = Math.log(origin);
        low = bucket.low();
        high = bucket.high();
        near = bucket.near();
        far = bucket.far();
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
        double left = date - scene.seconds;
        return x >= low && x < high && left > near && left <= far && regime == scene.regime;
    }

    /** Whether a point that it holds can be read from its patch. A spot right on a barrier is a case of its own. */
    boolean serves(Scene scene) {
        return patch != null && !(hasEdge && scene.logSpot == logOrigin);
    }

    void addTo(Tally tally, Scene scene, double units) {
        Objects.requireNonNull(patch)
                .addTo(tally, (scene.spot - middle) * perHalf, elapsed(scene), units * valueUnit, perSpot);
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
