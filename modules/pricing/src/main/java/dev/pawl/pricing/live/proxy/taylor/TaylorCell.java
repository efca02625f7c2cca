package dev.pawl.pricing.live.proxy.taylor;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;

/**
 * The box of spots and time that one {@link TaylorProxy} covers. Its sides are powers of two, in log spot from the
 * claim's strike or barrier and in seconds before its horizon. So a point's cell does not depend on earlier ticks, and
 * different claims leave their cells at different times. Immutable.
 */
final class TaylorCell {
    /** Samples stop just short of the edges, since an edge may be a barrier. */
    private static final double INSIDE = 1 - 1e-9;

    /** The claim's horizon, in seconds since the epoch. */
    private final double horizon;

    /** It holds times more than {@code near} seconds before the horizon, and at most {@code far}. */
    final double near;

    final double far;
    private final double[] logOrigins;
    private final double[] lows;
    private final double[] widths;

    private TaylorCell(double horizon, double near, double far, double[] logOrigins, double[] lows, double[] widths) {
        this.horizon = horizon;
        this.near = near;
        this.far = far;
        this.logOrigins = logOrigins;
        this.lows = lows;
        this.widths = widths;
    }

    /** The cell of this span and these widths that contains a point. All must be powers of two. */
    static TaylorCell around(
            double horizon, double[] logOrigins, double seconds, double span, double[] logSpots, double[] widths) {
        double far = Math.ceil((horizon - seconds) / span) * span;
        double[] lows = new double[widths.length];
        Arrays.setAll(lows, i -> Math.floor((logSpots[i] - logOrigins[i]) / widths[i]) * widths[i]);
        return new TaylorCell(horizon, far - span, far, logOrigins, lows, widths);
    }

    /** The part that holds the point, after so many halvings of the time and of each spot. */
    TaylorCell halved(double seconds, int inTime, double[] logSpots, IntUnaryOperator inSpot) {
        double[] narrower = new double[widths.length];
        Arrays.setAll(narrower, i -> Math.scalb(widths[i], -inSpot.applyAsInt(i)));
        return around(horizon, logOrigins, seconds, Math.scalb(span(), -inTime), logSpots, narrower);
    }

    boolean contains(double seconds, double[] logSpots) {
        double left = horizon - seconds;
        boolean holds = left > near && left <= far;
        for (int i = 0; i < lows.length; i++) {
            double place = logSpots[i] - logOrigins[i];
            holds &= place >= lows[i] && place < lows[i] + widths[i];
        }
        return holds;
    }

    /** Whether the first spot is right on its origin, which may be a barrier. */
    boolean isOnOrigin(double[] logSpots) {
        return logSpots[0] == logOrigins[0];
    }

    /** Narrows the range to this cell's times, and to its spots along the first underlying. */
    void restrict(ProxyRange range) {
        range.logOrigin = logOrigins[0];
        range.low = Math.max(range.low, lows[0] == 0 ? Double.MIN_VALUE : lows[0]);
        range.high = Math.min(range.high, lows[0] + widths[0]);
        range.restrictTimes(horizon - far, horizon - near);
    }

    double span() {
        return far - near;
    }

    /** In log spot. */
    double width(int asset) {
        return widths[asset];
    }

    double low(int asset) {
        return Math.exp(logOrigins[asset] + lows[asset]);
    }

    double high(int asset) {
        return Math.exp(logOrigins[asset] + lows[asset] + widths[asset]);
    }

    double centre(int asset) {
        return (low(asset) + high(asset)) / 2;
    }

    /** From the centre to where the edges are sampled. */
    double halfWidth(int asset) {
        return INSIDE * (high(asset) - low(asset)) / 2;
    }

    /** How many halvings bring a ratio down to 1. */
    static int halvings(double ratio) {
        return ratio <= 1 ? 0 : Math.min(Math.getExponent(Math.nextDown(ratio)) + 1, 30);
    }

    /** Its first time, in seconds since the epoch. */
    double start() {
        return horizon - far;
    }
}
