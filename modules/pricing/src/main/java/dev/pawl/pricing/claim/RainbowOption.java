package dev.pawl.pricing.claim;

import dev.pawl.domain.Check;
import dev.pawl.domain.product.Rainbow;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An option on the best or worst of holdings of {@code weights} shares.
 *
 * @param strike zero for an exchange
 * @param exerciseDates ending at expiry; a European has only that one
 */
public record RainbowOption(
        List<String> underlyings,
        List<Double> weights,
        Rainbow.Payoff payoff,
        double strike,
        List<Instant> exerciseDates)
        implements ContingentClaim {
    public RainbowOption {
        underlyings = List.copyOf(underlyings);
        weights = List.copyOf(weights);
        exerciseDates = Check.notEmpty(exerciseDates, "exerciseDates");
    }

    public Instant expiry() {
        return exerciseDates.get(exerciseDates.size() - 1);
    }

    @Override
    public Instant nextDate() {
        return exerciseDates.get(0);
    }

    @Override
    public Instant horizon() {
        return expiry();
    }

    /** Where that holding is worth the strike. */
    @Override
    public @Nullable Double volStrike(int underlying) {
        return strike > 0 ? Double.valueOf(strike / weights.get(underlying)) : null;
    }

    @Override
    public double size(double... spots) {
        return IntStream.range(0, spots.length)
                .mapToDouble(i -> weights.get(i) * spots[i])
                .average()
                .orElseThrow();
    }

    @Override
    public List<Instant> dates() {
        return exerciseDates;
    }

    @Override
    public int dateCount() {
        return exerciseDates.size();
    }

    @Override
    public DateKind nextDateKind() {
        return exerciseDates.size() > 1 ? DateKind.DECISION : DateKind.EXPIRY;
    }

    @Override
    public List<OpenBarrier> openBarriers() {
        return List.of();
    }
}
