package dev.pawl.pricing.model;

import dev.pawl.domain.market.Accrual;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * One underlying's term structures and dynamics, seen from now. Times are years from now; rates are
 * continuously compounded; vols are decimals.
 *
 * @param yield the instantaneous one now
 * @param drops the discrete dividends still to go ex, in order
 * @param volShift added to the implied vol to every date, as vega is defined
 * @param rateShift added to every rate, as rho is defined
 * @param yields dividend yield accruing from now
 * @param dynamics how the spot moves; unless they are lognormal, the variances here only say roughly how far
 */
public record Model(
        Instant now,
        double spot,
        Accrual interest,
        Accrual quotedVariance,
        double yield,
        boolean future,
        List<Drop> drops,
        double volShift,
        double rateShift,
        Accrual yields,
        AssetDynamics dynamics) {
    /** At {@code time} the spot drops by {@code fraction} of itself and then by {@code cash}, stopping at zero. */
    public record Drop(double time, double cash, double fraction) {
        public double exPrice(double spot) {
            return Math.max(spot * (1 - fraction) - cash, 0);
        }
    }

    public Model {
        drops = List.copyOf(drops);
    }

    /** Under Black-Scholes, with one yield for all dates. */
    public Model(
            Instant now,
            double spot,
            Accrual interest,
            Accrual quotedVariance,
            double yield,
            boolean future,
            List<Drop> drops,
            double volShift,
            double rateShift) {
        this(
                now,
                spot,
                interest,
                quotedVariance,
                yield,
                future,
                drops,
                volShift,
                rateShift,
                Accrual.constant(yield),
                BlackScholes.DYNAMICS);
    }

    static Model of(Instant now, Asset asset, Accrual interest, Accrual variance) {
        List<Drop> drops = new ArrayList<>();
        for (Asset.Payout payout : asset.payouts()) {
            if (!asset.future() && payout.exAt().isAfter(now) && payout.cash() + payout.fraction() > 0) {
                drops.add(new Drop(Years.between(now, payout.exAt()), payout.cash(), payout.fraction()));
            }
        }
        RateCurve curve = asset.yieldCurve();
        Accrual yields = curve == null ? Accrual.constant(asset.yield()) : curve.from(now);
        return new Model(
                now,
                asset.spot(),
                interest,
                variance,
                yields.rate(0),
                asset.future(),
                drops,
                0,
                0,
                yields,
                BlackScholes.DYNAMICS);
    }

    public double years(Instant time) {
        return Years.between(now, time);
    }

    /** Minus the log of the discount factor. */
    public double accrued(double t) {
        return interest.total(t) + rateShift * t;
    }

    public double discount(double t) {
        return Math.exp(-accrued(t));
    }

    /** The log of the expected growth of the spot, leaving out discrete dividends. */
    public double growth(double t) {
        return future ? 0 : accrued(t) - yields.total(t);
    }

    /** The total variance of the log spot. */
    public double variance(double t) {
        double quoted = Math.max(quotedVariance.total(t), 0);
        if (volShift == 0) {
            return quoted;
        }
        double deviation = Math.max(Math.sqrt(quoted) + volShift * Math.sqrt(t), 0);
        return deviation * deviation;
    }

    /** The variance of the log return from one time to a later one. */
    public double variance(double from, double to) {
        return Math.max(variance(to) - variance(from), 0);
    }

    /** The implied vol to {@code t}; at zero, the instantaneous vol. */
    public double vol(double t) {
        return t > 0
                ? Math.sqrt(variance(t) / t)
                : Math.max(Math.sqrt(Math.max(quotedVariance.rate(0), 0)) + volShift, 0);
    }

    /** The instantaneous rate now. */
    public double shortRate() {
        return interest.rate(0) + rateShift;
    }

    /** The instantaneous drift of the spot now. */
    public double shortDrift() {
        return future ? 0 : shortRate() - yield;
    }

    /** The expected spot at {@code t} after every dividend, as if the spot could always pay them. */
    public double forward(double t) {
        double level = spot;
        for (Drop drop : dropsUpTo(t)) {
            level = level * (1 - drop.fraction) - drop.cash * Math.exp(-growth(drop.time));
        }
        return level * Math.exp(growth(t));
    }

    /** The share of the spot that proportional dividends up to and including {@code t} leave. */
    public double retained(double t) {
        double share = 1;
        for (Drop drop : dropsUpTo(t)) {
            share *= 1 - drop.fraction;
        }
        return share;
    }

    /** The dividends that go ex up to and including {@code t}. An observation at an ex-time sees the lower spot. */
    public List<Drop> dropsUpTo(double t) {
        int count = 0;
        while (count < drops.size() && drops.get(count).time <= t) {
            count++;
        }
        return drops.subList(0, count);
    }

    public boolean hasCashDividends(double t) {
        for (Drop drop : drops) {
            if (drop.cash > 0) {
                return drop.time <= t;
            }
        }
        return false;
    }

    /** The times before {@code t} at which the forward rate, yield or vol jumps, ascending. */
    public double[] knots(double t) {
        return Stream.of(interest, quotedVariance, yields)
                .flatMapToDouble(each -> Arrays.stream(each.knotsBefore(t)))
                .sorted()
                .distinct()
                .toArray();
    }

    /** Whether rate, yield and vol are constant up to {@code t}, with no discrete dividend. */
    public boolean isFlat(double t) {
        return interest.knotsBefore(t).length == 0
                && quotedVariance.knotsBefore(t).length == 0
                && yields.knotsBefore(t).length == 0
                && dropsUpTo(t).isEmpty();
    }

    /** Theta by the Black-Scholes equation, which holds wherever a claim is being held rather than exercised. */
    public double theta(double atSpot, double price, double delta, double gamma) {
        double vol = dynamics.vol(this, atSpot);
        return shortRate() * price - shortDrift() * atSpot * delta - 0.5 * vol * vol * atSpot * atSpot * gamma;
    }

    public Model withSpot(double newSpot) {
        return new Model(
                now, newSpot, interest, quotedVariance, yield, future, drops, volShift, rateShift, yields, dynamics);
    }

    public Model shiftVol(double shift) {
        return new Model(
                now,
                spot,
                interest,
                quotedVariance,
                yield,
                future,
                drops,
                volShift + shift,
                rateShift,
                yields,
                dynamics);
    }

    public Model shiftRate(double shift) {
        return new Model(
                now,
                spot,
                interest,
                quotedVariance,
                yield,
                future,
                drops,
                volShift,
                rateShift + shift,
                yields,
                dynamics);
    }

    /** The same spot and forward rates, yields and vols at a later time. Internal. */
    public Model at(Instant later) {
        double elapsed = years(later);
        List<Drop> ahead = new ArrayList<>();
        drops.stream()
                .filter(drop -> drop.time > elapsed)
                .forEach(drop -> ahead.add(new Drop(drop.time - elapsed, drop.cash, drop.fraction)));
        return new Model(
                later,
                spot,
                interest.from(elapsed),
                quotedVariance.from(elapsed),
                yields.rate(elapsed),
                future,
                ahead,
                volShift,
                rateShift,
                yields.from(elapsed),
                dynamics);
    }

    /** With the dynamics that it would have at {@code time}, which no bump then changes. Internal. */
    public Model frozenAt(Instant time) {
        return withDynamics(dynamics.frozenAt(time.equals(now) ? this : at(time)));
    }

    Model withVariance(Accrual variance) {
        return new Model(now, spot, interest, variance, yield, future, drops, volShift, rateShift, yields, dynamics);
    }

    Model withDynamics(AssetDynamics fitted) {
        return new Model(
                now, spot, interest, quotedVariance, yield, future, drops, volShift, rateShift, yields, fitted);
    }
}
