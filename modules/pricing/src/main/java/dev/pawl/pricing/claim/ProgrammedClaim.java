package dev.pawl.pricing.claim;

import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.payoff.Statement;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The steps of a payoff program that have yet to run, for a product with no dedicated claim type. Internal. */
public sealed interface ProgrammedClaim extends ContingentClaim permits ProgramClaim, MultiAssetProgramClaim {
    PayoffProgram program();

    /** The same claim in all but its program. */
    ProgrammedClaim with(PayoffProgram other);

    /** About how much it pays, which errors are measured against; absent, a share's price. */
    @Nullable
    Double notional();

    @Override
    default Instant nextDate() {
        return program().steps().get(0).date();
    }

    /** Its last step's date. A payment may follow, but its amount is known by then. */
    @Override
    default Instant horizon() {
        return program().last().date();
    }

    @Override
    default List<Instant> dates() {
        return program().steps().stream().map(PayoffProgram.Step::date).toList();
    }

    @Override
    default DateKind nextDateKind() {
        return kindOfDate(0);
    }

    @Override
    default DateKind kindOfDate(int index) {
        PayoffProgram.Step next = program().steps().get(index);
        return next.all(Statement.Redemption.class).findAny().isPresent()
                ? DateKind.DECISION
                : next.allStatements()
                                .anyMatch(each ->
                                        each instanceof Statement.CheckBarrier || each instanceof Statement.CheckKnock)
                        ? DateKind.BARRIER
                        : DateKind.FIXING;
    }

    @Override
    default int dateCount() {
        return program().steps().size();
    }

    @Override
    default boolean canBeNegative() {
        return true;
    }

    @Override
    default double size(double... spots) {
        return Objects.requireNonNullElse(notional(), spots[0]);
    }

    /** Whether its next date may make its value jump at levels other than its {@link #openBarriers}. */
    default boolean mayJumpAnywhere() {
        return openBarriers().isEmpty()
                || program().steps().get(0).all(Statement.Pay.class).findAny().isPresent();
    }
}
