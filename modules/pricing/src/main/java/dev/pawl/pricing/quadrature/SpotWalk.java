package dev.pawl.pricing.quadrature;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.model.Model;
import java.time.Instant;

/** A {@link Walk} of the log spot, which pays the model's dividends as time passes. Events are given in time order. */
final class SpotWalk {
    /** A spot that dividends leave below this share of today's is treated as this share. */
    private static final double FLOOR = 1e-7;

    private final Model model;
    private final Walk walk;
    private double time;
    private int paid;

    /** Starts now, from the spots that a slice to {@code horizon} must serve. */
    SpotWalk(Model model, Grid grid, Instant horizon) {
        this(model, grid, 0, Window.around(Math.log(model.spot()), Plan.reach(model, horizon)));
    }

    /** Starts just after any dividend at {@code time}. */
    SpotWalk(Model model, Grid grid, double time, Window start) {
        this.model = model;
        this.time = time;
        walk = new Walk(grid, start);
        paid = model.dropsUpTo(time).size();
    }

    /** Adds an event that sees the spot after any dividend at its time. */
    SpotWalk at(double t, Walk.Event event) {
        advance(t, true).then(event);
        return this;
    }

    SpotWalk at(Instant date, Walk.Event event) {
        return at(model.years(date), event);
    }

    /** Adds the payoff of a call or put, which ends the walk. */
    SpotWalk expire(Right right, double strike, Instant expiry) {
        return at(expiry, (after, window) -> Piecewise.vanilla(right, strike));
    }

    /** Moves on to {@code t}, paying the dividends on the way, and those at {@code t} itself if {@code exDividend}. */
    Walk advance(double t, boolean exDividend) {
        for (; paid < model.drops().size(); paid++) {
            Model.Drop drop = model.drops().get(paid);
            if (drop.time() > t || (drop.time() == t && !exDividend)) {
                break;
            }
            moveTo(drop.time());
            walk.pay(1 - drop.fraction(), drop.cash(), FLOOR * model.spot());
        }
        moveTo(t);
        return walk;
    }

    Piecewise value() {
        return walk.value();
    }

    Piecewise valueThroughout() {
        return walk.valueThroughout();
    }

    double work() {
        return walk.work();
    }

    /** The plan whose price is this walk's value. */
    Plan plan() {
        return new Plan(work(), () -> {
            Piecewise value = value();
            return spot -> value.jet(Math.log(spot)).inSpot(spot);
        });
    }

    private void moveTo(double t) {
        walk.move(Move.of(model, time, t));
        time = t;
    }
}
