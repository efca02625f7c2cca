package example;

import dev.pawl.domain.product.Right;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.model.Market;
import java.time.Instant;

/** Prices an American put with the pricing library alone. */
public final class AmericanPut {
    private AmericanPut() {}

    /** A year's put struck at 40 on a stock at 36, with a 6% rate, no yield and 20% vol. */
    static Result value(Valuer valuer) {
        Instant now = Instant.parse("2026-06-01T21:00:00Z");
        Market market = Market.flat(now, "ACME", 36, 0.06, 0, 0.2);
        return valuer.value(new American("ACME", Right.PUT, 40, Years.after(now, 1)), market);
    }

    public static void main(String[] args) {
        System.out.println(value(args.length == 0 ? Valuer.best() : Valuer.of(args[0])));
    }
}
