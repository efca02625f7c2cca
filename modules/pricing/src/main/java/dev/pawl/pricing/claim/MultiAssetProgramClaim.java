package dev.pawl.pricing.claim;

import dev.pawl.domain.payoff.PayoffProgram;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ProgrammedClaim} on several underlyings. Internal.
 *
 * @param volStrikes for each underlying, the strike at which it reads a vol surface; empty, it reads at the money
 */
public record MultiAssetProgramClaim(
        List<String> underlyings,
        PayoffProgram program,
        List<Double> volStrikes,
        @Nullable Double notional,
        List<OpenBarrier> openBarriers)
        implements ProgrammedClaim {
    public MultiAssetProgramClaim {
        underlyings = List.copyOf(underlyings);
        volStrikes = List.copyOf(volStrikes);
        openBarriers = List.copyOf(openBarriers);
    }

    @Override
    public @Nullable Double volStrike(int underlying) {
        return volStrikes.isEmpty() ? null : volStrikes.get(underlying);
    }

    @Override
    public MultiAssetProgramClaim with(PayoffProgram other) {
        return new MultiAssetProgramClaim(underlyings, other, volStrikes, notional, openBarriers);
    }
}
