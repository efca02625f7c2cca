package dev.pawl.pricing.model;

import dev.pawl.domain.market.Quoted;
import java.util.List;

/**
 * Takes the drift and the dividends out of the spot. The spot over its growth, plus the cash dividends so far in the same
 * units, is a martingale with no jumps: the <i>level</i>. An option on the spot is one on the level at a displaced strike,
 * so Dupire's formula holds for the level, as in Bühler (2010).
 */
final class PaidDividends {
    private final Model model;
    private final double[] times;

    /** By the number of dividends gone ex: the share that proportional ones leave, and the cash ones in all. */
    private final double[] kept;

    private final double[] paid;

    /**
     * How one expiry's quotes relate to the level.
     *
     * @param displacement a quoted vol is Black's for the level less this
     */
    record Expiry(double spot, double growth, double paid, double displacement) {
        double level(double strike) {
            return strike / growth + paid;
        }

        double strike(double level) {
            return (level - paid) * growth;
        }

        /** The level's total variance, from the quoted one at that level. */
        double fromQuoted(double level, double variance) {
            return converted(level, variance, displacement, 0);
        }

        double toQuoted(double level, double variance) {
            return converted(level, variance, 0, displacement);
        }

        /** Both have the same normal vol, by the expansion of Hagan and Woodward (1999). */
        private double converted(double level, double variance, double from, double to) {
            if (from == to) {
                return variance;
            }
            double given = Math.log((level - from) / (spot - from));
            double wanted = Math.log((level - to) / (spot - to));
            double ratio =
                    Math.abs(given) < 1e-5 ? (spot + level - 2 * from) / (spot + level - 2 * to) : wanted / given;
            double normal = ratio * Math.sqrt(variance) / convexity(given, variance);
            double result = ratio * ratio * variance;
            for (int round = 0; round < 5; round++) {
                double deviation = normal * convexity(wanted, Math.min(result, 12));
                result = deviation * deviation;
            }
            return result;
        }

        private static double convexity(double moneyness, double variance) {
            return 1 + variance * (1 / (24 + moneyness * moneyness / 5) + variance / 5760);
        }
    }

    PaidDividends(Model model) {
        this.model = model;
        List<Model.Drop> drops = model.drops();
        times = new double[drops.size()];
        kept = new double[times.length + 1];
        paid = new double[times.length + 1];
        kept[0] = 1;
        for (int i = 0; i < times.length; i++) {
            Model.Drop drop = drops.get(i);
            times[i] = drop.time();
            kept[i + 1] = kept[i] * (1 - drop.fraction());
            paid[i + 1] = paid[i] + drop.cash() * Math.exp(-model.growth(drop.time())) / kept[i + 1];
        }
    }

    /** For vols of the spot, each dividend displaces by the share of the time that follows it (Bos and Vandermark, 2002). */
    Expiry at(double time, Quoted quoted) {
        int gone = 0;
        double displacement = 0;
        for (; gone < times.length && times[gone] <= time; gone++) {
            displacement += (paid[gone + 1] - paid[gone]) * (quoted == Quoted.SPOT ? 1 - times[gone] / time : 1);
        }
        return new Expiry(model.spot(), Math.exp(model.growth(time)) * kept[gone], paid[gone], displacement);
    }
}
