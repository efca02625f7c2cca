package dev.pawl.pricing.model;

import dev.pawl.domain.market.Accrual;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * One underlying's implied vols at one strike: from now to each quoted date before a horizon, and to the horizon. They
 * are all that a claim's Black-Scholes price takes from a surface. Immutable. Internal.
 */
public final class TermVols {
    private final String symbol;
    private final double strike;
    private final Instant now;
    private final List<Instant> dates;
    private final double[] times;
    private final double[] totals;

    private TermVols(String symbol, double strike, Instant now, List<Instant> dates, double[] times, double[] totals) {
        this.symbol = symbol;
        this.strike = strike;
        this.now = now;
        this.dates = dates;
        this.times = times;
        this.totals = totals;
    }

    /** The vols as they are quoted, but for the repair of any fall in variance. */
    public static TermVols read(Market market, String symbol, double strike, Instant horizon) {
        VolSurface surface = market.vols(symbol);
        List<Instant> dates = new ArrayList<>();
        // A lone date marks no change in the forward vol.
        if (surface.smiles().size() > 1) {
            for (VolSurface.Smile smile : surface.smiles()) {
                if (smile.date().isAfter(market.now()) && smile.date().isBefore(horizon)) {
                    dates.add(smile.date());
                }
            }
        }
        dates.add(horizon);
        double[] times = new double[dates.size()];
        Arrays.setAll(times, i -> Years.between(market.now(), dates.get(i)));
        Accrual variance = surface.varianceFrom(market.now(), strike, horizon);
        return new TermVols(symbol, strike, market.now(), dates, times, times)
                .withTotals(i -> variance.total(times[i]));
    }

    public String symbol() {
        return symbol;
    }

    public double strike() {
        return strike;
    }

    public Instant horizon() {
        return dates.get(dates.size() - 1);
    }

    public int size() {
        return times.length;
    }

    /** In years from now. */
    public double time(int index) {
        return times[index];
    }

    /** The total variance to one date. */
    public double total(int index) {
        return totals[index];
    }

    public double vol(int index) {
        return Math.sqrt(totals[index] / times[index]);
    }

    public TermVols withTotals(IntToDoubleFunction total) {
        double[] next = new double[times.length];
        Arrays.setAll(next, i -> Math.max(total.applyAsDouble(i), 0));
        return new TermVols(symbol, strike, now, dates, times, next);
    }

    public TermVols withStrike(double level) {
        return new TermVols(symbol, level, now, dates, times, totals);
    }

    /** Every vol moved by {@code shift}. */
    public TermVols shifted(double shift) {
        return withTotals(i -> Math.pow(Math.max(vol(i) + shift, 0), 2) * times[i]);
    }

    /** The same forward variances, seen from a time before the first date. */
    public TermVols at(Instant time) {
        if (time.equals(now)) {
            return this;
        }
        double passed = totals[0] * Years.between(now, time) / times[0];
        double[] left = new double[times.length];
        Arrays.setAll(left, i -> Years.between(time, dates.get(i)));
        return new TermVols(symbol, strike, time, dates, left, totals).withTotals(i -> totals[i] - passed);
    }

    /** Taking these as vols of the forward, the vols of the spot that give the same Europeans in {@code market}. */
    public TermVols exactlyOfSpot(Market market) {
        double[] converted = new SpotVolBootstrap(market.carry(symbol), strike, times, totals).exact();
        return withTotals(i -> converted[i]);
    }

    /** The same to first order in the dividends, which is enough for how the exact ones change. */
    public TermVols roughlyOfSpot(Market market) {
        double[] converted = new SpotVolBootstrap(market.carry(symbol), strike, times, totals).approximate();
        return withTotals(i -> converted[i]);
    }

    /** These as a term structure of spot vols. */
    public VolSurface surface() {
        List<VolSurface.Smile> smiles = new ArrayList<>(times.length);
        for (int i = 0; i < times.length; i++) {
            smiles.add(VolSurface.Smile.flat(dates.get(i), vol(i)));
        }
        return new VolSurface(now, smiles);
    }
}
