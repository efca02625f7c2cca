package dev.pawl.pricing.engine;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A claim's Greeks by pricing it in bumped models, for dynamics that are fitted again after each bump. Steps are powers
 * of two, so that claims on one underlying share their bumped fits.
 */
public final class StickyStrikeGreeks {
    /** The spot's step in standard deviations, and at most in log: a wider one would distort the shortest smiles. */
    private static final double SPOT_SHARE = 1.0 / 12;

    private static final double MAX_SPOT_STEP = 1.0 / 128;
    private static final double VOL_SHARE = 1.0 / 128;
    private static final double RATE_STEP = 1.0 / 4096;
    private static final double MAX_SECONDS = 4_096;

    private StickyStrikeGreeks() {}

    /** How the bumps are taken. */
    public enum Differences {
        /** Narrow and central, for an exact formula. */
        FINE,
        CENTRAL,
        /** Vega and rho from one bump each. */
        ONE_SIDED
    }

    /** {@code pricer} must be smooth in the model. */
    public static PriceAndGreeks of(
            SingleAssetClaim claim, Model model, Differences differences, ToDoubleFunction<Model> pricer) {
        double narrowing = differences == Differences.FINE ? 1.0 / 16 : 1;
        double horizon = model.years(claim.horizon());
        double spot = model.spot();
        double price = pricer.applyAsDouble(model);
        double one = firstBump(claim, model, narrowing);
        double other = Math.abs(one) < bump(claim, model, narrowing) ? 2 * one : -one;
        double first = (pricer.applyAsDouble(model.withSpot(spot + one)) - price) / one;
        double gamma =
                2 * (first - (pricer.applyAsDouble(model.withSpot(spot + other)) - price) / other) / (one - other);
        boolean isCentral = differences != Differences.ONE_SIDED;
        Instant later = later(model, claim.nextDate(), narrowing * horizon / 256);
        return new PriceAndGreeks(
                price,
                first - gamma * one / 2,
                gamma,
                slope(
                        price,
                        narrowing * powerOfTwoUpTo(VOL_SHARE * Math.max(model.vol(horizon), 1e-4)),
                        isCentral,
                        shift -> pricer.applyAsDouble(model.shiftVol(shift))),
                later.equals(model.now()) ? 0 : (pricer.applyAsDouble(model.at(later)) - price) / model.years(later),
                slope(price, narrowing * RATE_STEP, isCentral, shift -> pricer.applyAsDouble(model.shiftRate(shift))));
    }

    /** One-sided differences. With {@code nearby} it takes two prices, and its Greeks other than delta are those given. */
    public static PriceAndGreeks coarse(
            SingleAssetClaim claim, Model model, @Nullable PriceAndGreeks nearby, ToDoubleFunction<Model> pricer) {
        if (nearby == null) {
            return of(claim, model, Differences.ONE_SIDED, pricer);
        }
        double price = pricer.applyAsDouble(model);
        double bump = firstBump(claim, model, 1);
        double slope = (pricer.applyAsDouble(model.withSpot(model.spot() + bump)) - price) / bump;
        return new PriceAndGreeks(
                price, slope - nearby.gamma() * bump / 2, nearby.gamma(), nearby.vega(), nearby.theta(), nearby.rho());
    }

    /** As a share of the spot, at most {@code wanted}. */
    public static double spotStep(double wanted) {
        return Math.min(powerOfTwoUpTo(Math.max(wanted, 1e-6)), MAX_SPOT_STEP);
    }

    /** The time for theta's bump: at most so many years on, and short of any date at which something jumps. */
    public static Instant later(Model model, Instant nextDate, double most) {
        double room = model.years(nextDate);
        for (double knot : model.knots(room)) {
            room = Math.min(room, knot);
        }
        room = model.drops().isEmpty()
                ? room
                : Math.min(room, model.drops().get(0).time());
        double seconds = powerOfTwoUpTo(Math.min(Math.min(room / 4, most) * Years.SECONDS, MAX_SECONDS));
        return model.now().plusNanos((long) (seconds * 1e9));
    }

    public static double powerOfTwoUpTo(double value) {
        return Math.scalb(1.0, Math.getExponent(value));
    }

    private static double bump(SingleAssetClaim claim, Model model, double narrowing) {
        return model.spot()
                * narrowing
                * spotStep(SPOT_SHARE * Math.sqrt(model.variance(model.years(claim.horizon()))));
    }

    /** Beside a kink it leads away. A one-sided gamma is that of the middle point, so the points then stay close. */
    private static double firstBump(SingleAssetClaim claim, Model model, double narrowing) {
        double step = bump(claim, model, narrowing);
        Double kink = claim.kinkNear(model.spot());
        return kink != null && Math.abs(model.spot() - kink) < step
                ? Math.copySign(step / 4, model.spot() - kink)
                : step;
    }

    private static double slope(double price, double step, boolean isCentral, DoubleUnaryOperator shifted) {
        return isCentral
                ? (shifted.applyAsDouble(step) - shifted.applyAsDouble(-step)) / (2 * step)
                : (shifted.applyAsDouble(step) - price) / step;
    }
}
