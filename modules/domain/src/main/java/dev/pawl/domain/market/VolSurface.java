package dev.pawl.domain.market;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.product.ShareSplit;
import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Implied vols seen at {@code asOf}. Across strikes they are linear in vol and flat outside; across dates, linear in
 * total variance, with the last vol holding beyond the last date.
 */
public record VolSurface(
        Instant asOf, List<Smile> smiles, @Default("spot") Quoted quoted) {
    /** The vols to one date, at ascending strikes. */
    public record Smile(Instant date, List<Double> strikes, List<Double> vols) {
        public Smile {
            strikes = DoubleList.copyOf(strikes);
            vols = DoubleList.copyOf(vols);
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
            int found = DoubleList.copyOf(strikes).search(strike);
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

    /** With vols quoted on the spot. */
    public VolSurface(Instant asOf, List<Smile> smiles) {
        this(asOf, smiles, Quoted.SPOT);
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

    /** As {@link #varianceFrom(Instant, double, Instant)}, for a horizon at the last date. */
    public Accrual varianceFrom(Instant now, double strike) {
        return varianceFrom(now, strike, smiles.get(smiles.size() - 1).date);
    }

    /**
     * Variance accruing from {@code now} to {@code horizon} at a strike. The forward variances stay as they were at
     * {@code asOf}. Where total variance falls from one date to the next, earlier vols are lowered, so that the vol to
     * the horizon is always the quoted one.
     */
    public Accrual varianceFrom(Instant now, double strike, Instant horizon) {
        return at(strike).repairedUpTo(Years.between(asOf, horizon)).accrual().from(Years.between(asOf, now));
    }

    /**
     * Variance accruing from {@code now}, valid for every horizon; absent if variance falls somewhere at this strike.
     * Internal.
     */
    public Optional<Accrual> unrepairedVarianceFrom(Instant now, double strike) {
        VarianceCurve quotes = at(strike);
        return quotes.dips() ? Optional.empty() : Optional.of(quotes.accrual().from(Years.between(asOf, now)));
    }

    /**
     * By strike, the total variance from {@code now} to {@code horizon} as it is quoted, but not below zero. Internal.
     */
    public DoubleUnaryOperator totalVariances(Instant now, Instant horizon) {
        List<Smile> near = bearingOn(now, horizon);
        double[] times = near.stream()
                .mapToDouble(smile -> Years.between(asOf, smile.date))
                .toArray();
        // Total variance is linear in the squared vols, with weights that are the same at every strike.
        double[] weights = new double[times.length];
        for (int i = 0; i < times.length; i++) {
            double[] unit = new double[times.length];
            unit[i] = 1;
            Accrual variance = new VarianceCurve(times, unit).accrual();
            weights[i] = variance.total(Years.between(asOf, horizon)) - variance.total(Years.between(asOf, now));
        }
        return strike -> {
            double total = 0;
            for (int i = 0; i < weights.length; i++) {
                double vol = weights[i] == 0 ? 0 : near.get(i).vol(strike);
                total += weights[i] * vol * vol;
            }
            return Math.max(total, 0);
        };
    }

    /** The strikes at which {@link #totalVariances} has kinks. Internal. */
    public double[] strikesBearingOn(Instant now, Instant horizon) {
        return bearingOn(now, horizon).stream()
                .flatMap(smile -> smile.strikes.size() > 1 ? smile.strikes.stream() : Stream.empty())
                .mapToDouble(Double::doubleValue)
                .distinct()
                .toArray();
    }

    /** The smiles on either side of each of two times. */
    private List<Smile> bearingOn(Instant now, Instant horizon) {
        List<Smile> near = new ArrayList<>();
        for (int i = 0; i < smiles.size(); i++) {
            Instant before = i == 0 ? Instant.MIN : smiles.get(i - 1).date;
            Instant after = i + 1 < smiles.size() ? smiles.get(i + 1).date : Instant.MAX;
            if (Stream.of(now, horizon)
                    .anyMatch(time -> !time.equals(asOf) && time.isAfter(before) && time.isBefore(after))) {
                near.add(smiles.get(i));
            }
        }
        return near.isEmpty() ? smiles : near;
    }

    /**
     * The most by which {@link #varianceFrom(Instant, double, Instant)} lowers a quoted vol; zero if it lowers none.
     */
    public double repair(double strike, Instant horizon) {
        VarianceCurve quotes = at(strike);
        return quotes.greatestVolAbove(quotes.repairedUpTo(Years.between(asOf, horizon)));
    }

    private VarianceCurve at(double strike) {
        double[] times = new double[smiles.size()];
        double[] squaredVols = new double[times.length];
        for (int i = 0; i < times.length; i++) {
            double vol = smiles.get(i).vol(strike);
            times[i] = Years.between(asOf, smiles.get(i).date);
            squaredVols[i] = vol * vol;
        }
        return new VarianceCurve(times, squaredVols);
    }

    /** Every quoted vol moved by {@code shift}, stopping at zero. */
    public VolSurface shifted(double shift) {
        return shifted(shift, (date, strike) -> true);
    }

    /** The vols at some dates and strikes moved by {@code shift}, stopping at zero. */
    public VolSurface shifted(double shift, BiPredicate<Instant, Double> isMoved) {
        return mapped(smile -> {
            List<Double> vols = new ArrayList<>(smile.vols);
            for (int i = 0; i < vols.size(); i++) {
                if (isMoved.test(smile.date, smile.strikes.get(i))) {
                    vols.set(i, Math.max(vols.get(i) + shift, 0));
                }
            }
            return new Smile(smile.date, smile.strikes, vols);
        });
    }

    /**
     * The same forward variances, quoted as of a later time. A shift of the result moves the vols as they are seen
     * then.
     */
    public VolSurface agedTo(Instant now) {
        if (!now.isAfter(asOf) || smiles.size() == 1) {
            return this;
        }
        List<Smile> aged = new ArrayList<>();
        Smile last = smiles.get(smiles.size() - 1);
        for (Smile smile : smiles) {
            if (smile.date.isAfter(now)) {
                aged.add(smileTo(now, smile.date));
            }
        }
        // Beyond the last date the vol is flat, but ageing changes that vol. Distant dates are added to keep the
        // original forward variance there.
        Instant beyond = Years.later(now, last.date);
        for (double years : new double[] {0.25, 0.5, 1, 2, 3, 5, 10, 30}) {
            aged.add(smileTo(now, Years.after(beyond, years)));
        }
        return new VolSurface(now, aged, quoted);
    }

    private Smile smileTo(Instant now, Instant date) {
        double[] kinks = strikesBearingOn(now, date);
        List<Double> strikes = kinks.length == 0
                ? List.of(1.0)
                : Arrays.stream(kinks).sorted().boxed().toList();
        DoubleUnaryOperator variance = totalVariances(now, date);
        double years = Years.between(now, date);
        return new Smile(
                date,
                strikes,
                strikes.stream()
                        .map(strike -> Math.sqrt(variance.applyAsDouble(strike) / years))
                        .toList());
    }

    public VolSurface after(ShareSplit split) {
        return mapped(smile -> {
            List<Double> strikes = smile.strikes.stream()
                    .map(split::level)
                    .filter(strike -> strike > 0)
                    .toList();
            int count = smile.vols.size();
            return strikes.isEmpty()
                    ? Smile.flat(smile.date, smile.vols.get(count - 1))
                    : new Smile(smile.date, strikes, smile.vols.subList(count - strikes.size(), count));
        });
    }

    private VolSurface mapped(UnaryOperator<Smile> change) {
        return new VolSurface(asOf, smiles.stream().map(change).toList(), quoted);
    }
}
