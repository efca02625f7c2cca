package dev.pawl.pricing.engine;

import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.DiscreteLookback;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ProgrammedClaim;

/**
 * The work of one valuation, in steps of one path or grid node. It is counted beforehand from the claim and the
 * engine's settings alone, so it is the same on every machine, in every market and whatever is cached.
 */
public final class WorkEstimate {
    private static final double FORMULA = 1e3;
    private static final double GRID = 2e5;
    private static final double INTEGRAL = 5e4;

    private WorkEstimate() {}

    /** With the default settings of whichever engine a market may send the claim to. */
    public static double withDefaults(ContingentClaim claim) {
        double assets = claim.underlyings().size();
        if (claim instanceof ProgrammedClaim programmed) {
            // Paths are halved as they lengthen, down to 4,096, and the Greeks cost four prices more.
            return Math.max(
                    1e8,
                    5
                            * 4_096
                            * (assets * claim.dateCount()
                                    + programmed.program().steps().stream()
                                                    .flatMap(PayoffProgram.Step::allStatements)
                                                    .count()
                                            / 4.0));
        }
        if (assets > 1) {
            return claim.dateCount() == 1 ? 1e5 * assets * assets : 1e8 + ofPaths(claim, 2_048, 0);
        }
        if (!claim.readsVols() || claim instanceof European || claim.readsSmile()) {
            return ofFormula(claim);
        }
        if (claim instanceof ContinuousLookback option) {
            // These may need a grid with a second dimension.
            return option.american() || option.barrier() != null ? 1e8 : 1e7;
        }
        boolean isOverLevels = claim instanceof DiscreteLookback option && option.barrier() != null;
        return GRID + INTEGRAL * claim.dateCount() * (isOverLevels ? 10 : 1);
    }

    public static double ofFormula(ContingentClaim claim) {
        return FORMULA * claim.dateCount();
    }

    /** Every Greek runs the paths twice more. {@code steps} stand in for continuous time. */
    public static double ofPaths(ContingentClaim claim, double paths, int steps) {
        double assets = claim.underlyings().size();
        return paths
                * assets
                * (claim.dateCount() + (claim.isMonitoredContinuously() ? steps : 0))
                * (3 + 3 * assets + assets * assets);
    }
}
