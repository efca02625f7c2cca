package dev.pawl.pricing.simulation;

import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.program.ProgramCode;

/**
 * How many paths and steps a {@link ProgramSimulation} takes.
 *
 * @param stepsPerRootYear where steps are not exact: so many in the first year, and twice as many in four
 */
record ProgramSampling(SamplingSettings settings, double stepsPerRootYear) {
    /** Left to the engine: enough for 5e-4 of a note's notional, and for 1e-3 on several underlyings whose steps are not exact. */
    private static final int PATHS = 1 << 18;

    private static final int FEWEST_PATHS = 1 << 12;

    /** Short paths are doubled up to the first of these many steps of one underlying, and long ones halved down to the second. */
    private static final double LEAST_WORK = 3e6;

    private static final double MOST_WORK = 1.2e8;

    /** A step costs about so many of the payoff's operations. */
    private static final double OPERATIONS_PER_STEP = 16;

    int paths(ProgramCode code, StepTables tables) {
        if (settings.paths() > 0) {
            return settings.paths();
        }
        double work = tables.nodes.length * tables.steps + code.operations() / OPERATIONS_PER_STEP;
        int paths = PATHS;
        while (2 * paths * work < LEAST_WORK && paths < 2 * PATHS) {
            paths *= 2;
        }
        while (paths * work > MOST_WORK && paths > FEWEST_PATHS) {
            paths /= 2;
        }
        return paths;
    }

    /** A few paths of their own, for a choice that must not depend on the paths that give the price. */
    ProgramSampling pilot() {
        return new ProgramSampling(
                new SamplingSettings(settings.sequence(), FEWEST_PATHS, false, false, ~settings.seed()),
                stepsPerRootYear);
    }

    long seed(ProgrammedClaim claim) {
        return settings.seededBy(claim).seed();
    }
}
