package dev.pawl.domain.market;

import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;

/** Continuously compounded zero rates seen at {@code asOf}, with flat forwards between and beyond the pillars. */
public record RateCurve(Instant asOf, List<Pillar> pillars) {
    /** The zero rate from {@code asOf} to a date. */
    public record Pillar(Instant date, double rate) {}

    public RateCurve {
        pillars = Pillars.ahead(pillars, Pillar::date, asOf, "curve");
    }

    public static RateCurve flat(Instant asOf, double rate) {
        return new RateCurve(asOf, List.of(new Pillar(Years.after(asOf, 1), rate)));
    }

    /** Interest accruing from {@code now}. The forwards stay as they were at {@code asOf}. */
    public Accrual from(Instant now) {
        double[] times = new double[pillars.size()];
        double[] rates = new double[times.length];
        for (int i = 0; i < times.length; i++) {
            times[i] = Years.between(asOf, pillars.get(i).date);
            rates[i] = pillars.get(i).rate;
        }
        return Accrual.ofAverages(times, rates, true).from(Years.between(asOf, now));
    }

    /** Every zero rate moved by {@code shift}. */
    public RateCurve shifted(double shift) {
        return shifted(shift, date -> true);
    }

    /** The zero rates to some of the dates moved by {@code shift}. */
    public RateCurve shifted(double shift, Predicate<Instant> isMoved) {
        return new RateCurve(
                asOf,
                pillars.stream()
                        .map(each -> isMoved.test(each.date) ? new Pillar(each.date, each.rate + shift) : each)
                        .toList());
    }
}
