package dev.pawl.pricing.claim;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A claim on one underlying. */
public sealed interface SingleAssetClaim extends ContingentClaim
        permits Share,
                ForwardContract,
                European,
                American,
                Bermudan,
                Digital,
                PowerOption,
                OneTouch,
                ContinuousBarrier,
                DiscreteBarrier,
                AverageOption,
                ContinuousLookback,
                DiscreteLookback,
                CompoundOption,
                InstalmentOption,
                ChooserOption,
                ShoutOption,
                ForwardStartOption,
                CliquetPeriods,
                VariancePeriods,
                ProgramClaim,
                DoubleKnockOut,
                SingleExpiryClaim {
    String underlying();

    /** The strike at which it reads a vol surface; absent, it reads at the money. */
    default @Nullable Double volStrike() {
        return null;
    }

    @Override
    default @Nullable Double volStrike(int underlying) {
        return volStrike();
    }

    @Override
    default double size(double... spots) {
        return paysCash() ? Math.min(spots[0], 1) : spots[0];
    }

    @Override
    Instant nextDate();

    @Override
    Instant horizon();

    @Override
    default List<String> underlyings() {
        return List.of(underlying());
    }

    /** The same claim at a strike of one, if its value is homogeneous in the spot and its levels. Internal. */
    default Optional<UnitClaim> perUnit() {
        return Optional.empty();
    }

    /** Of the spots at which its value has a kink, the nearest to this one. Internal. */
    default @Nullable Double kinkNear(double spot) {
        return kink();
    }

    /** A spot at which its value has a kink, which no polynomial can span. Internal. */
    default @Nullable Double kink() {
        return openBarriers().stream()
                .filter(OpenBarrier::continuous)
                .map(OpenBarrier::level)
                .findFirst()
                .orElse(null);
    }
}
