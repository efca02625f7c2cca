package dev.pawl.pricing.live;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.Measures;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import org.jspecify.annotations.Nullable;

/** The engine that a claim goes to in one market, where that engine's slices may be kept. */
record Method(String engine, OneFactorPricer<SingleAssetClaim> pricer, Grade grade) {
    /**
     * None for an engine that has no grade, has settings of its own or would miss the tolerances: its error may jump
     * from one solve to the next, so only a fresh solve gives the number that its user asked for.
     */
    @SuppressWarnings("unchecked") // a claim's pricer accepts every claim of its class
    static @Nullable Method of(SingleAssetClaim claim, Valuer valuer, Market market) {
        try {
            Valuer.Choice choice = valuer.choose(claim, market);
            Grade grade = Grade.of(choice.engine());
            Pricer<?> pricer = choice.pricer();
            if (grade == null || !(pricer instanceof OneFactorPricer<?> oneFactor)) {
                return null;
            }
            // The default choice has been through this check already.
            boolean isAccurate = valuer.equals(Valuer.best()) || choice.pricer().meetsTolerances(claim, market);
            return isAccurate
                    ? new Method(choice.engine(), (OneFactorPricer<SingleAssetClaim>) oneFactor, grade)
                    : null;
        } catch (RuntimeException e) {
            // Pricing afresh will give the reason.
            return null;
        }
    }

    /** {@code actual} is the trade's own model, and {@code spot} the one to solve for, in the form's units. */
    Solves.Problem problem(Form form, Model actual, double spot) {
        return new Solves.Problem(pricer, form.claim(), form.model(actual, spot), grade);
    }

    /** The result from a slice at the scene's very time, which other trades may share. Absent if there is none. */
    @Nullable
    Result fromSharedSlice(SingleAssetClaim claim, Scene scene, Solves solves) {
        Form form = Form.of(claim);
        if (!grade.shares() || !form.isShared()) {
            return null;
        }
        try {
            Model model = scene.market.model(claim);
            double deviation = Bucket.deviation(claim, model);
            if (!(deviation >= Bucket.LEAST_DEVIATION)) {
                return null;
            }
            double centre = new Bucket(0, 0, 0, 0)
                    .within(form.place(scene.logSpot), deviation)
                    .centre();
            Solves.Solved solved = solves.solve(problem(form, model, form.spotAt(centre)));
            double spot = scene.spot / form.spotUnit();
            Measures measures = form.restore(solved.at(spot));
            double error = solved.error(spot) * form.valueUnit();
            double all = measures.price()
                    + measures.delta()
                    + measures.gamma()
                    + measures.vega()
                    + measures.theta()
                    + measures.rho();
            return Double.isFinite(all + error)
                    ? new Result.Priced(
                            engine,
                            new Estimate(
                                    measures.price(),
                                    error,
                                    measures.greeks(claim.underlying()),
                                    Form.scaled(solved.boundary(), form.spotUnit())))
                    : null;
        } catch (RuntimeException e) {
            return null;
        }
    }
}
