package dev.pawl.pricing.claim;

import dev.pawl.domain.Check;
import dev.pawl.domain.product.Right;
import java.time.Instant;
import java.util.List;

/** A European option that lapses unless its holder makes each payment. All fall before expiry. */
public record InstalmentOption(String underlying, Right right, double strike, Instant expiry, List<Dated> payments)
        implements SingleAssetClaim {
    public InstalmentOption {
        payments = Check.notEmpty(payments, "payments");
    }

    @Override
    public Double volStrike() {
        return strike;
    }

    @Override
    public Instant nextDate() {
        return payments.get(0).at();
    }

    @Override
    public Instant horizon() {
        return expiry;
    }

    @Override
    public List<Instant> dates() {
        return payments.stream().map(Dated::at).toList();
    }

    @Override
    public int dateCount() {
        return payments.size() + 1;
    }

    @Override
    public DateKind nextDateKind() {
        return DateKind.DECISION;
    }

    @Override
    public List<OpenBarrier> openBarriers() {
        return List.of();
    }
}
