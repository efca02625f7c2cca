package dev.pawl.pricing.quadrature;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.model.Model;
import java.time.Instant;

/**
 * A {@link BackwardInduction} of the log spot, which pays the model's dividends as time passes. Events are given in
 * time order.
 */
final class SpotInduction {
    /** A spot that dividends leave below this share of today's is treated as this share. */
    private static final double FLOOR = 1e-7;

    private final Model model;
    private final BackwardInduction induction;
    private double time;
    private int paid;

    /** Starts now, from the spots that a slice to {@code horizon} must serve. */
    SpotInduction(Model model, QuadGrid grid, Instant horizon) {
        this(
                model,
                grid,
                0,
                IntegrationRange.around(Math.log(model.spot()), grid.widening() * QuadPlan.reach(model, horizon)));
    }

    /** Starts just after any dividend at {@code time}. */
    SpotInduction(Model model, QuadGrid grid, double time, IntegrationRange start) {
        this.model = model;
        this.time = time;
        induction = new BackwardInduction(grid, start);
        paid = model.dropsUpTo(time).size();
    }

    /** Adds an event that sees the spot after any dividend at its time. */
    SpotInduction at(double t, BackwardInduction.Event event) {
        advance(t, true).then(event);
        return this;
    }

    SpotInduction at(Instant date, BackwardInduction.Event event) {
        return at(model.years(date), event);
    }

    /** Adds the payoff of a call or put, as the last event. */
    SpotInduction expire(Right right, double strike, Instant expiry) {
        return at(expiry, (after, window) -> PiecewiseValue.vanilla(right, strike));
    }

    /** Moves on to {@code t}, paying the dividends on the way, and those at {@code t} itself if {@code exDividend}. */
    BackwardInduction advance(double t, boolean exDividend) {
        for (; paid < model.drops().size(); paid++) {
            Model.Drop drop = model.drops().get(paid);
            if (drop.time() > t || (drop.time() == t && !exDividend)) {
                break;
            }
            moveTo(drop.time());
            induction.pay(1 - drop.fraction(), drop.cash(), FLOOR * model.spot());
        }
        moveTo(t);
        return induction;
    }

    PiecewiseValue value() {
        return induction.value();
    }

    PiecewiseValue valueThroughout() {
        return induction.valueThroughout();
    }

    double work() {
        return induction.work();
    }

    /** The plan whose price is this induction's value. */
    QuadPlan plan() {
        return new QuadPlan(work(), () -> {
            PiecewiseValue value = value();
            return spot -> value.derivatives(Math.log(spot)).inSpot(spot);
        });
    }

    private void moveTo(double t) {
        induction.move(GaussianStep.of(model, time, t));
        time = t;
    }
}
