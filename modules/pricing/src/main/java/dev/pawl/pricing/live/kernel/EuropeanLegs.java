package dev.pawl.pricing.live.kernel;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.live.position.PositionLeg;
import dev.pawl.pricing.live.proxy.MarketPeriod;
import dev.pawl.pricing.live.proxy.UnderlyingSnapshot;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.UnpriceableException;
import dev.pawl.pricing.simd.EuropeanColumns;
import dev.pawl.pricing.simd.KernelSelector;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The Europeans on one underlying that the SIMD kernel prices. The precomputed columns are valid until the next expiry,
 * position start, end of the UTC day or end of the {@link MarketPeriod}.
 */
public final class EuropeanLegs {
    /** An option with a lower variance rate is left to the analytic engine, which handles zero vol. */
    private static final double MIN_VARIANCE = 1e-12;

    /** Time zero: the later of the starts of the day and of the market period, so independent of earlier ticks. */
    private record Origin(MarketPeriod period, Instant time) {}

    private final Origin origin;
    private final EuropeanColumns columns;
    private final List<PositionLeg> legs = new ArrayList<>();
    private final Model carry;
    private final Market atOrigin;
    private Instant from;
    private Instant until;

    /** Starts empty. Terms that were prepared for {@code last} are reused if the origin is the same. */
    public EuropeanLegs(
            int capacity,
            UnderlyingSnapshot snapshot,
            MarketPeriod period,
            String symbol,
            @Nullable EuropeanLegs last) {
        from = snapshot.market.now();
        Instant day = from.truncatedTo(ChronoUnit.DAYS);
        Origin start = new Origin(period, Years.later(day, period.since));
        origin = last != null && last.origin.equals(start) ? last.origin : start;
        until = period.until;
        endBy(day.plus(1, ChronoUnit.DAYS));
        atOrigin = snapshot.market.at(origin.time);
        carry = atOrigin.carry(symbol);
        columns = new EuropeanColumns(capacity);
    }

    public boolean isFull() {
        return columns.isFull();
    }

    /** Adds the leg if the kernel can price it, and says whether it did. The snapshot must pass {@link #isValidFor}. */
    public boolean tryAdd(PositionLeg leg, UnderlyingSnapshot snapshot) {
        from = snapshot.market.now();
        if (!(leg.claim instanceof European option) || !admits(leg, option)) {
            return false;
        }
        leg.row = columns.add(Objects.requireNonNull(leg.terms), leg.totalUnits);
        return legs.add(leg);
    }

    public int size() {
        return legs.size();
    }

    public boolean isValidFor(UnderlyingSnapshot snapshot) {
        Instant now = snapshot.market.now();
        return origin.period == snapshot.period && !now.isBefore(from) && now.isBefore(until);
    }

    /** Leaves the listed positions out of the sum, and counts all others. */
    public void leaveOut(Set<Long> orders) {
        legs.forEach(leg -> columns.setQuantity(leg.row, orders.contains(leg.position.order()) ? 0 : leg.totalUnits));
    }

    public PriceAndGreeks reprice(UnderlyingSnapshot snapshot) {
        EuropeanColumns.Tick tick = new EuropeanColumns.Tick(
                snapshot.spot,
                carry.years(snapshot.market.now()),
                carry.shortRate(),
                carry.shortDrift(),
                carry.future());
        return columns.reprice(KernelSelector.forWork(8 * legs.size()), tick);
    }

    public Result result(PositionLeg leg, String symbol) {
        PriceAndGreeks measures = columns.measures(leg.row);
        return new Result.Priced("analytic", new Estimate(measures.price(), 0, measures.greeks(symbol), null));
    }

    private boolean admits(PositionLeg leg, European option) {
        if (leg.position.notBefore().isAfter(from)) {
            endBy(leg.position.notBefore());
            return false;
        }
        if (!option.expiry().isAfter(from)) {
            return false;
        }
        if (!origin.equals(leg.termsOrigin)) {
            leg.terms = terms(option, leg.position.valuer(), atOrigin);
            leg.termsOrigin = origin;
        }
        endBy(option.expiry());
        return leg.terms != null;
    }

    private void endBy(Instant time) {
        until = time.isBefore(until) ? time : until;
    }

    private static EuropeanColumns.CashDividends dividends(Model model, double expiry) {
        double value = 0;
        double duration = 0;
        for (Model.Drop drop : model.dropsUpTo(expiry)) {
            double present = drop.cash() * Math.exp(-model.growth(drop.time())) / model.retained(drop.time());
            value += present;
            duration += present * drop.time();
        }
        return new EuropeanColumns.CashDividends(value, duration);
    }

    /** The kernel's inputs for an option. Null unless its engine is the analytic one and it is no degenerate case. */
    private static EuropeanColumns.@Nullable Terms terms(European option, Valuer valuer, Market market) {
        try {
            if (!market.allDynamics(option, AssetDynamics::isLognormal)
                    || !valuer.choose(option, market).engine().equals("analytic")) {
                return null;
            }
            Model model = market.quotedModel(option.underlying(), option.strike(), option.expiry());
            double t = model.years(option.expiry());
            double rate = model.quotedVariance().rate(0);
            double rest = model.variance(t) - rate * t;
            double growth = Math.exp(model.growth(t)) * model.retained(t);
            double discount = option.margined() ? 1 : model.discount(t);
            boolean isRegular =
                    rate >= MIN_VARIANCE && Double.isFinite(Math.log(growth * discount * option.strike()) + rest);
            return isRegular
                    ? new EuropeanColumns.Terms(
                            option.right().sign(),
                            option.strike(),
                            t,
                            rate,
                            rest,
                            growth,
                            discount,
                            option.margined(),
                            dividends(model, t))
                    : null;
        } catch (UnpriceableException e) {
            return null;
        }
    }
}
