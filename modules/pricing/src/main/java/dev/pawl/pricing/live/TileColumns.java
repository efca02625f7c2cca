package dev.pawl.pricing.live;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * An underlying's legs that the kernel does not price, in order. What a tick needs of each leg's tile is copied into
 * primitive arrays, so that a large book streams through the processor instead of chasing pointers. A row that has no
 * tile, or has left it, goes to its leg.
 */
final class TileColumns {
    private static final int LOG_ORIGIN = 0;
    private static final int LOW = 1;
    private static final int HIGH = 2;
    private static final int FROM = 3;
    private static final int UNTIL = 4;
    private static final int MIDDLE = 5;
    private static final int PER_HALF = 6;
    private static final int START = 7;
    private static final int PER_SECOND = 8;
    private static final int UNITS = 9;
    private static final int PER_SPOT = 10;
    private static final int STRIDE = 11;

    private final List<Leg> legs = new ArrayList<>();
    private double[] frames = {};
    private double[] @Nullable [] coefficients = {};

    /** That of every tile copied. */
    private @Nullable Regime regime;

    void clear() {
        legs.clear();
        Arrays.fill(coefficients, null);
    }

    void add(Leg leg) {
        if (legs.size() == coefficients.length) {
            coefficients = Arrays.copyOf(coefficients, legs.size() + legs.size() / 4 + 1);
            frames = Arrays.copyOf(frames, coefficients.length * STRIDE);
        }
        legs.add(leg);
    }

    int pricedDirectly() {
        return (int) legs.stream().filter(Leg::isDirect).count();
    }

    /** As {@link Strip#prepare}. */
    boolean prepare(Scene scene, Solves solves, Set<Long> unpriced, BooleanSupplier maySolve) {
        if (regime != scene.regime || !(scene.age > Grade.OLDEST_YOUTH)) {
            Arrays.fill(coefficients, null);
            regime = scene.regime;
        }
        for (int row = 0; row < legs.size(); row++) {
            if (coefficients[row] == null || !holds(row * STRIDE, scene)) {
                Leg leg = legs.get(row);
                if (!leg.prepare(scene, solves, maySolve)) {
                    return false;
                }
                if (!leg.hasPrice()) {
                    unpriced.add(leg.position.order());
                }
                copy(row, leg, scene);
            }
        }
        return true;
    }

    /** Prices and adds the legs of positions that have a price. */
    void addTo(Tally tally, Scene scene, Set<Long> unpriced) {
        boolean allPriced = unpriced.isEmpty();
        for (int row = 0, at = 0; row < legs.size(); row++, at += STRIDE) {
            if (!allPriced && unpriced.contains(legs.get(row).position.order())) {
                continue;
            }
            double[] patch = coefficients[row];
            if (patch == null) {
                legs.get(row).addTo(tally, scene);
            } else {
                double u = (scene.spot - frames[at + MIDDLE]) * frames[at + PER_HALF];
                double w = (scene.seconds - frames[at + START]) * frames[at + PER_SECOND];
                Patch.addTo(tally, patch, u, w, frames[at + UNITS], frames[at + PER_SPOT]);
            }
        }
    }

    private boolean holds(int at, Scene scene) {
        double x = scene.logSpot - frames[at + LOG_ORIGIN];
        return x >= frames[at + LOW]
                && x < frames[at + HIGH]
                && scene.seconds >= frames[at + FROM]
                && scene.seconds < frames[at + UNTIL];
    }

    private void copy(int row, Leg leg, Scene scene) {
        Tile tile = leg.tileIn(scene);
        Patch patch = tile == null ? null : tile.patch;
        if (tile == null || patch == null) {
            coefficients[row] = null;
            return;
        }
        coefficients[row] = patch.coefficients;
        int at = row * STRIDE;
        frames[at + LOG_ORIGIN] = tile.logOrigin;
        frames[at + LOW] = tile.hasEdge && tile.low == 0 ? Double.MIN_VALUE : tile.low;
        frames[at + HIGH] = tile.high;
        frames[at + FROM] = Math.max(tile.from, leg.notBefore);
        frames[at + UNTIL] = tile.until;
        frames[at + MIDDLE] = tile.middle;
        frames[at + PER_HALF] = tile.perHalf;
        frames[at + START] = tile.start;
        frames[at + PER_SECOND] = tile.perSecond;
        frames[at + UNITS] = leg.held * tile.valueUnit;
        frames[at + PER_SPOT] = tile.perSpot;
    }
}
