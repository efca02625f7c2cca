package dev.pawl.pricing.calibration;

import dev.pawl.domain.Limits;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.UnpriceableException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds the spot and the yield curve that give each expiry its forward, with given rates and discrete dividends. The
 * yields stand for whatever dividends and cost of borrowing are not given.
 */
final class CarryFitter {
    /** Of the first expiries, so many are tried as the one that gives the spot. */
    private static final int FRONTS = 4;

    /** The shortest span of maturity from which the yield before the first expiry is judged, in years. */
    private static final double YIELD_SPAN = 0.05;

    /** A stated spot is kept if the first forward needs no more yield than this beyond the usual. */
    private static final double YIELD_DOUBT = 0.03;

    private static final double HIGHEST_YIELD = 0.95 * Limits.RATE;
    private static final int ROUNDS = 8;
    private static final double ROUNDING = 1e8;

    /** An expiry's forward. */
    record Forward(Instant expiry, double value, double error) {}

    /** A market without vols, and the expiries whose forwards no yield within the limit would give. */
    record Carry(Market market, Set<Instant> outOfLine) {
        Model model() {
            return market.carry(asset().symbol());
        }

        Asset asset() {
            return market.assets().values().iterator().next();
        }
    }

    private final Instant now;
    private final String currency;
    private final Asset given;
    private final @Nullable Double statedSpot;

    /** Of {@code given}, only the yields and dividends are read. */
    CarryFitter(Instant now, String currency, Asset given, @Nullable Double statedSpot) {
        this.now = now;
        this.currency = currency;
        this.given = given;
        this.statedSpot = statedSpot;
    }

    Instant now() {
        return now;
    }

    /** A curve through rounded zero rates. One more pillar keeps the last, where the last forward rate would be noise. */
    static RateCurve curve(Instant now, List<Instant> dates, double[] rates) {
        List<RateCurve.Pillar> pillars = new ArrayList<>();
        for (int i = 0; i <= dates.size(); i++) {
            int own = Math.min(i, dates.size() - 1);
            pillars.add(new RateCurve.Pillar(
                    Years.after(dates.get(own), i - own), Math.rint(rates[own] * ROUNDING) / ROUNDING));
        }
        return new RateCurve(now, pillars);
    }

    /** {@code forwards} are in order of expiry. With none, the stated spot and the given yields stand. */
    Carry fit(RateCurve rates, List<Forward> forwards) {
        if (forwards.isEmpty()) {
            if (statedSpot == null) {
                throw new UnpriceableException(
                        "no strike has a two-sided call and put, so parity gives no forward; give a spot and a rate");
            }
            return new Carry(market(rates, given.withSpot(statedSpot)), Set.of());
        }
        if (given.future()) {
            return ofFuture(rates, forwards);
        }
        Model unit = market(rates, plain(1)).carry(given.symbol());
        double spot = spot(unit, forwards);
        List<Forward> kept = forwards.stream()
                .filter(forward -> isInLine(unit, spot, forward))
                .toList();
        if (kept.isEmpty()) {
            throw new UnpriceableException("no spot gives its forwards, with these rates and dividends");
        }
        List<Instant> dates = kept.stream().map(Forward::expiry).toList();
        double[] yields = kept.stream()
                .mapToDouble(forward -> yieldTo(unit, spot, forward))
                .toArray();
        // Cash dividends grow at the yields before them, so those are found by iteration.
        for (int round = 0; round < ROUNDS && !given.payouts().isEmpty(); round++) {
            Model model = market(rates, plain(spot).withYields(curve(now, dates, yields)))
                    .carry(given.symbol());
            Arrays.setAll(yields, i -> {
                double years = model.years(dates.get(i));
                double miss = Math.log(Math.max(model.forward(years) / kept.get(i).value, 0.5)) / years;
                return Math.max(-Limits.RATE, Math.min(yields[i] + miss, Limits.RATE));
            });
        }
        return new Carry(
                market(rates, plain(spot).withYields(curve(now, dates, yields))),
                forwards.stream()
                        .map(Forward::expiry)
                        .filter(date -> !dates.contains(date))
                        .collect(Collectors.toSet()));
    }

    /** A future is its own forward. Expiries with another forward are of options on a later contract. */
    private Carry ofFuture(RateCurve rates, List<Forward> forwards) {
        Forward front = forwards.get(0);
        return new Carry(
                market(rates, given.withSpot(front.value)),
                forwards.stream()
                        .filter(each -> Math.abs(each.value - front.value) > 3 * (each.error + front.error))
                        .map(Forward::expiry)
                        .collect(Collectors.toSet()));
    }

    /** The first of these that suits the most expiries: the stated spot if parity bears it out, or one from a forward. */
    private double spot(Model unit, List<Forward> forwards) {
        List<Double> candidates = new ArrayList<>();
        for (int i = 0; i < Math.min(FRONTS, forwards.size()); i++) {
            Forward front = forwards.get(i);
            double years = unit.years(front.expiry);
            double implied = spotWithNoYield(unit, front)
                    * Math.exp(usualYield(unit, forwards.subList(i, forwards.size())) * years);
            if (statedSpot != null
                    && Math.abs(Math.log(statedSpot / implied))
                            <= 2 * front.error / front.value + YIELD_DOUBT * years + 1e-4) {
                candidates.add(statedSpot);
            }
            candidates.add(new BigDecimal(implied).round(MathContext.DECIMAL32).doubleValue());
        }
        return Collections.max(
                candidates,
                Comparator.comparingLong(spot -> forwards.stream()
                        .filter(forward -> isInLine(unit, spot, forward))
                        .count()));
    }

    /** The yield from the first forward to a later one, or the given yield if there is no other far enough. */
    private double usualYield(Model unit, List<Forward> forwards) {
        Forward front = forwards.get(0);
        double start = unit.years(front.expiry);
        return forwards.stream()
                .filter(later -> unit.years(later.expiry) >= start + YIELD_SPAN)
                .findFirst()
                .map(later -> Math.log(spotWithNoYield(unit, front) / spotWithNoYield(unit, later))
                        / (unit.years(later.expiry) - start))
                .map(found -> Math.max(-HIGHEST_YIELD / 2, Math.min(found, HIGHEST_YIELD / 2)))
                .orElseGet(() -> {
                    RateCurve curve = given.yieldCurve();
                    return curve == null ? given.yield() : curve.from(now).total(start) / start;
                });
    }

    private static boolean isInLine(Model unit, double spot, Forward forward) {
        return Math.abs(yieldTo(unit, spot, forward)) <= HIGHEST_YIELD;
    }

    private static double yieldTo(Model unit, double spot, Forward forward) {
        return Math.log(spot / spotWithNoYield(unit, forward)) / unit.years(forward.expiry);
    }

    /** A forward is linear in the spot; {@code unit} has a spot of 1 and no yield. */
    private static double spotWithNoYield(Model unit, Forward forward) {
        double years = unit.years(forward.expiry);
        return 1 + (forward.value - unit.forward(years)) / (Math.exp(unit.growth(years)) * unit.retained(years));
    }

    private Asset plain(double spot) {
        return new Asset(given.symbol(), spot, null, 0, given.payouts(), false);
    }

    private Market market(RateCurve rates, Asset asset) {
        return new Market(now, currency, rates, Map.of(asset.symbol(), asset), Map.of());
    }
}
