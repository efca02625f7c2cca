package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.time.Moment;

/** The right to buy or sell a European option for {@code strike} at {@code expiry}. */
public record Compound(String underlying, Right right, double strike, Moment expiry, Option option)
        implements SingleAssetProduct {
    /** The option that changes hands. */
    public record Option(Right right, double strike, Moment expiry) {
        public Option {
            Check.notNegative(strike, "strike");
        }
    }

    public Compound {
        Check.name(underlying, "underlying");
        Check.notNegative(strike, "strike");
    }

    @Override
    public Compound after(ShareSplit split) {
        return new Compound(
                underlying,
                right,
                split.perShare(strike),
                expiry,
                new Option(option.right, split.level(option.strike), option.expiry));
    }
}
