package dev.pawl.pricing.claim;

import dev.pawl.domain.Check;
import dev.pawl.domain.product.Asian;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An Asian option or forward with fixings still to come. It pays at expiry on the average against the strike, or, with
 * no strike, on the spot at expiry against the average.
 *
 * @param fixings those still to come, none after expiry
 * @param fixed how many have been taken
 * @param accrued their sum, or for a geometric average the sum of their logs
 */
public record AverageOption(
        String underlying,
        Asian.Payoff payoff,
        Asian.Average average,
        List<Instant> fixings,
        int fixed,
        double accrued,
        @Nullable Double strike,
        Instant expiry)
        implements SingleAssetClaim {
    public AverageOption {
        fixings = Check.notEmpty(fixings, "fixings");
    }

    /** How many fixings the average has in all. */
    public int count() {
        return fixed + fixings.size();
    }

    @Override
    public @Nullable Double volStrike() {
        return strike;
    }

    @Override
    public Instant nextDate() {
        return fixings.get(0);
    }

    @Override
    public Instant horizon() {
        return expiry;
    }

    @Override
    public boolean readsVols() {
        return payoff != Asian.Payoff.FORWARD || average != Asian.Average.ARITHMETIC;
    }

    @Override
    public boolean canBeNegative() {
        return payoff == Asian.Payoff.FORWARD;
    }

    @Override
    public List<Instant> dates() {
        return fixings;
    }

    /** Those of the mean of the log spots, or of its difference from the last. */
    @Override
    public List<Dated> varianceWeights() {
        List<Dated> weights = new ArrayList<>();
        for (int i = 0; i < fixings.size(); i++) {
            double own = (2.0 * (fixings.size() - i) - 1) / count();
            weights.add(new Dated(fixings.get(i), strike == null ? own - 2 : own));
        }
        if (strike == null) {
            weights.add(new Dated(expiry, count()));
        }
        return weights;
    }

    @Override
    public int dateCount() {
        return Math.max(fixings.size(), 1);
    }

    @Override
    public DateKind nextDateKind() {
        return DateKind.FIXING;
    }

    @Override
    public List<OpenBarrier> openBarriers() {
        return List.of();
    }

    /** A seasoned arithmetic Asian is some units of a fresh one, struck at what the fixings to come must average. */
    @Override
    public Optional<UnitClaim> perUnit() {
        double unit = strike == null ? accrued / count() : (strike * count() - accrued) / fixings.size();
        if (average != Asian.Average.ARITHMETIC || !(unit > 0)) {
            return Optional.empty();
        }
        if (strike == null) {
            return UnitClaim.per(
                    unit,
                    () -> new AverageOption(
                            UnitClaim.ANY_SYMBOL, payoff, average, fixings, fixed, count(), null, expiry));
        }
        AverageOption fresh = new AverageOption(UnitClaim.ANY_SYMBOL, payoff, average, fixings, 0, 0, 1.0, expiry);
        return Optional.of(new UnitClaim(fresh, unit, unit * fixings.size() / count(), Duration.ZERO));
    }
}
