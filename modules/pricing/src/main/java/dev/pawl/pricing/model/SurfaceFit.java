package dev.pawl.pricing.model;

import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.math.Black;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.smile.SmileQuotes;
import dev.pawl.pricing.smile.SmileSpline;
import dev.pawl.pricing.smile.SmoothSurface;
import dev.pawl.pricing.smile.SurfaceFitter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * One underlying's quotes as a smooth surface of its level (see {@link PaidDividends}), and the same surface at a spot,
 * time, vol or rate close by. The vol at each strike stays as it was fitted. Immutable.
 */
final class SurfaceFit {
    /** More expiries than this are thinned evenly, which bounds the work of a fit. */
    private static final int MAX_EXPIRIES = 128;

    /** Expiries by which dividends take more than this share of the spot are left out. */
    private static final double MAX_PAID = 0.9;

    /** A smile with one vol is quoted at these standard deviations, and a surface with no smile at these years too. */
    private static final double[] FLAT_STRIKES = {-5, -4, -3, -2, -1, 0, 1, 2, 3, 4};

    private static final double[] FLAT_YEARS = {0.1, 0.25, 0.5, 1, 1.5, 2, 3, 5, 10};

    private final Model carry;
    private final Quoted quoted;
    private final SmoothSurface surface;
    private final List<Slice> slices = new ArrayList<>();

    /**
     * One expiry at its spline's knots. Those before {@code first} are too near a strike of zero to have a vol.
     *
     * @param decay the quoted variance that passes in a year, at first
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared, and never changed once made
    private record Slice(
            Instant date,
            int first,
            double[] knots,
            double[] variances,
            double[] strikes,
            double[] quoted,
            double[] decay) {}

    SurfaceFit(Market market, String symbol) {
        VolSurface vols = market.vols(symbol);
        carry = market.carry(symbol);
        quoted = vols.quoted();
        PaidDividends dividends = new PaidDividends(carry);
        List<Instant> dates = new ArrayList<>();
        List<SmileQuotes> expiries = new ArrayList<>();
        for (Instant date : dates(vols, market.now())) {
            PaidDividends.Expiry expiry = dividends.at(carry.years(date), quoted);
            List<SmileQuotes.Point> points =
                    expiry.paid() < MAX_PAID * carry.spot() ? points(market, symbol, date, expiry) : List.of();
            if (!points.isEmpty()) {
                dates.add(date);
                expiries.add(new SmileQuotes(carry.years(date), points));
            }
        }
        if (expiries.isEmpty()) {
            throw new UnpriceableException(
                    "the dividends of " + symbol + " use up its whole price before any quoted date");
        }
        surface = SurfaceFitter.fit(expiries);
        DoubleUnaryOperator soonest = vols.totalVariances(market.now(), dates.get(0));
        for (SmileSpline smile : surface.smiles()) {
            slices.add(slice(
                    dates.get(slices.size()),
                    smile,
                    dividends.at(smile.time(), quoted),
                    strike -> soonest.applyAsDouble(strike) / expiries.get(0).time()));
        }
    }

    double spot() {
        return carry.spot();
    }

    SmoothSurface surface() {
        return surface;
    }

    /** The surface in a model that has the same curves and dividends, but for its shifts. */
    SmoothSurface movedTo(Model model, PaidDividends dividends) {
        double elapsed = carry.years(model.now());
        List<SmileSpline> smiles = new ArrayList<>();
        for (int index = 0; index < slices.size(); index++) {
            Slice slice = slices.get(index);
            double time = model.years(slice.date);
            if (time <= 0 && index < slices.size() - 1) {
                continue;
            }
            time = Math.max(time, 1e-9);
            PaidDividends.Expiry expiry = dividends.at(time, quoted);
            double remaining = time / (time + elapsed);
            double[] knots = new double[slice.knots.length];
            double[] values = new double[knots.length];
            for (int i = knots.length - 1; i >= 0; i--) {
                double level = i < slice.first ? 0 : expiry.level(slice.strikes[i]);
                if (level > expiry.displacement()) {
                    double aged = index == 0
                            ? slice.quoted[i] * remaining
                            : Math.max(slice.quoted[i] - elapsed * slice.decay[i], slice.quoted[i] * remaining / 100);
                    double deviation =
                            Math.max(Math.sqrt(aged) + model.volShift() * Math.sqrt(time), Math.sqrt(aged) / 100);
                    knots[i] = Math.log(level / model.spot());
                    values[i] = expiry.fromQuoted(level, deviation * deviation);
                } else {
                    knots[i] = knots[i + 1] + slice.knots[i] - slice.knots[i + 1];
                    values[i] = values[i + 1] * slice.variances[i] / slice.variances[i + 1];
                }
            }
            smiles.add(new SmileSpline(time, knots, values));
        }
        return new SmoothSurface(smiles);
    }

