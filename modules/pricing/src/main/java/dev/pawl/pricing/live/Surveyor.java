package dev.pawl.pricing.live;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.ForwardContract;
import dev.pawl.pricing.claim.Share;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.Measures;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Finds the tile that holds one claim at one spot and time. What it finds depends on nothing else. */
final class Surveyor {
    /** The last seconds before a date are priced afresh. */
    private static final double LAST_SECONDS = 4;

    private static final double SHORTEST_SPAN = 0.25;
    private static final double LEAST_DEVIATION = 1e-5;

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
        x = scene.logSpot - Math.log(form.origin() * form.spotUnit());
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
            double deviation = deviation(scene.market.at(before(date, bucket.near())));
            if (!(deviation >= LEAST_DEVIATION)) {
                return new Tile(regime, form, date, bucket, null);
            }
            bucket = bucket.within(x, deviation);
            double centre = spotAt(bucket.centre());
            Node first = node(before(date, bucket.far()), centre);
            Grade grade = first.problem.grade();
            for (int cut = 0; cut < grade.firstCuts() && bucket.far() - bucket.near() > SHORTEST_SPAN; cut++) {
                bucket = (cut == 0 ? bucket.halfOfSpots(x) : bucket).halfOfTime(left);
            }
            for (int cut = 0; ; cut++) {
                Node start = node(before(date, bucket.far()), centre);
                Node end = node(before(date, bucket.near()), centre);
                Fit fit = solves.fit(form, start.problem, end.problem, spotAt(bucket.low()), spotAt(bucket.high()));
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

    /** Whether the market is so young that the claim's engine should price it directly. */
    boolean isYoung() {
        try {
            Grade grade = Grade.of(valuer.choose(claim, scene.market), claim, scene.market);
            return grade == null || scene.age <= grade.youth();
        } catch (RuntimeException e) {
            return true;
        }
    }

    /** The result from a slice at this very time, which other trades may share. Absent if there is no such slice. */
    @Nullable
    Result fromSharedSlice() {
        try {
            double deviation = deviation(scene.market);
            if (!form.isShared() || !(deviation >= LEAST_DEVIATION)) {
                return null;
            }
            Node node = node(
                    scene.market,
                    spotAt(new Bucket(0, 0, 0, 0).within(x, deviation).centre()));
            if (!node.problem.grade().shares()) {
                return null;
            }
            Solves.Solved solved = solves.solve(node.problem);
            double spot = scene.spot / form.spotUnit();
            Measures measures = form.restore(solved.at(spot));
            Estimate estimate = new Estimate(
                    measures.price(),
                    solved.error(spot) * form.valueUnit(),
                    measures.greeks(claim.underlying()),
                    Form.scaled(solved.boundary(), form.spotUnit()));
            return Double.isFinite(estimate.price() + estimate.error())
                            && estimate.greeks().isFinite()
                    ? new Result.Priced(node.engine, estimate)
                    : null;
        } catch (RuntimeException e) {
            return null;
        }
    }

    private double deviation(Market market) {
        Model model = market.model(claim);
        return Math.sqrt(model.variance(model.years(claim.horizon())));
    }

    /** In the form's units. */
    private double spotAt(double logOverOrigin) {
        return form.origin() * Math.exp(logOverOrigin);
    }

    /** A bucket that reaches back before the regime began is solved from its beginning. */
    private Instant before(Instant date, double seconds) {
        return Years.later(regime.since, date.minusMillis(Math.round(seconds * 1e3)));
    }

    private Node node(Instant time, double spot) {
        return node(scene.market.at(time).withSpot(claim.underlying(), spot * form.spotUnit()), spot);
    }

    @SuppressWarnings("unchecked") // a claim's pricer accepts every claim of its class
    private Node node(Market market, double spot) {
        Valuer.Choice choice = valuer.choose(claim, market);
        Grade grade = Grade.of(choice, claim, market);
        Pricer<?> pricer = choice.pricer();
        if (grade == null || !(pricer instanceof OneFactorPricer<?> oneFactor)) {
            throw new UnpriceableException(choice.engine() + ": has no slice to keep");
        }
        Model model = form.model(market.model(claim), spot);
        return new Node(
                choice.engine(),
                market.now(),
                new Solves.Problem((OneFactorPricer<SingleAssetClaim>) oneFactor, form.claim(), model, grade));
    }
}
