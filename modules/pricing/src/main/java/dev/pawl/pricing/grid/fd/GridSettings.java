package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.engine.Settings;
import dev.pawl.pricing.engine.WorkEstimate;

/**
 * The {@code fd} engine's settings.
 *
 * @param steps time steps on the finest grid; zero refines until the error estimate meets the tolerance
 * @param nodes spot nodes on the finest grid; zero keeps them in proportion to the steps
 */
record GridSettings(Scheme scheme, Solver solver, int steps, int nodes, boolean extrapolate) {
    private static final int COARSEST_STEPS = 25;
    private static final int NODES_PER_STEP = 4;

    /** Stability makes the explicit scheme's work grow with the cube of its nodes. */
    private static final int MAX_EXPLICIT_NODES = 800;

    enum Scheme {
        CRANK_NICOLSON,
        IMPLICIT,
        EXPLICIT
    }

    /** How a step finds where the holder stops. */
    enum Solver {
        POLICY,
        PSOR,
        PENALTY
    }

    static GridSettings of(Settings settings) {
        Scheme scheme = settings.choice("scheme", Scheme.CRANK_NICOLSON);
        return new GridSettings(
                scheme,
                settings.choice("solver", Solver.POLICY),
                settings.integer("steps", 0, 8, 3200),
                settings.integer("nodes", 0, 64, scheme == Scheme.EXPLICIT ? MAX_EXPLICIT_NODES : 12_800),
                settings.flag("extrapolate", true));
    }

    /** Steps on the coarsest of three grids, each twice as fine as the last. */
    int coarsestSteps() {
        return steps == 0 ? COARSEST_STEPS : (steps + 3) / 4;
    }

    int coarsestNodes() {
        if (nodes > 0) {
            return (nodes + 3) / 4;
        }
        int inProportion = Math.max(NODES_PER_STEP * coarsestSteps(), 16);
        return scheme == Scheme.EXPLICIT ? Math.min(inProportion, MAX_EXPLICIT_NODES / 4) : inProportion;
    }

    /** The steps asked for over the usual 100, for grids that set their own. */
    double refinement() {
        return steps == 0 ? 1 : Math.max(0.25, Math.min(steps / 100.0, 8));
    }

    /** How many times the coarsest grid may be halved. */
    int finestLevel() {
        if (steps > 0 || nodes > 0 || scheme == Scheme.EXPLICIT) {
            return 2;
        }
        return solver == Solver.PSOR || scheme == Scheme.IMPLICIT ? 3 : 6;
    }

    /** Three grids, each solved five times for the Greeks. Refinement usually ends at sixteen times the coarsest. */
    double work(ContingentClaim claim) {
        double finest = steps > 0 || nodes > 0 || scheme == Scheme.EXPLICIT ? 4 : 16;
        double width = finest * coarsestNodes();
        double length = scheme == Scheme.EXPLICIT ? width * width / 50 : finest * coarsestSteps();
        return Math.max(
                WorkEstimate.withDefaults(claim),
                7 * width * length * Math.sqrt(claim.dateCount()) * (solver == Solver.PSOR ? 20 : 1));
    }

    /** The share of the last change that is still to come, by the scheme's order. */
    double remainder() {
        return scheme == Scheme.IMPLICIT ? 1 : 1.0 / 3;
    }

    /** With more nodes, where they crowd within less than half a standard deviation, so that as many are left further out. */
    GridSettings crowded(double deviations) {
        double more = 1 + Math.log(Math.max(1, Math.min(0.5 / deviations, 500))) / 3;
        return new GridSettings(scheme, solver, steps, (int) (4 * coarsestNodes() * more), extrapolate);
    }
}
