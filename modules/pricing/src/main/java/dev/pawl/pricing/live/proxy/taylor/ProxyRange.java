package dev.pawl.pricing.live.proxy.taylor;

/** The spots and times over which an {@link ExpansionCache}'s current proxy stays valid. Upper bounds are exclusive. */
public final class ProxyRange {
    public double logOrigin;

    // In log spot from the origin.
    public double low;
    public double high;

    // In seconds since the epoch.
    public double from;
    public double until;

    /** Resets to all spots, and the times from {@code first} up to {@code end}. */
    void reset(double first, double end) {
        low = Double.NEGATIVE_INFINITY;
        high = Double.POSITIVE_INFINITY;
        from = first;
        until = end;
    }

    void restrictTimes(double first, double end) {
        from = Math.max(from, first);
        until = Math.min(until, end);
    }
}
