package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.time.Moment;

/** Pays the spot less the strike at expiry. */
public record Forward(String underlying, double strike, Moment expiry) implements SingleAssetProduct {
    public Forward {
        Check.name(underlying, "underlying");
        Check.notNegative(strike, "strike");
    }

    @Override
    public Forward after(ShareSplit split) {
        return new Forward(underlying, split.level(strike), expiry);
    }
}
