package dev.pawl.pricing.claim;

import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.domain.product.Direction;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link ProgrammedClaim} on one underlying. Internal.
 *
 * @param volStrike the strike at which it reads a vol surface; absent, it reads at the money
 */
public record ProgramClaim(
        String underlying,
        PayoffProgram program,
        @Nullable Double volStrike,
        @Nullable Double notional,
        List<OpenBarrier> openBarriers)
        implements SingleAssetClaim, ProgrammedClaim {
    public ProgramClaim {
        openBarriers = List.copyOf(openBarriers);
    }

    /** With the barriers of the program's next date that checks any. */
    public ProgramClaim(
            String underlying, PayoffProgram program, @Nullable Double volStrike, @Nullable Double notional) {
        this(underlying, program, volStrike, notional, barriers(underlying, program));
    }

    @Override
    public ProgramClaim with(PayoffProgram other) {
        return new ProgramClaim(underlying, other, volStrike, notional, openBarriers);
    }

    @Override
    public Instant nextDate() {
        return ProgrammedClaim.super.nextDate();
    }

    @Override
    public Instant horizon() {
        return ProgrammedClaim.super.horizon();
    }

    @Override
    public double size(double... spots) {
        return ProgrammedClaim.super.size(spots);
    }

    private static List<OpenBarrier> barriers(String underlying, PayoffProgram program) {
        List<PayoffProgram.Step> steps = program.steps().stream()
                .filter(step -> step.all(Statement.CheckBarrier.class).findAny().isPresent())
                .toList();
        return steps.stream()
                .limit(1)
                .flatMap(step -> step.all(Statement.CheckBarrier.class))
                .map(check -> new OpenBarrier(
                        underlying,
                        check.isUp() ? Direction.UP : Direction.DOWN,
                        check.level(),
                        false,
                        steps.get(steps.size() - 1).date()))
                .toList();
    }
}
