package dev.pawl.pricing.model;

import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.heston.HestonCalibration.Expiry;
import dev.pawl.pricing.heston.HestonCalibration.VolQuote;
import dev.pawl.pricing.heston.ImpliedDeviation;
import dev.pawl.pricing.math.Black;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Chooses and weighs the quotes of a surface that Heston is fitted to. Weights fade smoothly, so that the fit does not
 * jump as the spot moves or an expiry nears. Cash dividends are split between the spot and the strike as in Bos and
 * Vandermark (2002), which leaves options on a spot that has none.
 */
final class HestonQuotes {
    /** A larger surface is thinned evenly to so many expiries, and so many strikes at each. */
    private static final int MAX_EXPIRIES = 24;

    private static final int MAX_STRIKES = 48;
    /** A quote has no weight so many of its own standard deviations from the forward, and all of it one nearer. */
    private static final double MAX_DEVIATIONS = 4.5;
    /** The same at the smile's lowest vol, but two nearer. An index's far puts have vols high enough to pass the first test, and would rule the fit. */
    private static final double MAX_LEAST_DEVIATIONS = 6.5;
    /** In years. Shorter expiries have smiles that no diffusion can match, and count in proportion to their time. */
    private static final double FULL_WEIGHT_TIME = 7.0 / 365;

    private static final double MIN_VOL = 1e-4;

    private HestonQuotes() {}

    static List<Expiry> of(VolSurface surface, Model model) {
        List<VolSurface.Smile> ahead = surface.smiles().stream()
                .filter(smile -> smile.date().isAfter(model.now()))
                .toList();
        if (ahead.isEmpty()) {
            VolSurface.Smile last = surface.smiles().get(surface.smiles().size() - 1);
            ahead = List.of(new VolSurface.Smile(Years.after(model.now(), 1), last.strikes(), last.vols()));
        }
        List<Expiry> expiries = new ArrayList<>();
        for (VolSurface.Smile smile : thinned(ahead, MAX_EXPIRIES)) {
            double time = model.years(smile.date());
            double forward = model.forward(time);
            if (forward <= 0) {
                break;
            }
            DoubleUnaryOperator variances = surface.totalVariances(model.now(), smile.date());
            DoubleUnaryOperator vols =
                    strike -> Math.max(Math.sqrt(variances.applyAsDouble(strike) / time) + model.volShift(), MIN_VOL);
            List<VolQuote> quotes = quotes(thinned(smile.strikes(), MAX_STRIKES), vols, surface.quoted(), model, time);
            if (smile.strikes().size() == 1 || quotes.isEmpty()) {
                // One vol for every strike is a flat smile, which takes three to state.
                double spread = Math.exp(vols.applyAsDouble(forward) * Math.sqrt(time));
                quotes = quotes(
                        List.of(forward / spread, forward, forward * spread), vols, surface.quoted(), model, time);
            }
            if (!quotes.isEmpty()) {
                expiries.add(new Expiry(time, quotes));
            }
        }
        if (expiries.isEmpty()) {
            throw new UnpriceableException(
                    "heston has no quote to be fitted to: the forward is not positive, or the vols are too high");
        }
        return expiries;
    }

    private static List<VolQuote> quotes(
            List<Double> strikes, DoubleUnaryOperator vols, Quoted quoted, Model model, double time) {
        double forward = model.forward(time);
        double late = 0;
        for (Model.Drop drop : model.dropsUpTo(time)) {
            double growth = Math.exp(model.growth(time) - model.growth(drop.time()))
                    * model.retained(time)
                    / model.retained(drop.time());
            late += drop.cash() * growth * drop.time() / time;
        }
        List<VolQuote> quotes = new ArrayList<>();
        double least = strikes.stream().mapToDouble(vols::applyAsDouble).min().orElseThrow() * Math.sqrt(time);
        for (double strike : strikes) {
            double deviation = vols.applyAsDouble(strike) * Math.sqrt(time);
            double distance = Math.abs(Math.log(strike / forward));
            double room = Math.min(
                    Math.min(
                            MAX_DEVIATIONS - distance / deviation - deviation / 2,
                            (MAX_LEAST_DEVIATIONS - distance / least) / 2),
                    1);
            if (room > 0) {
                double moneyness = (strike + late) / (forward + late);
                if (late > 0 && quoted == Quoted.FORWARD) {
                    double price = Black.price(strike >= forward ? 1 : -1, forward, strike, deviation);
                    deviation = ImpliedDeviation.of(price / (forward + late), moneyness, deviation);
                }
                double weight = room * room * (3 - 2 * room) * Math.min(time / FULL_WEIGHT_TIME, 1);
                quotes.add(new VolQuote(Math.log(moneyness), deviation / Math.sqrt(time), weight));
            }
        }
        return quotes;
    }

    /** It keeps the first and the last. */
    private static <T> List<T> thinned(List<T> all, int most) {
        return all.size() <= most
                ? all
                : IntStream.range(0, most)
                        .mapToObj(i -> all.get(i * (all.size() - 1) / (most - 1)))
                        .toList();
    }
}
