package dev.pawl.pricing.heston;

/**
 * A leverage over one step of a simulation. It can change severalfold within the distance that a path moves, so the move
 * is made in Lamperti's coordinate, the integral of 1 / L over the log spot, in which the leverage is one. Immutable.
 */
final class LeverageStep {
    /** In log spot. A node at a spot of zero is put this far below the next. */
    private static final double FAR = 5;

    private final PriceNodes nodes;
    private final DriftlessFrame frame;
    private final int last;
    /** By node: the leverage, the log spot and Lamperti's coordinate. */
    private final double[] leverages;

    private final double[] logs;
    private final double[] coordinates;
    /** The leverage in the cell above each node. */
    private final double[] cellLeverages;

    /** {@code frame} is that of the step's start. */
    LeverageStep(PriceNodes nodes, double[] prices, DriftlessFrame frame, double[] leverages) {
        this.nodes = nodes;
        this.frame = frame;
        this.leverages = leverages;
        last = prices.length - 1;
        logs = new double[prices.length];
        for (int i = last; i >= 0; i--) {
            double spot = frame.spot(prices[i]);
            logs[i] = spot > 0 || i == last ? Math.log(spot + Double.MIN_NORMAL) : logs[i + 1] - FAR;
        }
        coordinates = new double[prices.length];
        cellLeverages = new double[last];

        for (int i = 0; i < last; i++) {
            cellLeverages[i] = Math.max((leverages[i] + leverages[i + 1]) / 2, 1e-6);

            coordinates[i + 1] = coordinates[i] + (logs[i + 1] - logs[i]) / cellLeverages[i];
        }
    }

    /** Fills in each spot's place among the nodes, and its leverage. */
    void start(double[] spots, double[] places, double[] out) {
        nodes.locate(frame, spots, places);
        for (int p = 0; p < out.length; p++) {
            out[p] = cellLeverages[(int) places[p]];
        }
    }

    /** Turns log returns and their variances that were drawn at the starting leverages into those that follow it. */
    void follow(double[] places, double[] returns, double[] variances) {
        for (int p = 0; p < returns.length; p++) {
            int first = (int) places[p];
            double held = cellLeverages[first];
            double perHeld = 1 / held;
            double from = PriceNodes.read(logs, places[p]);
            double move = returns[p] * perHeld;
            double clock = variances[p] * perHeld * perHeld;
            double target = coordinates[first] + (from - logs[first]) * perHeld + move;
            int cell = cellOf(target, first);
            // Itô's term takes the leverage and its slope across the ground that the path covers.
            int low = Math.min(first, cell);
            int high = Math.max(first, cell) + 1;
            double slope = (leverages[high] - leverages[low]) / (logs[high] - logs[low]);
            double mean = (held + cellLeverages[cell]) / 2;
            target -= (slope + mean - held) * clock / 2;
            cell = cellOf(target, cell);
            returns[p] = logs[cell] + (target - coordinates[cell]) * cellLeverages[cell] - from;
            variances[p] = clock * held * cellLeverages[cell];
        }
    }

    /** The end cells go on for ever. */
    private int cellOf(double coordinate, int near) {
        int cell = near;
        while (cell < last - 1 && coordinate >= coordinates[cell + 1]) {
            cell++;
        }
        while (cell > 0 && coordinate < coordinates[cell]) {
            cell--;
        }
        return cell;
    }
}
