package dev.pawl.core;

import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Set;

/** Whose valuation goes out next: trades that have changed themselves, then each moved desk's trades in turn. */
final class Outbox {
    private final Set<Trade> changed = new LinkedHashSet<>();
    private final Set<Desk> moved = new LinkedHashSet<>();

    void changed(Trade trade) {
        changed.add(trade);
    }

    void moved(Desk desk) {
        moved.add(desk);
    }

    void drop(Trade trade) {
        changed.remove(trade);
    }

    boolean isEmpty() {
        return changed.isEmpty() && moved.isEmpty();
    }

    /** At most {@code budget} trades, each once. */
    Collection<Trade> take(int budget) {
        Set<Trade> taken = new LinkedHashSet<>();
        for (Iterator<Trade> each = changed.iterator(); each.hasNext() && taken.size() < budget; each.remove()) {
            taken.add(each.next());
        }
        while (!moved.isEmpty() && taken.size() < budget) {
            Desk desk = moved.iterator().next();
            moved.remove(desk);
            while (desk.owesAny() && taken.size() < budget) {
                taken.add(desk.nextOwed());
            }
            if (desk.owesAny()) {
                moved.add(desk);
            }
        }
        return taken;
    }
}
