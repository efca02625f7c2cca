package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.time.Schedule;
import org.jspecify.annotations.Nullable;

/**
 * Pays realised variance against the square of {@code strike}, at the last fixing.
 *
 * @param strike a vol, as a decimal
 * @param fixingDates the first is the base of the first return
 * @param vegaNotional the gain for one vol point, near the strike
 * @param annualisation returns in a year
 * @param cap the most that realised vol counts for, as a multiple of the strike
 * @param dividendAdjusted whether the drop on an ex-date is taken out of that period's return
 */
public record VarianceSwap(
        String underlying,
        double strike,
        Schedule fixingDates,
        double vegaNotional,
        @Default("252") double annualisation,
        @Nullable Double cap,
        boolean dividendAdjusted)
        implements SingleAssetProduct {
    public VarianceSwap {
        Check.name(underlying, "underlying");
        Check.positive(strike, "strike");
        Check.vol(strike, "strike");
        Check.positive(vegaNotional, "vegaNotional");
        Check.positive(annualisation, "annualisation");
        Check.positiveIfGiven(cap, "cap");
    }

    /** The gain for 1.00 of annualised variance. */
    public double varianceNotional() {
        return vegaNotional * 100 / (2 * strike);
    }

    @Override
    public VarianceSwap after(ShareSplit split) {
        return this;
    }

    @Override
    public double unitsAfter(ShareSplit split) {
        return 1;
    }

    @Override
    public boolean isAdjustedByRatio() {
        return true;
    }
}
