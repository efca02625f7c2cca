package dev.pawl.pricing.claim;

import dev.pawl.domain.Check;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rest of a variance swap. At the last fixing it pays realised variance, capped, less the strike variance. Realised
 * variance is {@code weight} times the sum of all squared log returns.
 *
 * @param fixings those still to come; with no {@code latest}, the first of them is the base
 * @param latest the last fixing taken; if dividend-adjusted, scaled down by the drops since then
 * @param accrued the sum of the squared log returns so far
 * @param weight the annualisation over the number of returns in all
 * @param capVariance infinite if there is no cap
 * @param dividendAdjusted whether drops on ex-dates are taken out of the returns
 */
public record VariancePeriods(
        String underlying,
        List<Instant> fixings,
        @Nullable Double latest,
        double accrued,
        double weight,
        double strikeVariance,
        double capVariance,
        boolean dividendAdjusted)
        implements SingleAssetClaim {
    public VariancePeriods {
        fixings = Check.notEmpty(fixings, "fixings");
    }

    @Override
    public Instant nextDate() {
        return fixings.get(0);
    }

    @Override
    public Instant horizon() {
        return fixings.get(fixings.size() - 1);
    }

    @Override
    public boolean paysCash() {
        return true;
    }

    @Override
    public boolean readsSmile() {
        return true;
    }

    @Override
    public boolean canBeNegative() {
        return true;
    }

    @Override
    public List<Instant> dates() {
        return fixings;
    }

    @Override
    public int dateCount() {
        return fixings.size();
    }

    @Override
    public DateKind nextDateKind() {
        return DateKind.FIXING;
    }

    @Override
    public List<OpenBarrier> openBarriers() {
        return List.of();
    }
}
