package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.time.Moment;

/** Pays the square of the vanilla payoff. */
public record Power(String underlying, Right right, double strike, Moment expiry) implements SingleAssetProduct {
    public Power {
        Check.name(underlying, "underlying");
        Check.notNegative(strike, "strike");
    }

    @Override
    public Power after(ShareSplit split) {
        return new Power(underlying, right, split.level(strike), expiry);
    }

    @Override
    public double unitsAfter(ShareSplit split) {
        return split.ratio() * split.ratio();
    }
}
