package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.time.Moment;

/** A double one-touch or no-touch: pays {@code amount} depending on whether any tick reaches either barrier before expiry. */
public record DoubleTouch(
        String underlying,
        double lower,
        double upper,
        Moment expiry,
        Touch.Pays pays,
        @Default("1") double amount) implements SingleAssetProduct {
    public DoubleTouch {
        Check.name(underlying, "underlying");
        Check.positive(lower, "lower");
        Check.positive(upper, "upper");
        Check.that(upper > lower, "upper", "must be above lower");
        Check.notNegative(amount, "amount");
    }

    @Override
    public DoubleTouch after(ShareSplit split) {
        return new DoubleTouch(underlying, split.level(lower), split.level(upper), expiry, pays, amount);
    }

    @Override
    public double unitsAfter(ShareSplit split) {
        return 1;
    }
}
