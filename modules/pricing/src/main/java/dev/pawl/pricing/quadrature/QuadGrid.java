package dev.pawl.pricing.quadrature;

/**
 * How finely and how far QUAD integrates.
 *
 * @param density nodes to a standard deviation of the shorter of the steps on either side of a date
 * @param range where densities are cut off, in standard deviations
 * @param widening how many times the usual range of spots a {@link SpotInduction} serves
 */
record QuadGrid(QuadratureRule rule, double density, double range, double widening) {
    static final QuadGrid DEFAULT = new QuadGrid(QuadratureRule.HYBRID, 2, 7);

    QuadGrid(QuadratureRule rule, double density, double range) {
        this(rule, density, range, 1);
    }

    /** The grid that this one is compared with, for its error estimate or to extrapolate. */
    QuadGrid coarser() {
        return new QuadGrid(rule, 0.75 * density, range, widening);
    }
}
