package dev.pawl.pricing.claim;

import dev.pawl.domain.Check;
import dev.pawl.domain.product.Cliquet;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rest of a cliquet; {@link dev.pawl.domain.product.Cliquet} gives the payoffs.
 *
 * @param resets those still to come; before the start, the first of them starts it
 * @param floor a gross return; 0 if there is none
 * @param cap a gross return; infinite if there is none
 * @param started what the resets so far have fixed, if there have been any
 */
public record CliquetPeriods(
        String underlying,
        Cliquet.Style style,
        List<Instant> resets,
        double floor,
        double cap,
        @Nullable Started started)
        implements SingleAssetClaim {
    public CliquetPeriods {
        resets = Check.notEmpty(resets, "resets");
    }

    /** The spot at the first reset and at the latest, and the basket after the latest. */
    public record Started(double first, double latest, double basket) {}

    @Override
    public Instant nextDate() {
        return resets.get(0);
    }

    @Override
    public Instant horizon() {
        return resets.get(resets.size() - 1);
    }

    @Override
    public boolean paysCash() {
        return style != Cliquet.Style.ADDITIVE;
    }

    @Override
    public boolean canBeNegative() {
        return true;
    }

    @Override
    public List<Instant> dates() {
        return resets;
    }

    @Override
    public int dateCount() {
        return resets.size();
    }

    @Override
    public DateKind nextDateKind() {
        return DateKind.RESET;
    }

    @Override
    public List<OpenBarrier> openBarriers() {
        return List.of();
    }
}
