package dev.pawl.pricing.claim;

import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Right;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Pays at expiry unless the spot, monitored continuously, reaches either barrier first. A spot at or beyond one is valued as a hit now. Double knock-ins and touches are sums of this with a European or cash.
 *
 * @param right present, it pays that option at expiry
 * @param atExpiry cash that it pays at expiry as well
 * @param atHit what it pays at a hit
 */
public record DoubleKnockOut(
        String underlying,
        double lower,
        double upper,
        Instant expiry,
        @Nullable Right right,
        double strike,
        double atExpiry,
        double atHit)
        implements SingleAssetClaim {
    /** What it pays at expiry if there was no hit. */
    public double pays(double spot) {
        return atExpiry + (right == null ? 0 : right.intrinsic(spot, strike));
    }

    public boolean isHitBy(double spot) {
        return spot <= lower || spot >= upper;
    }

    @Override
    public @Nullable Double volStrike() {
        return right == null ? null : Double.valueOf(strike);
    }

    @Override
    public Instant nextDate() {
        return expiry;
    }

    @Override
    public Instant horizon() {
        return expiry;
    }

    @Override
    public boolean paysCash() {
        return right == null;
    }

    @Override
    public boolean canBeNegative() {
        return atExpiry < 0;
    }

    @Override
    public boolean isMonitoredContinuously() {
        return true;
    }

    @Override
    public DateKind nextDateKind() {
        return DateKind.EXPIRY;
    }

    @Override
    public List<OpenBarrier> openBarriers() {
        return List.of(
                new OpenBarrier(underlying, Direction.DOWN, lower, true, expiry),
                new OpenBarrier(underlying, Direction.UP, upper, true, expiry));
    }

    @Override
    public Double kinkNear(double spot) {
        return spot * spot < lower * upper ? lower : upper;
    }
}
