package dev.pawl.pricing.live;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.ForwardContract;
import dev.pawl.pricing.claim.Share;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;

/** Finds the tile that holds one claim at one spot and time. What it finds depends on nothing else. */
final class Surveyor {
    /** The last seconds before a date are priced afresh. */
    private static final double LAST_SECONDS = 4;

    private static final double SHORTEST_SPAN = 0.25;

    private final SingleAssetClaim claim;
    private final Valuer valuer;
    private final Scene scene;
    private final Regime regime;
    private final Solves solves;
    private final Form form;
    private final double x;

    private record Node(String engine, Instant time, Solves.Problem problem) {}

    Surveyor(SingleAssetClaim claim, Valuer valuer, Scene scene, Regime regime, Solves solves) {
        this.claim = claim;
        this.valuer = valuer;
        this.scene = scene;
        this.regime = regime;
        this.solves = solves;
        form = Form.of(claim);
        x = form.place(scene.logSpot);
    }

    /** Whether one slice could serve several spots. With no strike, a claim reads a smile at the spot. */
    static boolean isCacheable(SingleAssetClaim claim, Regime regime) {
        return !(claim instanceof Share || claim instanceof ForwardContract)
                && !(regime.hasSmile && claim.volStrike() == null);
    }

    /** Starts from a fixed bucket, and halves it towards the point until a fit passes its checks. */
    Tile tile() {
        Instant date = claim.nextDate().isBefore(regime.until) ? claim.nextDate() : regime.until;
        double left = Scene.seconds(date) - scene.seconds;
        if (left <= LAST_SECONDS) {
            double all = Double.POSITIVE_INFINITY;
            return new Tile(regime, form, date, new Bucket(-all, all, -all, LAST_SECONDS), null);
        }
        Bucket bucket = Bucket.around(left, Scene.seconds(claim.horizon()) - Scene.seconds(date));
        try {
            double deviation = Bucket.deviation(
                    claim, scene.market.at(before(date, bucket.near())).model(claim));
            if (!(deviation >= Bucket.LEAST_DEVIATION)) {
                return new Tile(regime, form, date, bucket, null);
            }
            bucket = bucket.within(x, deviation);
            double centre = form.spotAt(bucket.centre());
            Node first = node(before(date, bucket.far()), centre);
            Grade grade = first.problem.grade();
            for (int cut = 0; cut < grade.firstCuts() && bucket.far() - bucket.near() > SHORTEST_SPAN; cut++) {
                bucket = (cut == 0 ? bucket.halfOfSpots(x) : bucket).halfOfTime(left);
            }
            for (int cut = 0; ; cut++) {
                Node start = node(before(date, bucket.far()), centre);
                Node end = node(before(date, bucket.near()), centre);
                Fit fit = solves.fit(
                        form, start.problem, end.problem, form.spotAt(bucket.low()), form.spotAt(bucket.high()));
                if (fit instanceof Patch patch && start.time.isBefore(end.time)) {
                    return new Tile(
                            regime, form, date, bucket, new Tile.Cover(patch, start.engine, start.time, end.time));
                }
                if (cut == grade.mostCuts()
                        || (fit != Fit.Miss.SPOT && bucket.far() - bucket.near() <= SHORTEST_SPAN)) {
                    return new Tile(regime, form, date, bucket, null);
                }
                bucket = fit == Fit.Miss.SPOT ? bucket.halfOfSpots(x) : bucket.halfOfTime(left);
            }
        } catch (RuntimeException e) {
            // Pricing afresh will either succeed or give the reason.
            return new Tile(regime, form, date, bucket, null);
        }
    }

    /** A bucket that reaches back before the regime began is solved from its beginning. */
    private Instant before(Instant date, double seconds) {
        return Years.later(regime.since, date.minusMillis(Math.round(seconds * 1e3)));
    }

    private Node node(Instant time, double spot) {
        Market market = scene.market.at(time).withSpot(claim.underlying(), spot * form.spotUnit());
        Method method = Method.of(claim, valuer, market);
        if (method == null) {
            throw new UnpriceableException("its engine has no slice to keep");
        }
        return new Node(method.engine(), time, method.problem(form, market.model(claim), spot));
    }
}