    private static List<Instant> dates(VolSurface vols, Instant now) {
        NavigableSet<Instant> dates = new TreeSet<>();
        vols.smiles().stream().map(VolSurface.Smile::date).filter(now::isBefore).forEach(dates::add);
        if (dates.isEmpty() || !vols.hasSmile()) {
            Arrays.stream(FLAT_YEARS).forEach(years -> dates.add(Years.after(now, years)));
        }
        List<Instant> all = List.copyOf(dates);
        return all.size() <= MAX_EXPIRIES
                ? all
                : IntStream.range(0, MAX_EXPIRIES)
                        .mapToObj(i -> all.get(i * (all.size() - 1) / (MAX_EXPIRIES - 1)))
                        .toList();
    }

    private List<SmileQuotes.Point> points(Market market, String symbol, Instant date, PaidDividends.Expiry expiry) {
        VolSurface vols = market.vols(symbol);
        double time = carry.years(date);
        DoubleUnaryOperator variance = vols.totalVariances(market.now(), date);
        List<Double> strikes = vols.smiles().stream()
                .filter(smile -> !smile.date().isBefore(date))
                .findFirst()
                .orElse(vols.smiles().get(vols.smiles().size() - 1))
                .strikes();
        if (strikes.size() == 1) {
            double forward = expiry.strike(carry.spot());
            double deviation = Math.max(Math.sqrt(variance.applyAsDouble(forward)), 1e-6);
            strikes = Arrays.stream(FLAT_STRIKES)
                    .mapToObj(z -> forward * Math.exp(z * deviation))
                    .toList();
        }
        List<SmileQuotes.Point> points = new ArrayList<>();
        for (double strike : strikes) {
            double level = expiry.level(strike);
            double ofLevel = expiry.fromQuoted(level, Math.max(variance.applyAsDouble(strike), 1e-8 * time));
            if (quoted == Quoted.SPOT && expiry.paid() > 0) {
                ofLevel = refined(market.quotedModel(symbol, strike, date), time, strike, expiry, ofLevel);
            }
            double vol = Math.sqrt(ofLevel / time);
            points.add(new SmileQuotes.Point(Math.log(level / carry.spot()), vol, vol));
        }
        return points;
    }

    /** A vol of the spot gives its price only through the dividends' drops. Newton's method finds the level's variance for that. */
    private static double refined(Model model, double time, double strike, PaidDividends.Expiry expiry, double guess) {
        double level = expiry.level(strike);
        double moneyness = Math.log(level / model.spot());
        double deviation = Math.sqrt(guess);
        if (Math.abs(moneyness) > 8 * deviation || !(model.variance(time) > 0)) {
            return guess;
        }
        int sign = moneyness > 0 ? 1 : -1;
        double target = SpotDistribution.of(model, model.spot(), 0, time).option(sign, strike) / expiry.growth();
        for (int round = 0; round < 3 && target > 0; round++) {
            double price = Black.price(sign, model.spot(), level, deviation);
            double step = Math.log(target / price)
                    * price
                    / (model.spot() * Normal.pdf(deviation / 2 - moneyness / deviation));
            deviation += Math.max(-deviation / 10, Math.min(step, deviation / 10));
        }
        return deviation * deviation;
    }

    private Slice slice(Instant date, SmileSpline smile, PaidDividends.Expiry expiry, DoubleUnaryOperator decay) {
        double[] knots = smile.knots();
        int first = 0;
        while (carry.spot() * Math.exp(knots[first]) < Math.min(1.5 * expiry.displacement(), carry.spot())) {
            first++;
        }
        Slice slice = new Slice(
                date,
                first,
                knots,
                new double[knots.length],
                new double[knots.length],
                new double[knots.length],
                new double[knots.length]);
        for (int i = 0; i < knots.length; i++) {
            double level = carry.spot() * Math.exp(knots[i]);
            slice.variances[i] = smile.at(knots[i]).value();
            slice.strikes[i] = expiry.strike(level);
            slice.quoted[i] = i < first ? 0 : expiry.toQuoted(level, slice.variances[i]);
            slice.decay[i] = decay.applyAsDouble(slice.strikes[i]);
        }
        return slice;
    }
}
