package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.model.UnpriceableException;

/**
 * One time step's equations, {@code diagonal[i] v[i] - below[i] v[i-1] - above[i] v[i+1] = known[i]}, and their
 * solution with or without the floor that early exercise puts under the values.
 */
final class TridiagonalSystem {
    /** Relative differences below this are rounding. */
    private static final double ROUNDING = 1e-13;

    private static final double PENALTY = 1e9;
    private static final int MAX_SWEEPS = 100_000;

    final double[] below;
    final double[] diagonal;
    final double[] above;
    final double[] known;

    /** Where the last solve took the floor. */
    final boolean[] stopped;

    private final int size;
    private final double[] carried;
    private final double[] reduced;

    TridiagonalSystem(int size) {
        this.size = size;
        below = new double[size];
        diagonal = new double[size];
        above = new double[size];
        known = new double[size];
        stopped = new boolean[size];
        carried = new double[size];
        reduced = new double[size];
    }

    void fix(int row, double value) {
        below[row] = 0;
        above[row] = 0;
        diagonal[row] = 1;
        known[row] = value;
    }

    /** It eliminates from both ends at once, since each division must wait for the last one from its end. */
    void solve(double[] values) {
        int middle = size / 2;
        double carry = 0;
        double rest = 0;
        double topCarry = 0;
        double topRest = 0;
        for (int i = 0, j = size - 1; i < middle; i++, j--) {
            double inverse = 1 / (diagonal[i] - below[i] * carry);
            carry = above[i] * inverse;
            rest = (known[i] + below[i] * rest) * inverse;
            carried[i] = carry;
            reduced[i] = rest;
            if (j > middle) {
                double topInverse = 1 / (diagonal[j] - above[j] * topCarry);
                topCarry = below[j] * topInverse;
                topRest = (known[j] + above[j] * topRest) * topInverse;
                carried[j] = topCarry;
                reduced[j] = topRest;
            }
        }
        double low = (known[middle] + below[middle] * rest + above[middle] * topRest)
                / (diagonal[middle] - below[middle] * carry - above[middle] * topCarry);
        double high = low;
        values[middle] = low;
        for (int i = middle - 1, j = middle + 1; i >= 0; i--, j++) {
            low = reduced[i] + carried[i] * low;
            values[i] = low;
            if (j < size) {
                high = reduced[j] + carried[j] * high;
                values[j] = high;
            }
        }
    }

    /** Solves with {@code values} kept at or above {@code floor}; on entry they are the last step's. */
    void solve(double[] values, double[] floor, Right right, GridSettings.Solver solver) {
        switch (solver) {
            case POLICY -> {
                project(values, floor, right);
                iterate(values, floor, false);
            }
            case PENALTY -> {
                solvePinned(values, floor, true);
                iterate(values, floor, true);
            }
            case PSOR -> relax(values, floor);
        }
    }

    /**
     * The sweep of Brennan and Schwartz (1977): exact if the holder stops at one end only, and else a good first
     * policy.
     */
    private void project(double[] values, double[] floor, Right right) {
        boolean call = right == Right.CALL;
        double[] behind = call ? below : above;
        double[] ahead = call ? above : below;
        int start = call ? 0 : size - 1;
        int stride = right.sign();
        double carry = 0;
        double rest = 0;
        for (int k = 0, i = start; k < size; k++, i += stride) {
            double inverse = 1 / (diagonal[i] - behind[i] * carry);
            carry = ahead[i] * inverse;
            rest = (known[i] + behind[i] * rest) * inverse;
            carried[i] = carry;
            reduced[i] = rest;
        }
        double value = 0;
        for (int k = 0, i = size - 1 - start; k < size; k++, i -= stride) {
            value = reduced[i] + carried[i] * value;
            stopped[i] = value < floor[i];
            if (stopped[i]) {
                value = floor[i];
            }
            values[i] = value;
        }
    }

    /**
     * Policy iteration (Howard, 1960) or penalty iteration (Forsyth and Vetzal, 2002): they differ in how a node is
     * pinned.
     */
    private void iterate(double[] values, double[] floor, boolean penalised) {
        for (int round = 0; improve(values, floor); round++) {
            if (round > 2 * size) {
                throw new UnpriceableException("fd: the exercise policy did not settle");
            }
            solvePinned(values, floor, penalised);
        }
    }

    private boolean improve(double[] values, double[] floor) {
        boolean changed = false;
        for (int i = 0; i < size; i++) {
            if (stopped[i] ? excess(values, i) < -noise(floor, i) : values[i] < floor[i] - noise(floor, i)) {
                stopped[i] = !stopped[i];
                changed = true;
            }
        }
        return changed;
    }

    /** Whether stopping at this node beats continuing by more than rounding. */
    boolean gains(double[] values, double[] floor, int i) {
        return stopped[i] && excess(values, i) > noise(floor, i);
    }

    private double noise(double[] floor, int i) {
        return ROUNDING * diagonal[i] * (Math.abs(floor[i]) + Math.abs(floor[0])) / 16;
    }

    private double excess(double[] values, int i) {
        return diagonal[i] * values[i] - neighbours(values, i) - known[i];
    }

    private double neighbours(double[] values, int i) {
        return below[i] * values[Math.max(i - 1, 0)] + above[i] * values[Math.min(i + 1, size - 1)];
    }

    private void solvePinned(double[] values, double[] floor, boolean penalised) {
        double carry = 0;
        double rest = 0;
        for (int i = 0; i < size; i++) {
            if (stopped[i] && !penalised) {
                carry = 0;
                rest = floor[i];
            } else {
                double penalty = stopped[i] ? PENALTY : 0;
                double inverse = 1 / (diagonal[i] + penalty - below[i] * carry);
                carry = above[i] * inverse;
                rest = (known[i] + penalty * floor[i] + below[i] * rest) * inverse;
            }
            carried[i] = carry;
            reduced[i] = rest;
        }
        substitute(values);
    }

    private void substitute(double[] values) {
        double value = 0;
        for (int i = size - 1; i >= 0; i--) {
            value = reduced[i] + carried[i] * value;
            values[i] = value;
        }
    }

    /** Projected successive over-relaxation, with Young's factor for each row. */
    private void relax(double[] values, double[] floor) {
        double[] factors = carried;
        for (int i = 0; i < size; i++) {
            double radius = 2 * Math.sqrt(below[i] * above[i]) / diagonal[i];
            factors[i] = 2 / (1 + Math.sqrt(Math.max(1 - radius * radius, 1e-6)));
        }
        for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
            boolean settled = true;
            for (int i = 0; i < size; i++) {
                double relaxed = values[i] - factors[i] * excess(values, i) / diagonal[i];
                stopped[i] = relaxed < floor[i];
                double next = stopped[i] ? floor[i] : relaxed;
                settled &= Math.abs(next - values[i]) <= 10 * ROUNDING * (Math.abs(next) + Math.abs(floor[0]));
                values[i] = next;
            }
            if (settled) {
                return;
            }
        }
        throw new UnpriceableException("fd: PSOR did not converge; use more steps, or solver=policy");
    }
}
