package dev.pawl.pricing.quadrature;

import dev.pawl.pricing.math.Normal;

/**
 * The expectation over a first move so short that a grid across all spots would be huge. It integrates afresh around
 * each spot, and takes derivatives by parts, which keeps gamma accurate however narrow the density is.
 */
record NearExpectation(Piecewise later, Move move, double range) implements Curve {
    private static final int POINTS = 8;

    /** The width of a Gauss-Legendre panel, in deviations. */
    private static final double PANEL = 3;

    @Override
    public double scale() {
        return move.deviation();
    }

    @Override
    public Jet jet(double y) {
        double x = y + move.drift();
        double deviation = move.deviation();
        Window window = Window.around(x, (range + deviation) * deviation);
        Jet sum = Jet.ZERO;
        for (Piecewise.Piece piece : later.pieces()) {
            if (!piece.meets(window)) {
                continue;
            }
            Curve curve = piece.curve();
            double low = Math.max(piece.low(), window.low());
            double high = Math.min(piece.high(), window.high());
            int panels = (int) Math.min(Math.ceil((high - low) / (PANEL * Math.min(deviation, curve.scale()))), 10_000);
            for (int i = 0; i < panels; i++) {
                double width = (high - low) / panels;
                for (Panel.Point point : Panel.points(POINTS, low + i * width, low + (i + 1) * width)) {
                    double density = Normal.pdf((point.at() - x) / deviation) / deviation;
                    sum = sum.plus(curve.jet(point.at()).times(point.weight() * density));
                }
            }
            sum = sum.plus(Expectation.edge(curve, piece.low(), x, deviation))
                    .plus(Expectation.edge(curve, piece.high(), x, deviation).times(-1));
        }
        return sum.times(move.discount());
    }
}
