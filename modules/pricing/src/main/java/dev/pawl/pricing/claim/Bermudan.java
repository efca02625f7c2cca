package dev.pawl.pricing.claim;

import dev.pawl.domain.Check;
import dev.pawl.domain.product.Right;
import java.time.Instant;
import java.util.List;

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
    public int dateCount() {
        return strikes.size();
    }
}
