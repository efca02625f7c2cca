package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.time.Moment;
import java.util.List;

/** A European option that lives only while its holder keeps paying: a call on a call on ... an option. */
public record Instalment(String underlying, Right right, double strike, Moment expiry, List<Payment> payments)
        implements SingleAssetProduct {
    /** What the holder must pay on a date to go on. */
    public record Payment(Moment date, double amount) {
        public Payment {
            Check.notNegative(amount, "amount");
        }
    }

    public Instalment {
        Check.name(underlying, "underlying");
        Check.notNegative(strike, "strike");
        payments = Check.notEmpty(payments, "payments");
    }

    @Override
    public Instalment after(ShareSplit split) {
        return new Instalment(
                underlying,
                right,
                split.level(strike),
                expiry,
                payments.stream()
                        .map(each -> new Payment(each.date, split.perShare(each.amount)))
                        .toList());
    }
}
