package dev.pawl.pricing.live;

import dev.pawl.pricing.Result;
import dev.pawl.pricing.engine.Measures;
import dev.pawl.pricing.model.Market;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A sheet's legs on one underlying, in the order of their positions. */
final class Strip {
    private final String symbol;
    private final Solves solves;
    private List<Leg> legs = List.of();
    private boolean isLaidOut;
    private @Nullable Scene scene;
    private @Nullable Europeans europeans;

    /** Those that the kernel does not price. */
    private Leg[] others = {};

    private Set<Long> leftOut = Set.of();

    Strip(String symbol, Solves solves) {
        this.symbol = symbol;
        this.solves = solves;
    }

    void hold(List<Leg> newLegs) {
        legs = newLegs;
        isLaidOut = false;
    }

    /** Does whatever solving this market calls for, and notes the orders of positions that have no price. */
    void prepare(Market market, Set<Long> unpriced) {
        Scene next = new Scene(market, symbol, Regime.of(market, symbol, scene == null ? null : scene.regime));
        scene = next;
        if (!isLaidOut || (europeans == null ? next.regime != null : !europeans.holds(next))) {
            layOut(next);
        }
        for (Leg leg : others) {
            if (!leg.prepare(next, solves)) {
                unpriced.add(leg.position.order());
            }
        }
    }

    /** Prices and sums the legs of the positions that have a price. Absent if there are none. */
    @Nullable
    Measures sum(Set<Long> unpriced) {
        Scene now = Objects.requireNonNull(scene);
        Tally tally = new Tally();
        if (europeans != null && europeans.size() > 0) {
            if (!unpriced.equals(leftOut)) {
                europeans.leaveOut(unpriced);
                leftOut = unpriced;
            }
            tally.add(1, europeans.reprice(now));
        }
        boolean allPriced = unpriced.isEmpty();
        for (Leg leg : others) {
            if (allPriced || !unpriced.contains(leg.position.order())) {
                leg.addTo(tally, now);
            }
        }
        return allPriced || legs.stream().anyMatch(leg -> !unpriced.contains(leg.position.order()))
                ? tally.total()
                : null;
    }

    int pricedDirectly() {
        return (int) Arrays.stream(others).filter(Leg::isDirect).count();
    }

    Result result(Leg leg) {
        return leg.row >= 0
                ? Objects.requireNonNull(europeans).result(leg, symbol)
                : leg.result(Objects.requireNonNull(scene), symbol);
    }

    private void layOut(Scene now) {
        legs.forEach(leg -> leg.row = -1);
        europeans = now.regime == null ? null : new Europeans(legs, now, now.regime, symbol, europeans);
        others = legs.stream().filter(leg -> leg.row < 0).toArray(Leg[]::new);
        leftOut = Set.of();
        isLaidOut = true;
    }
}
