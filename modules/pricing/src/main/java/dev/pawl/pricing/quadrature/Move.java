package dev.pawl.pricing.quadrature;

import dev.pawl.pricing.model.Model;

/** A normal step of the log state, and the factor that discounts across it. */
record Move(double drift, double variance, double discount) {
    static final Move NONE = new Move(0, 0, 1);

    /** That of the log spot between two times, leaving out discrete dividends. */
    static Move of(Model model, double from, double to) {
        double variance = model.variance(from, to);
        return new Move(
                model.growth(to) - model.growth(from) - variance / 2,
                variance,
                Math.exp(model.accrued(from) - model.accrued(to)));
    }

    Move then(Move next) {
        return new Move(drift + next.drift, variance + next.variance, discount * next.discount);
    }

    double deviation() {
        return Math.sqrt(variance);
    }

    /** Whether it is too narrow for its randomness to reach a price. */
    boolean isCertain() {
        return variance < 1e-15;
    }
}
