package dev.pawl.pricing.claim;

import dev.pawl.domain.Check;
import dev.pawl.domain.product.Right;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A call or put that may be exercised on listed dates, each with its strike. The last is its expiry. */
public record Bermudan(String underlying, Right right, List<Dated> strikes) implements SingleAssetClaim {
    public Bermudan {
        strikes = Check.notEmpty(strikes, "strikes");
    }

    @Override
    public Double volStrike() {
        return strikes.get(strikes.size() - 1).value();
    }

    @Override
    public Instant nextDate() {
        return strikes.get(0).at();
    }

    @Override
    public Instant horizon() {
        return strikes.get(strikes.size() - 1).at();
    }

    @Override
    public List<Instant> dates() {
        return strikes.stream().map(Dated::at).toList();
    }

    @Override
    public int dateCount() {
        return strikes.size();
    }

    @Override
    public DateKind nextDateKind() {
        return DateKind.DECISION;
    }

    @Override
    public List<OpenBarrier> openBarriers() {
        return List.of();
    }

    @Override
    public Optional<UnitClaim> perUnit() {
        return UnitClaim.per(
                volStrike(), () -> new Bermudan(UnitClaim.ANY_SYMBOL, right, UnitClaim.over(strikes, volStrike())));
    }
}
