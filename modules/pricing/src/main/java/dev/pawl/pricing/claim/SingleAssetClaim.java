package dev.pawl.pricing.claim;

import java.time.Instant;
import java.util.List;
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
                VariancePeriods {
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
}
