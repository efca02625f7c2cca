package dev.pawl.pricing.live;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.ForwardContract;
import dev.pawl.pricing.claim.Share;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Finds the tile that holds one claim at one spot and time. What it finds depends on nothing else. */
final class Surveyor {
    private static final double SHORTEST_SPAN = 0.25;

    private final SingleAssetClaim claim;
    private final Valuer valuer;
    private final Scene scene;
    private final Regime regime;
    private final Solves solves;
    private final Form form;
    private final double x;

    /** The claim's next date, or the end of the regime if that is sooner. */
    private final Instant date;

    /** Seconds until then. */
    private final double left;

    private record Node(String engine, Instant time, Solves.Problem problem) {}

    private record Trial(Fit fit, @Nullable Tile tile) {}

    Surveyor(SingleAssetClaim claim, Valuer valuer, Scene scene, Regime regime, Solves solves) {
        this.claim = claim;
        this.valuer = valuer;
        this.scene = scene;
        this.regime = regime;
        this.solves = solves;
        form = Form.of(claim);
        x = form.place(scene.logSpot);
        date = claim.nextDate().isBefore(regime.until) ? claim.nextDate() : regime.until;
        left = Scene.seconds(date) - scene.seconds;
    }

    /** Whether one slice could serve several spots. With no strike, a claim reads a smile at the spot. */
    static boolean isCacheable(SingleAssetClaim claim, Regime regime) {
        return !(claim instanceof Share || claim instanceof ForwardContract)
                && !(regime.hasSmile && claim.volStrike() == null);
    }

    /** Starts from a fixed bucket, and halves it towards the point until a fit passes its checks. */
    Tile tile() {
        Bucket bucket = Bucket.around(left, Scene.seconds(claim.horizon()) - Scene.seconds(date));
        if (bucket.far() <= Bucket.LAST_SECONDS) {
            return bare(bucket);
        }
        try {
            double deviation =
                    Bucket.deviation(claim, scene.market.at(end(bucket)).model(claim));
            if (!(deviation >= Bucket.LEAST_DEVIATION)) {
                return bare(bucket);
            }
            bucket = bucket.within(x, deviation);
            double centre = form.spotAt(bucket.centre());
            Grade grade = node(before(bucket.far()), centre).problem.grade();
            if (bucket.reachesDate()) {
                Tile upToDate = upToDate(bucket, centre, grade);
                if (upToDate != null) {
                    return upToDate;
                }
                bucket = bucket.octaveOf(left);
                if (bucket.reachesDate()) {
                    return bare(bucket);
                }
            }
            for (int cut = 0; cut < grade.firstCuts() && bucket.far() - bucket.near() > SHORTEST_SPAN; cut++) {
                bucket = (cut == 0 ? bucket.halfOfSpots(x) : bucket).halfOfTime(left);
            }
            for (int cut = 0; ; cut++) {
                Trial trial = trial(bucket, centre);
                if (trial.tile != null) {
                    return trial.tile;
                }
                boolean isTooWide = trial.fit == Fit.Miss.SPOT || trial.fit == Fit.Miss.KINK;
                if (cut == grade.mostCuts() || (!isTooWide && bucket.far() - bucket.near() <= SHORTEST_SPAN)) {
                    return bare(bucket);
                }
                bucket = isTooWide ? bucket.halfOfSpots(x) : bucket.halfOfTime(left);
            }
        } catch (RuntimeException e) {
            // Pricing afresh will either succeed or give the reason.
            return bare(bucket);
        }
    }

    /**
     * A tile that runs right up to the date, if the value is smooth that far: as before a fixing, or a barrier date with
     * the spot well clear. Without one, a claim is solved again each time that the wait for its date halves.
     */
    private @Nullable Tile upToDate(Bucket longest, double centre, Grade grade) {
        Bucket bucket = longest;
        try {
            for (int tries = 0; tries < grade.triesUpToDate() && bucket.reachesDate(); tries++) {
                Trial trial = trial(bucket, centre);
                if (trial.tile != null || trial.fit == Fit.Miss.KINK) {
                    return trial.tile;
                }
                bucket = bucket.halfOfTime(left);
            }
            return null;
        } catch (RuntimeException e) {
            // An engine may refuse a date that is seconds away, and yet serve the time before.
            return null;
        }
    }

    private Trial trial(Bucket bucket, double centre) {
        Node start = node(before(bucket.far()), centre);
        Node end = node(end(bucket), centre);
        Fit fit = solves.fit(
                form,
                new Solves.Region(
                        start.problem,
                        end.problem,
                        form.spotAt(bucket.low()),
                        form.spotAt(bucket.high()),
                        bucket.reachesDate()));
        return new Trial(
                fit,
                fit instanceof Patch patch && start.time.isBefore(end.time)
                        ? new Tile(
                                regime, form, date, bucket, new Tile.Cover(patch, start.engine, start.time, end.time))
                        : null);
    }

    private Tile bare(Bucket bucket) {
        return new Tile(regime, form, date, bucket, null);
    }

    private Instant end(Bucket bucket) {
        return before(Math.max(bucket.near(), Bucket.LAST_SECONDS));
    }

    /** A bucket that reaches back before the regime began is solved from its beginning. */
    private Instant before(double seconds) {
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
