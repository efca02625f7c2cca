package dev.pawl.domain.market;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.product.ShareSplit;
import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Implied vols seen at {@code asOf}. Across strikes they are linear in vol and flat outside; across dates, linear in
 * total variance, with the last vol holding beyond the last date.
 */
public record VolSurface(Instant asOf, List<Smile> smiles) {
    /** The vols to one date, at ascending strikes. */
    public record Smile(Instant date, List<Double> strikes, List<Double> vols) {
        public Smile {
            strikes = List.copyOf(strikes);
            vols = List.copyOf(vols);
            check(strikes, vols);
        }

        /** One vol for every strike. */
        public static Smile flat(Instant date, double vol) {
            return new Smile(date, List.of(1.0), List.of(vol));
        }

        /** Refuses strikes and vols that do not make a smile. */
        public static void check(List<Double> strikes, List<Double> vols) {
            Check.that(!vols.isEmpty() && vols.size() == strikes.size(), "vols", "must have one entry for each strike");
            for (int i = 0; i < strikes.size(); i++) {
                Check.positive(strikes.get(i), "strikes");
                Check.that(i == 0 || strikes.get(i) > strikes.get(i - 1), "strikes", "must ascend");
                Check.notNegative(vols.get(i), "vols");
            }
        }

        public double vol(double strike) {
            int found = Collections.binarySearch(strikes, strike);
            int above = found >= 0 ? found + 1 : -found - 1;
            if (above == 0 || above == strikes.size()) {
                return vols.get(Math.max(above - 1, 0));
            }
            double share = (strike - strikes.get(above - 1)) / (strikes.get(above) - strikes.get(above - 1));
            return vols.get(above - 1) + share * (vols.get(above) - vols.get(above - 1));
        }
    }

    public VolSurface {
        smiles = Pillars.ahead(smiles, Smile::date, asOf, "");
    }

    public static VolSurface flat(Instant asOf, double vol) {
        return new VolSurface(asOf, List.of(Smile.flat(Years.after(asOf, 1), vol)));
    }

    /** Whether the vol depends on the strike. */
    public boolean hasSmile() {
        for (Smile smile : smiles) {
            if (smile.strikes.size() > 1) {
                return true;
            }
        }
        return false;
    }

    /**
     * Variance accruing from {@code now} at a strike. The forward variances stay as they were at {@code asOf}.
     *
     * @throws InvalidInputException if total variance at that strike falls from one date to the next
     */
    public Accrual varianceFrom(Instant now, double strike) {
        double[] times = new double[smiles.size()];
        double[] variances = new double[times.length];
        for (int i = 0; i < times.length; i++) {
            double vol = smiles.get(i).vol(strike);
            times[i] = Years.between(asOf, smiles.get(i).date);
            variances[i] = vol * vol;
            if (i > 0 && variances[i] * times[i] < variances[i - 1] * times[i - 1] * (1 - 1e-12)) {
                throw new InvalidInputException(
                        "",
                        "total variance falls from " + smiles.get(i - 1).date + " to " + smiles.get(i).date
                                + (hasSmile() ? " at strike " + strike : "") + ", which leaves no forward vol");
            }
        }
        return Accrual.ofAverages(times, variances, false).from(Years.between(asOf, now));
    }

    /** Every quoted vol moved by {@code shift}, stopping at zero. */
    public VolSurface shifted(double shift) {
        return mapped(smile -> new Smile(
                smile.date,
                smile.strikes,
                smile.vols.stream().map(vol -> Math.max(vol + shift, 0)).toList()));
    }

    public VolSurface after(ShareSplit split) {
        return mapped(smile -> new Smile(smile.date, split.perShare(smile.strikes), smile.vols));
    }

    private VolSurface mapped(UnaryOperator<Smile> change) {
        return new VolSurface(asOf, smiles.stream().map(change).toList());
    }
}
