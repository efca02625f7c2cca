package dev.pawl.pricing.smile;

import java.util.List;

/**
 * Smiles by ascending expiry. Total variance at one moneyness is linear in time between them, and from zero to the
 * first. After the last, every moneyness gains the variance of the last at-the-money vol, which adds no arbitrage
 * (Gatheral and Jacquier, 2014, theorem 4.3).
 */
public record SmoothSurface(List<SmileSpline> smiles) {
    /** Local variance stays within these multiples of the forward variance and of the at-the-money one. */
    private static final double MIN_DENSITY_RATIO = 0.01;

    private static final double MIN_FORWARD_SHARE = 0.002;

    public SmoothSurface {
        smiles = List.copyOf(smiles);
    }

    /** {@code time} must be positive. */
    public TotalVariance at(double moneyness, double time) {
        return span(spanOf(time), moneyness).at(time);
    }

    /** Dupire's (1994) instantaneous variance per year, in the form of Gatheral (2006, equation 1.10). */
    public double localVariance(double moneyness, double time) {
        return span(spanOf(time), moneyness).localVariance(time);
    }

    /** Total variance at one moneyness at both ends of a span of time. */
    record Span(double moneyness, double start, TotalVariance first, double end, TotalVariance last) {
        TotalVariance at(double time) {
            return first.towards(last, (time - start) / (end - start));
        }

        double localVariance(double time) {
            double forward = Math.max(
                    (last.value() - first.value()) / (end - start), MIN_FORWARD_SHARE * Math.abs(last.value()) / end);
            TotalVariance variance = at(Math.max(time, 1e-9 * end));
            return variance.value() > 0
                    ? forward / Math.max(variance.densityRatio(moneyness), MIN_DENSITY_RATIO)
                    : forward;
        }
    }

    /** The span that ends at the smile of this index, or that follows the last. */
    Span span(int index, double moneyness) {
        double start = index == 0 ? 0 : smiles.get(index - 1).time();
        TotalVariance first =
                index == 0 ? TotalVariance.ZERO : smiles.get(index - 1).at(moneyness);
        if (index < smiles.size()) {
            return new Span(
                    moneyness,
                    start,
                    first,
                    smiles.get(index).time(),
                    smiles.get(index).at(moneyness));
        }
        double added = smiles.get(index - 1).at(0).value();
        return new Span(
                moneyness,
                start,
                first,
                2 * start,
                new TotalVariance(first.value() + added, first.slope(), first.curvature()));
    }

    private int spanOf(double time) {
        int index = 0;
        while (index < smiles.size() && smiles.get(index).time() < time) {
            index++;
        }
        return index;
    }
}
