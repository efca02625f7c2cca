package dev.pawl.pricing.quadrature;

/** The range of the log state that matters at one time. */
record Window(double low, double high) {
    static Window around(double centre, double halfWidth) {
        return new Window(centre - halfWidth, centre + halfWidth);
    }

    double width() {
        return high - low;
    }

    Window with(Window other) {
        return new Window(Math.min(low, other.low), Math.max(high, other.high));
    }
}
