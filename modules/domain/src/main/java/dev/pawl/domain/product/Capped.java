package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.time.Moment;

/** A European option that is exercised for the distance from strike to cap as soon as the spot reaches the cap. */
public record Capped(String underlying, Right right, double strike, double cap, Moment expiry)
        implements SingleAssetProduct {
    public Capped {
        Check.name(underlying, "underlying");
        Check.notNegative(strike, "strike");
        Check.positive(cap, "cap");
        Check.that(right.intrinsic(cap, strike) > 0, "cap", "must be above a call's strike, or below a put's");
    }

    @Override
    public Capped after(ShareSplit split) {
        return new Capped(underlying, right, split.level(strike), split.level(cap), expiry);
    }
}
