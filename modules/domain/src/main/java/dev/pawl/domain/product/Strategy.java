package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.Limits;
import java.util.List;

/** Several products held as one: a spread, collar, straddle or anything else. */
public record Strategy(List<Leg> legs) implements Product {
    /** So many units of a product; negative is short. */
    public record Leg(@Default("1") double quantity, Product product) {
        public Leg {
            Check.finite(quantity, "quantity");
        }
    }

    public Strategy {
        legs = Check.notEmpty(legs, "legs");
        Check.that(count(legs, 1) <= Limits.LEGS, "legs", "must number at most " + Limits.LEGS);
        Check.that(
                symbols(legs).size() <= Limits.UNDERLYINGS,
                "legs",
                "must have at most " + Limits.UNDERLYINGS + " underlyings");
    }

    @Override
    public List<String> underlyings() {
        return symbols(legs);
    }

    @Override
    public Strategy after(ShareSplit split) {
        return new Strategy(legs.stream()
                .map(leg -> leg.product.underlyings().contains(split.symbol())
                        ? new Leg(leg.quantity * leg.product.unitsAfter(split), leg.product.after(split))
                        : leg)
                .toList());
    }

    private static List<String> symbols(List<Leg> legs) {
        return legs.stream()
                .flatMap(leg -> leg.product.underlyings().stream())
                .distinct()
                .toList();
    }

    private static int count(List<Leg> legs, int depth) {
        Check.that(depth <= Limits.NESTING, "legs", "must nest at most " + Limits.NESTING + " deep");
        return legs.stream()
                .mapToInt(leg -> leg.product instanceof Strategy inner ? count(inner.legs, depth + 1) : 1)
                .sum();
    }
}
