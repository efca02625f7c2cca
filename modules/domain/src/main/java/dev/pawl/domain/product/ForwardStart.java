package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.time.Moment;
import org.jspecify.annotations.Nullable;

/**
 * A European option whose strike is set at {@code start} to {@code moneyness} times the spot.
 *
 * @param notional present, it pays this times the option on the return, not on one share
 */
public record ForwardStart(
        String underlying,
        Right right,
        Moment start,
        Moment expiry,
        @Default("1") double moneyness,
        @Nullable Double notional)
        implements SingleAssetProduct {
    public ForwardStart {
        Check.name(underlying, "underlying");
        Check.notNegative(moneyness, "moneyness");
        Check.positiveIfGiven(notional, "notional");
    }

    @Override
    public ForwardStart after(ShareSplit split) {
        return this;
    }

    @Override
    public double unitsAfter(ShareSplit split) {
        return notional == null ? split.ratio() : 1;
    }

    @Override
    public boolean isAdjustedByRatio() {
        return notional != null;
    }
}
