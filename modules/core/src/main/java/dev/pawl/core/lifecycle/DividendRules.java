package dev.pawl.core.lifecycle;

import static dev.pawl.domain.result.LifecycleEvent.Type.FIXING;

import dev.pawl.core.market.Shares;
import dev.pawl.domain.Check;
import dev.pawl.domain.product.Stock;
import dev.pawl.domain.product.VarianceSwap;
import dev.pawl.domain.state.Fact;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.Share;
import dev.pawl.pricing.claim.VariancePeriods;
import dev.pawl.pricing.model.Asset;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** Stock and variance swaps: the products whose own story has ex-dates in it. */
final class DividendRules {
    private DividendRules() {}

    static Optional<Claim> stock(Stock terms, Story story) {
        Shares shares = story.ticker().shares();
        List<Asset.Payout> payouts = story.ticker().payouts().stream()
                .filter(payout -> payout.exAt().isAfter(story.bookedAt()))
                .toList();
        for (Asset.Payout payout : payouts) {
            story.date(payout.exAt());
            if (payout.fraction() > 0) {
                story.date(justBefore(payout));
            }
        }
        NavigableMap<Instant, Double> dividends = new TreeMap<>();
        for (Asset.Payout payout : payouts) {
            if (story.isDue(payout.exAt())) {
                double proportional = 0;
                if (payout.fraction() > 0) {
                    int then = shares.basisAt(justBefore(payout));
                    double spot = shares.restate(story.spotAt(justBefore(payout)), story.basis(), then);
                    proportional = payout.fraction() * shares.perShare(spot, then, story.basis());
                }
                dividends.put(
                        payout.exAt(), proportional + shares.perShare(payout.cash(), shares.current(), story.basis()));
            }
        }
        // The quote falls as soon as a special dividend is known, so it is paid then, even at the clock's own time.
        for (int i = story.basisAtBooking(); i < story.basis(); i++) {
            Fact.Adjustment special = shares.adjustments().get(i);
            if (!special.isSplit()) {
                dividends.merge(special.time(), shares.perShare(special.cash(), i, story.basis()), Double::sum);
            }
        }
        dividends.forEach((time, amount) -> story.pay(time, amount, "dividend"));
        return Optional.of(new Share(terms.underlying()));
    }

    static Optional<Claim> varianceSwap(VarianceSwap terms, Story story) {
        List<Instant> dates = story.dates(terms.fixingDates(), "fixingDates");
        Check.that(dates.size() >= 2, "fixingDates", "needs a base and at least one more date");
        List<Instant> exDates = !terms.dividendAdjusted()
                ? List.of()
                : story.ticker().payouts().stream()
                        .map(payout -> story.date(payout.exAt()))
                        .toList();
        int due = story.due(dates);
        Double base = null;
        double accrued = 0;
        story.remember("fixings", 0);
        story.remember("fixingsInAll", dates.size());
        for (int i = 0; i < due; i++) {
            double level = story.observe(FIXING, dates.get(i), "fixed");
            if (base != null) {
                accrued += Math.pow(Math.log(level / base), 2);
                story.remember("realisedVol", Math.sqrt(terms.annualisation() * accrued / i));
            }
            story.remember("fixings", i + 1);
            base = level;
            int gone = story.due(exDates);
            if (gone > 0 && i + 1 < dates.size()) {
                Instant upTo = i + 1 < due ? dates.get(i + 1) : exDates.get(gone - 1);
                base = story.ticker()
                        .exDividend(level, story.basis(), dates.get(i), upTo, story.shares(), story.basis());
            }
        }
        double weight = terms.annualisation() / (dates.size() - 1);
        double strikeVariance = terms.strike() * terms.strike();
        Double cap = terms.cap();
        double capVariance = cap == null ? Double.POSITIVE_INFINITY : cap * cap * strikeVariance;
        if (due < dates.size()) {
            return Optional.of(Claims.times(
                    terms.varianceNotional(),
                    new VariancePeriods(
                            terms.underlying(),
                            Claims.rest(dates, due),
                            base,
                            accrued,
                            weight,
                            strikeVariance,
                            capVariance,
                            terms.dividendAdjusted())));
        }
        double payoff = terms.varianceNotional() * (Math.min(weight * accrued, capVariance) - strikeVariance);
        return ExpiryRules.cashAt(Claims.last(dates), payoff, story);
    }

    private static Instant justBefore(Asset.Payout payout) {
        return payout.exAt().minusNanos(1000);
    }
}
