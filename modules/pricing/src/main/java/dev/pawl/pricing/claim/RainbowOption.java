package dev.pawl.pricing.claim;

import dev.pawl.domain.Check;
import dev.pawl.domain.product.Rainbow;
import java.time.Instant;
import java.util.List;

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
        implements Claim {
    public RainbowOption {
        underlyings = List.copyOf(underlyings);
        weights = List.copyOf(weights);
        exerciseDates = Check.notEmpty(exerciseDates, "exerciseDates");
    }

    public Instant expiry() {
        return exerciseDates.get(exerciseDates.size() - 1);
    }
}
