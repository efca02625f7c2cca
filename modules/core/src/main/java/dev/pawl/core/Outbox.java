package dev.pawl.core;

import dev.pawl.domain.result.Valuation;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Whose valuation goes out next: trades that have changed themselves, then each moved desk's trades in turn. */
final class Outbox {
    private final Set<Trade> changed = new LinkedHashSet<>();
    private final Set<Desk> moved = new LinkedHashSet<>();

    /** Lagging desks that have just finished. The next round begins again on them, so they cannot wait their turn. */
    private final Set<Desk> fleeting = new LinkedHashSet<>();

    private final List<Valuation> farewells = new ArrayList<>();

    void changed(Trade trade) {
        changed.add(trade);
    }

    /** Every trade of the desk is owed a valuation. */
    void moved(Desk desk, boolean isFleeting) {
        desk.oweAll();
        moved.add(desk);
        if (isFleeting) {
            fleeting.add(desk);
        }
    }

    void closed(Desk desk) {
        moved.remove(desk);
        fleeting.remove(desk);
    }

    /** A trade that leaves for good may still be owed its last valuation, as when the clock leaps past its end. */
    void retire(Trade trade, Supplier<Valuation> last) {
        if (changed.remove(trade)) {
            farewells.add(last.get());
        }
    }

    /** These wait for no budget, since a restart would know nothing of their trades. */
    List<Valuation> takeFarewells() {
        List<Valuation> taken = List.copyOf(farewells);
        farewells.clear();
        return taken;
    }

    boolean isEmpty() {
        return changed.isEmpty() && moved.isEmpty() && farewells.isEmpty();
    }

    /** At most {@code budget} trades, each once, and none that is waiting to be repriced. */
    Collection<Trade> take(int budget) {
        Set<Trade> taken = new LinkedHashSet<>();
        for (Iterator<Trade> each = changed.iterator(); each.hasNext() && taken.size() < budget; ) {
            Trade trade = each.next();
            Desk desk = trade.seat == null ? null : trade.seat.desk();
            if (desk == null || desk.hasResultFor(trade)) {
                taken.add(trade);
                each.remove();
            }
        }
        fleeting.forEach(desk -> serve(desk, taken, budget));
        fleeting.clear();
        while (!moved.isEmpty() && taken.size() < budget) {
            serve(moved.iterator().next(), taken, budget);
        }
        return taken;
    }

    /** A desk that is being repriced leaves the queue, and joins it again when it has finished. */
    private void serve(Desk desk, Set<Trade> taken, int budget) {
        moved.remove(desk);
        if (!desk.isPriced()) {
            return;
        }
        while (desk.owesAny() && taken.size() < budget) {
            Trade trade = desk.nextOwed();
            if (desk.hasResultFor(trade)) {
                taken.add(trade);
            }
        }
        if (desk.owesAny()) {
            moved.add(desk);
        }
    }
}
