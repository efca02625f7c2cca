package dev.pawl.pricing.live;

import dev.pawl.pricing.Result;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.engine.Measures;
import dev.pawl.pricing.model.Market;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** A sheet's legs on one underlying, in the order of their positions. */
final class Strip {
    private final String symbol;
    private final Solves solves;
    private final List<Leg> legs = new ArrayList<>();

    /** How many of the legs have been given to the kernel or to the others. */
    private int placed;

    private @Nullable Scene scene;
    private @Nullable Europeans europeans;

    /** Those that the kernel does not price. */
    private final TileColumns others = new TileColumns();

    /** The positions that the kernel's sum leaves out. */
    private Set<Long> leftOut = Set.of();

    Strip(String symbol, Solves solves) {
        this.symbol = symbol;
        this.solves = solves;
    }

    void clear() {
        legs.clear();
        placed = 0;
    }

    /** Its position must not come before any that is here. */
    void add(Leg leg) {
        legs.add(leg);
    }

    boolean isEmpty() {
        return legs.isEmpty();
    }

    /** Does whatever solving this market calls for, and notes the orders of positions that have no price.
     * Returns whether it was allowed to finish. */
    boolean prepare(Market market, Set<Long> unpriced, BooleanSupplier maySolve) {
        Scene next = new Scene(market, symbol, Regime.of(market, symbol, scene == null ? null : scene.regime));
        scene = next;
        place(next);
        return others.prepare(next, solves, unpriced, maySolve);
    }

    /** Prices and sums the legs of the positions that have a price. Absent if there are none. */
    @Nullable
    Measures sum(Set<Long> unpriced) {
        Scene now = Objects.requireNonNull(scene);
        Tally tally = new Tally();
        if (europeans != null && europeans.size() > 0) {
            if (!unpriced.isEmpty() || !leftOut.isEmpty()) {
                europeans.leaveOut(unpriced);
                leftOut = unpriced;
            }
            tally.add(1, europeans.reprice(now));
        }
        others.addTo(tally, now, unpriced);
        return unpriced.isEmpty() || legs.stream().anyMatch(leg -> !unpriced.contains(leg.position.order()))
                ? tally.total()
                : null;
    }

    int pricedDirectly() {
        return others.pricedDirectly();
    }

    Result result(Leg leg) {
        return leg.row >= 0
                ? Objects.requireNonNull(europeans).result(leg, symbol)
                : leg.result(Objects.requireNonNull(scene), symbol);
    }

    private void place(Scene now) {
        if (placed == 0 || (europeans == null ? now.regime != null : !europeans.holds(now))) {
            restart(now, 0);
        }
        while (placed < legs.size()) {
            Leg leg = legs.get(placed++);
            leg.row = -1;
            if (europeans != null && europeans.isFull() && leg.claim instanceof European) {
                restart(now, europeans.size() / 2);
            } else if (europeans == null || !europeans.take(leg, now)) {
                others.add(leg);
            }
        }
    }

    private void restart(Scene now, int spareRows) {
        int rows =
                (int) legs.stream().filter(leg -> leg.claim instanceof European).count() + spareRows;
        europeans = now.regime == null ? null : new Europeans(rows, now, now.regime, symbol, europeans);
        others.clear();
        leftOut = Set.of();
        placed = 0;
    }
}
