package dev.pawl.pricing.engine;

import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.Claim;
import java.util.LinkedHashSet;
import java.util.Set;

/** Adds up the results of a portfolio's parts. */
public final class PortfolioSum {
    private final Greeks.Sum greeks = new Greeks.Sum();
    private final Set<String> engines = new LinkedHashSet<>();
    private double price;
    private double error;

    public void add(double quantity, Claim claim, Result.Priced part) {
        price += quantity * part.estimate().price();
        error += Math.abs(quantity) * part.estimate().error();
        greeks.add(quantity, part.estimate().greeks());
        if (!(claim instanceof Cash)) {
            engines.add(part.engine());
        }
    }

    public Result.Priced total() {
        return new Result.Priced(
                engines.isEmpty() ? "analytic" : String.join("+", engines),
                new Estimate(price, error, greeks.total(), null));
    }
}
