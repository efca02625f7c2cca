package dev.pawl.pricing.live;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.ForwardContract;
import dev.pawl.pricing.claim.Share;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tile that holds one claim at one spot and time. What it finds depends on nothing else.
 *
 * <p>It starts from a fixed bucket, and halves it towards the point until a fit passes its checks. Near a date it first
 * tries buckets that run right up to it, as one can before a fixing, or a barrier date with the spot well clear. Failing
 * that, the claim is solved again each time that the wait for its date halves.
 */
final class Surveyor {
    private static final double SHORTEST_SPAN = 0.25;

    /** A bucket so many times narrower than the one its grids were for lies beside some feature, and gets its own. */
    private static final int NARROWING = 8;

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

    private Bucket bucket;

    /** Absent until the search has begun. */
    private @Nullable Grade grade;

    /** The spot that solves are for, in the form's units. */
    private double centre;

    /** The width of the bucket that {@code centre} is the middle of. */
    private double centredWidth;

    private int misses;

    private record Node(String engine, Instant time, Solves.Problem problem) {}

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
        bucket = Bucket.around(left, Scene.seconds(claim.horizon()) - Scene.seconds(date));
    }

    /**
     * Whether one slice could serve this spot and its neighbours. With no strike, a claim reads a smile at the spot, and
     * past a lookback's extreme each spot is an extreme of its own.
     */
    static boolean isCacheable(SingleAssetClaim claim, Regime regime, double spot) {
        return !(claim instanceof Share || claim instanceof ForwardContract)
                && !(claim instanceof ContinuousLookback option
                        && option.follows().sign() * (spot - option.extreme()) > 0)
                && !(regime.hasSmile && claim.volStrike() == null);
    }

    boolean isFor(Scene other) {
        return scene.market.equals(other.market);
    }

    /** Takes the search on by at most one fit, and returns the tile if that ends it. */
    @Nullable
    Tile advance() {
        try {
            return grade == null ? begin() : attempt(grade);
        } catch (RuntimeException e) {
            // An engine may refuse a date that is seconds away, and yet serve the time before. Otherwise pricing afresh
            // will either succeed or give the reason.
            return grade != null && bucket.reachesDate() ? stopShort(grade) : bare();
        }
    }

    private @Nullable Tile begin() {
        if (bucket.far() <= Bucket.LAST_SECONDS) {
            return bare();
        }
        double deviation = Bucket.deviation(claim, scene.market.at(end()).model(claim));
        if (!(deviation >= Bucket.LEAST_DEVIATION)) {
            return bare();
        }
        bucket = bucket.within(x, deviation);
        recentre();
        Grade found = node(before(bucket.far())).problem.grade();
        grade = found;
        return bucket.reachesDate() && found.triesUpToDate() > 0 ? null : stopShort(found);
    }

    private @Nullable Tile attempt(Grade known) {
        Node start = node(before(bucket.far()));
        Node end = node(end());
        Fit fit = solves.fit(
                form,
                new Solves.Region(
                        start.problem,
                        end.problem,
                        form.spotAt(bucket.low()),
                        form.spotAt(bucket.high()),
                        bucket.reachesDate()));
        if (fit instanceof Patch patch && start.time.isBefore(end.time)) {
            return new Tile(regime, form, date, bucket, new Tile.Cover(patch, start.engine, start.time, end.time));
        }
        misses++;
        if (bucket.reachesDate()) {
            bucket = bucket.halfOfTime(left);
            boolean isHopeful = fit != Fit.Miss.KINK && misses < known.triesUpToDate() && bucket.reachesDate();
            return isHopeful ? null : stopShort(known);
        }
        boolean isTooWide = fit == Fit.Miss.SPOT || fit == Fit.Miss.KINK;
        if (misses > known.mostCuts() || (!isTooWide && isShortest())) {
            return bare();
        }
        bucket = isTooWide ? bucket.halfOfSpots(x) : bucket.halfOfTime(left);
        if (known.isLocal() && NARROWING * (bucket.high() - bucket.low()) == centredWidth) {
            recentre();
        }
        return null;
    }

    private void recentre() {
        centre = form.spotAt(bucket.centre());
        centredWidth = bucket.high() - bucket.low();
    }

    /** Goes on with buckets that end before the date. */
    private @Nullable Tile stopShort(Grade known) {
        misses = 0;
        bucket = bucket.reachesDate() ? bucket.octaveOf(left) : bucket;
        if (bucket.reachesDate()) {
            return bare();
        }
        for (int cut = 0; cut < known.firstCuts() && !isShortest(); cut++) {
            bucket = (cut == 0 ? bucket.halfOfSpots(x) : bucket).halfOfTime(left);
        }
        return null;
    }

    private boolean isShortest() {
        return bucket.far() - bucket.near() <= SHORTEST_SPAN;
    }

    private Tile bare() {
        return new Tile(regime, form, date, bucket, null);
    }

    private Instant end() {
        return before(Math.max(bucket.near(), Bucket.LAST_SECONDS));
    }

    /** A bucket that reaches back before the regime began is solved from its beginning. */
    private Instant before(double seconds) {
        return Years.later(regime.since, date.minusMillis(Math.round(seconds * 1e3)));
    }

    private Node node(Instant time) {
        Market market = scene.market.at(time).withSpot(claim.underlying(), centre * form.spotUnit());
        Method method = Method.of(claim, valuer, market);
        if (method == null) {
            throw new UnpriceableException("its engine has no slice to keep");
        }
        return new Node(method.engine(), time, method.problem(form, market.model(claim), centre));
    }
}
