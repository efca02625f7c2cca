package dev.pawl.pricing.claim;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A claim that an engine prices as a whole, on one underlying or several. */
public sealed interface ContingentClaim extends Claim
        permits SingleAssetClaim, BasketOption, RainbowOption, ProgrammedClaim {
    /** The next time at which it observes, pays or asks for a decision. */
    Instant nextDate();

    DateKind nextDateKind();

    /** The times at which it observes or asks for a decision, from {@link #nextDate} on. Internal. */
    default List<Instant> dates() {
        return List.of(nextDate());
    }

    /** What happens at one of its {@link #dates}, by index. Internal. */
    default DateKind kindOfDate(int index) {
        return nextDateKind();
    }

    /** What its holder must pay to keep it. Internal. */
    default List<Dated> payments() {
        return List.of();
    }

    /** The last time that its value depends on. */
    Instant horizon();

    @Override
    default Optional<Instant> lastDate() {
        return Optional.of(horizon());
    }

    /** Whether its next date turns it into a different option, or ends it. */
    default boolean changesAtNextDate() {
        return false;
    }

    /** The strike at which it reads the vols of one of its underlyings, by index; absent, it reads at the money. */
    @Nullable
    Double volStrike(int underlying);

    /** The weights, up to a factor, of the total variances to each date in the one variance that its price mostly rests on. Internal. */
    default List<Dated> varianceWeights() {
        return List.of(new Dated(horizon(), 1));
    }

    /** How many dates it has yet to observe or decide on. */
    default int dateCount() {
        return 1;
    }

    /** False if it is linear in the spot, and so needs no vol. */
    default boolean readsVols() {
        return true;
    }

    /** Whether its price depends on the vols of every strike, and not of one alone. */
    default boolean readsSmile() {
        return false;
    }

    /** Whether it pays a fixed amount or a return, and not an amount in proportion to the spot. */
    default boolean paysCash() {
        return false;
    }

    /** Whether its holder may exercise or shout at any time. */
    default boolean stopsAnyTime() {
        return false;
    }

    /** Whether a barrier, an extreme or its holder acts on the spot at all times, and not on dates alone. */
    default boolean isMonitoredContinuously() {
        return stopsAnyTime();
    }

    /** Whether its holder may come to owe something. */
    default boolean canBeNegative() {
        return false;
    }

    /** What errors in its price are measured against: what it is written on, or 1 if it pays cash or a return. */
    double size(double... spots);
}
