package dev.pawl.pricing.quadrature;

import dev.pawl.pricing.engine.Profile;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.function.Supplier;

/**
 * A valuation that is laid out but not yet run, so that its cost can be judged first.
 *
 * @param work about how many products of a node and a density it takes
 */
record Plan(double work, Supplier<Profile> solver) {
    /** How far from the model's spot, in log terms, a solve holds its accuracy. */
    static double reach(Model model, Instant horizon) {
        return 0.6 * Math.sqrt(model.variance(model.years(horizon))) + 1e-12;
    }

    /** The plan whose price is {@code constant + shares * spot}. */
    static Plan linear(double constant, double shares) {
        return new Plan(0, () -> spot -> new Profile.Point(constant + shares * spot, shares, 0));
    }

    /** The plan whose price is this one's plus {@code factor} times another's. */
    Plan plus(double factor, Plan other) {
        return new Plan(work + other.work, () -> {
            Profile mine = solve();
            Profile theirs = other.solve();
            return spot -> sum(mine.at(spot), factor, theirs.at(spot));
        });
    }

    /** The plan whose price is this one's, plus {@code factor} times its lead over a rougher one's. */
    Plan extrapolated(double factor, Plan rougher) {
        return new Plan(work + rougher.work, () -> {
            Profile fine = solve();
            Profile rough = rougher.solve();
            return spot -> {
                Profile.Point point = fine.at(spot);
                return sum(point, factor, sum(point, -1, rough.at(spot)));
            };
        });
    }

    Profile solve() {
        return solver.get();
    }

    static Profile.Point sum(Profile.Point one, double factor, Profile.Point other) {
        return new Profile.Point(
                one.price() + factor * other.price(),
                one.delta() + factor * other.delta(),
                one.gamma() + factor * other.gamma());
    }
}
