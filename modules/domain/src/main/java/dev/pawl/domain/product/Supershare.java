package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.time.Moment;

/** Pays the spot over {@code lower} if it ends between {@code lower} and {@code upper}, both included. */
public record Supershare(String underlying, double lower, double upper, Moment expiry) implements SingleAssetProduct {
    public Supershare {
        Check.name(underlying, "underlying");
        Check.positive(lower, "lower");
        Check.positive(upper, "upper");
        Check.that(upper >= lower, "upper", "must not be below lower");
    }

    @Override
    public Supershare after(ShareSplit split) {
        return new Supershare(underlying, split.level(lower), split.level(upper), expiry);
    }

    @Override
    public double unitsAfter(ShareSplit split) {
        return 1;
    }
}
