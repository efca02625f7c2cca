package dev.pawl.pricing.calibration;

import dev.pawl.domain.Limits;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.time.Moment;
import dev.pawl.pricing.smile.SmileSpline;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Chooses the strikes at which a fitted smile is published. They are its spline's knots, from which local vol rebuilds
 * the same spline. Black-Scholes joins them with straight lines, so a quoted strike is added wherever a line would
 * leave the spread.
 */
final class SmileSampler {
    /** The wings go on to so many of their own standard deviations, and no further than this moneyness. */
    private static final double REACH = 5.5;

    private static final double FURTHEST = 5;

    /** How far a line may pass from the spline's vol at a quote that the spline itself misses. */
    private static final double TOLERANCE = 1e-4;

    private static final double VOL_ROUNDING = 1e7;

    private final ExpiryVols expiry;
    private final SmileSpline spline;
    private final NavigableMap<Double, Double> vols = new TreeMap<>();

    private SmileSampler(ExpiryVols expiry, SmileSpline spline) {
        this.expiry = expiry;
        this.spline = spline;
    }

    static Volatility.Smile sample(ExpiryVols expiry, SmileSpline spline) {
        SmileSampler sampler = new SmileSampler(expiry, spline);
        sampler.addKnots();
        boolean hasGrown = true;
        while (hasGrown) {
            hasGrown = sampler.addMissedStrikes();
        }
        return new Volatility.Smile(
                new Moment.Exact(expiry.expiry()),
                List.copyOf(sampler.vols.keySet()),
                List.copyOf(sampler.vols.values()));
    }

    private void addKnots() {
        List<VolQuote> quotes = expiry.fitted();
        double lowest = expiry.moneyness(quotes.get(0).strike());
        double highest = expiry.moneyness(quotes.get(quotes.size() - 1).strike());
        double[] knots = spline.knots();
        for (int i = 0; i < knots.length; i++) {
            double knot = knots[i];
            double inner = knot == 0 ? 0 : knots[knot < 0 ? i + 1 : i - 1];
            boolean isQuoted = inner >= lowest && inner <= highest;
            if (knot == 0
                    || isQuoted
                    || (Math.abs(knot)
                                    < Math.min(
                                            FURTHEST,
                                            REACH * Math.sqrt(spline.at(knot).value()))
                            && vol(knot) < Limits.VOL)) {
                add(new BigDecimal(expiry.forward() * Math.exp(knot))
                        .round(MathContext.DECIMAL32)
                        .doubleValue());
            }
        }
    }

    /** Adds the worst strike between each two, and returns whether there was any. */
    private boolean addMissedStrikes() {
        VolSurface.Smile lines =
                new VolSurface.Smile(expiry.expiry(), List.copyOf(vols.keySet()), List.copyOf(vols.values()));
        Map<Double, Map.Entry<Double, Double>> worstAfter = new TreeMap<>();
        for (VolQuote quote : expiry.quotes()) {
            double smooth = vol(expiry.moneyness(quote.strike()));
            double straight = lines.vol(quote.strike());
            double error = Math.abs(straight - smooth);
            boolean isMissed = quote.allows(smooth) ? !quote.allows(straight) : quote.isFitted() && error > TOLERANCE;
            if (isMissed && !vols.containsKey(quote.strike())) {
                worstAfter.merge(
                        Objects.requireNonNullElse(vols.floorKey(quote.strike()), 0.0),
                        Map.entry(quote.strike(), error),
                        (one, other) -> one.getValue() >= other.getValue() ? one : other);
            }
        }
        worstAfter.values().forEach(worst -> add(worst.getKey()));
        return !worstAfter.isEmpty();
    }

    private void add(double strike) {
        vols.put(strike, vol(expiry.moneyness(strike)));
    }

    private double vol(double moneyness) {
        double vol = Math.sqrt(Math.max(spline.at(moneyness).value(), 0) / expiry.years());
        return Math.min(Math.rint(vol * VOL_ROUNDING) / VOL_ROUNDING, Limits.HIGHEST_VOL);
    }
}
