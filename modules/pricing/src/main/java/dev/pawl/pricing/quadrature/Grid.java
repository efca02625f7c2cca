package dev.pawl.pricing.quadrature;

/**
 * How finely and how far to integrate.
 *
 * @param density nodes to a standard deviation of the shorter of the steps on either side of a date
 * @param range where densities are cut off, in standard deviations
 */
record Grid(Rule rule, double density, double range) {
    static final Grid DEFAULT = new Grid(Rule.HYBRID, 2, 7);

    /** The grid that this one is compared with, for its error estimate or to extrapolate. */
    Grid coarser() {
        return new Grid(rule, 0.75 * density, range);
    }
}
