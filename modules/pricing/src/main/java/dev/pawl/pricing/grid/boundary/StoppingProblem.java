package dev.pawl.pricing.grid.boundary;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Model;
import java.util.Optional;

/**
 * An American or a shout as an optimal stopping problem: a European option with a right to stop. While the spot S is in
 * the stopping region, that right earns {@code sign * (stockFlow * S - cashFlow)} a year: the yield less the rate for
 * an American, and for a shout the decay of the at-the-money option that it resets to (Dai, Kwok and Wu, 2004).
 *
 * @param yield the rate less the drift
 * @param future whether the drift stays at zero when the rate moves
 */
record StoppingProblem(boolean shout, int sign, double rate, double yield, double vol, double expiry, boolean future) {
    private static final double MIN_DEVIATION = 1e-6;

    /** A flow, and its derivatives in the vol and the rate. */
    record Flow(double value, double vega, double rho) {}

    static StoppingProblem of(boolean shout, Right right, Model model, double expiry) {
        double rate = model.shortRate();
        double yield = model.future() ? rate : model.yield();
        return new StoppingProblem(shout, right.sign(), rate, yield, model.vol(expiry), expiry, model.future());
    }

    /** Refuses a market that is not flat, and a problem with two boundaries. */
    Optional<String> refusal(Model model, double strike) {
        if (!model.isFlat(expiry)) {
            return Optional.of("needs a constant rate and vol, and no discrete dividend");
        }
        if (vol * Math.sqrt(expiry) < MIN_DEVIATION || strike <= 0) {
            return Optional.of("needs a vol and a strike above zero");
        }
        return shout || neverStops() || earned() >= 0
                ? Optional.empty()
                : Optional.of("these negative rates give two exercise boundaries");
    }

    /** The drift or the rate, whichever is greater, in standard deviations to expiry. */
    double driftInDeviations() {
        return Math.max(Math.abs(drift()), Math.abs(rate)) * Math.sqrt(expiry) / vol;
    }

    double drift() {
        return rate - yield;
    }

    double yieldRho() {
        return future ? 1 : 0;
    }

    double cashFlow() {
        return shout ? 0 : rate;
    }

    double cashFlowRho() {
        return shout ? 0 : 1;
    }

    Flow stockFlow(double left) {
        if (!shout) {
            return new Flow(yield, 0, yieldRho());
        }
        double root = Math.sqrt(left);
        double drift = drift();
        double d = (drift / vol - vol / 2) * root;
        double density = Normal.pdf(d);
        double chance = Normal.cdf(-sign * d);
        double scale = sign * Math.exp(-rate * left);
        double value = scale * (vol * density / (2 * root) - sign * drift * chance);
        double byD = scale * density * (drift - vol * d / (2 * root));
        double byDrift = byD * root / vol - scale * sign * chance;
        return new Flow(
                value,
                scale * density / (2 * root) - byD * root * (drift / (vol * vol) + 0.5),
                (1 - yieldRho()) * byDrift - left * value);
    }

    /** What exercise earns: the rate for a put, the yield for a call. */
    double earned() {
        return sign < 0 ? rate : yield;
    }

    /** What exercise gives up. */
    double forgone() {
        return sign < 0 ? yield : rate;
    }

    boolean neverStops() {
        return !shout && earned() <= 0 && forgone() >= earned();
    }

    /** The log of the boundary at expiry. */
    double logLimit() {
        return !shout && forgone() > earned() ? Math.log(rate / yield) : 0;
    }

    double logLimitRho() {
        return logLimit() == 0 ? 0 : 1 / rate;
    }

    /** A guess at the boundary's distance from its limit, in standard deviations of the time left. */
    double guess(double left) {
        double deviation = vol * Math.sqrt(left);
        if (shout) {
            return 0.73 / (1 + Math.max(-sign * drift() * left / deviation, 0));
        }
        // The short-expiry asymptotes, bent towards the perpetual boundary.
        double pull = Math.max(earned() - forgone(), 0) + earned() * deviation;
        double fromStrike = Math.sqrt(Math.log(2 + deviation * deviation / (8 * Math.PI * pull * pull * left * left)));
        double near = Math.max(0.64, fromStrike - Math.abs(logLimit()) / deviation);
        double tilt = (earned() - forgone()) / (vol * vol) - 0.5;
        double power = tilt + Math.sqrt(tilt * tilt + 2 * earned() / (vol * vol));
        double far = (Math.log1p(1 / power) - Math.abs(logLimit())) / deviation;
        return 1 / Math.sqrt(1 / (near * near) + 1 / (far * far));
    }

    /** The European option alone. */
    PriceAndGreeks european(double spot, double left) {
        double root = Math.sqrt(left);
        double deviation = vol * root;
        double d = (Math.log(spot) + drift() * left) / deviation + deviation / 2;
        double carry = Math.exp(-yield * left);
        double delta = sign * carry * Normal.cdf(sign * d);
        double owed = sign * Math.exp(-rate * left) * Normal.cdf(sign * (d - deviation));
        double density = carry * Normal.pdf(d);
        double price = spot * delta - owed;
        double gamma = density / (spot * deviation);
        return new PriceAndGreeks(
                price,
                delta,
                gamma,
                spot * density * root,
                theta(spot, price, delta, gamma),
                left * (owed - yieldRho() * spot * delta));
    }

    /** What stopping is worth. */
    PriceAndGreeks reward(double spot, double left) {
        double intrinsic = sign * (spot - 1);
        if (!shout) {
            return new PriceAndGreeks(intrinsic, sign, 0, 0, 0, 0);
        }
        PriceAndGreeks reset = european(1, left);
        double discount = Math.exp(-rate * left);
        return new PriceAndGreeks(
                discount * intrinsic + spot * reset.price(),
                discount * sign + reset.price(),
                0,
                spot * reset.vega(),
                rate * discount * intrinsic + spot * reset.theta(),
                spot * reset.rho() - left * discount * intrinsic);
    }

    double theta(double spot, double price, double delta, double gamma) {
        return rate * price - drift() * spot * delta - 0.5 * vol * vol * spot * spot * gamma;
    }
}
