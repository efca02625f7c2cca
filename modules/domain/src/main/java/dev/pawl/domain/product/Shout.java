package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.time.Moment;

/** A European option whose holder may once lock in the intrinsic value as a floor, paid at expiry. */
public record Shout(String underlying, Right right, double strike, Moment expiry) implements SingleAssetProduct {
    public Shout {
        Check.name(underlying, "underlying");
        Check.notNegative(strike, "strike");
    }

    @Override
    public Shout after(ShareSplit split) {
        return new Shout(underlying, right, split.level(strike), expiry);
    }
}
