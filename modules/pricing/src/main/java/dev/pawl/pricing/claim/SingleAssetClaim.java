package dev.pawl.pricing.claim;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A claim on one underlying. */
public sealed interface SingleAssetClaim extends Claim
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
                VariancePeriods {
    String underlying();

    /** The strike at which it reads a vol surface; absent, it reads at the money. */
    default @Nullable Double volStrike() {
        return null;
    }

    /** The next time at which it observes, pays or asks for a decision. */
    Instant nextDate();

    /** The last time that its value depends on. */
    Instant horizon();

    @Override
    default List<String> underlyings() {
        return List.of(underlying());
    }
}
