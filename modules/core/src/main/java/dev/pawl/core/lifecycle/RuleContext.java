package dev.pawl.core.lifecycle;

import static dev.pawl.domain.result.LifecycleEvent.Type.CASH_FLOW;
import static dev.pawl.domain.result.LifecycleEvent.Type.FIXING;

import dev.pawl.core.barrier.MonitoredTicks;
import dev.pawl.core.barrier.TickMonitor;
import dev.pawl.core.market.ShareAdjustments;
import dev.pawl.core.market.SymbolData;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.OfficialPrice;
import dev.pawl.domain.time.Roll;
import dev.pawl.domain.time.Schedule;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.Claim;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A lifecycle rule's access to dates, past prices and notices, and where it reports steps and state. A rule first
 * resolves all its dates, then walks through those that are due, and returns the claim that is left. Levels are
 * restated for the same splits and special dividends as the trade's terms.
 */
final class RuleContext {
    private final Evaluation evaluation;
    private final Product product;
    private final String leg;
    private final SymbolData underlying;

    /** The date that takes the opening price, if there is one. */
    private @Nullable Instant opening;

    RuleContext(Evaluation evaluation, Product product, String leg) {
        this.evaluation = evaluation;
        this.product = product;
        this.leg = leg;
        underlying = evaluation.market.symbolData(product.underlyings().get(0));
    }

    Product product() {
        return product;
    }

    SymbolData underlying() {
        return underlying;
    }

    Instant bookedAt() {
        return evaluation.trade.bookedAt();
    }

    /** The context for a strategy's leg, counted from 1. */
    RuleContext leg(int number, Product terms) {
        evaluation.checkSize();
        return new RuleContext(evaluation, terms, leg.isEmpty() ? Integer.toString(number) : leg + "." + number);
    }

    /** Turns the steps reported since {@code firstStep} from one unit of a leg into {@code quantity} of them. */
    void scaleSince(int firstStep, double quantity) {
        evaluation.steps.subList(firstStep, stepCount()).replaceAll(step -> step.withAmount(step.cash() * quantity));
    }

    int stepCount() {
        return evaluation.steps.size();
    }

    Instant date(Moment moment) {
        return date(moment.on(underlying.calendar()));
    }

    Instant date(Instant instant) {
        evaluation.registerDate(instant, product.underlyings());
        return instant;
    }

    /** An expiry that settles on one of its day's official prices. */
    Instant date(Moment moment, OfficialPrice settlement) {
        if (settlement == OfficialPrice.CLOSE) {
            return date(moment);
        }
        Instant at = moment instanceof Moment.Close day
                ? underlying.calendar().openOn(day.date())
                : moment.on(underlying.calendar());
        if (at == null) {
            throw new InvalidInputException(
                    "settlement",
                    "open needs an underlying event that gives " + underlying.symbol() + " an open or a calendar");
        }
        opening = at;
        return date(at);
    }

    /** When each underlying is observed: at its own close of that day for a bare date, and otherwise all at once. */
    List<Instant> observationTimes(Instant first, boolean isBareDate) {
        LocalDate day = underlying.calendar().dateOf(first);
        List<Instant> times = new ArrayList<>();
        for (String symbol : product.underlyings()) {
            Instant own = isBareDate && !evaluation.asFirstRelease
                    ? evaluation.market.symbolData(symbol).calendar().closeOn(day)
                    : first;
            evaluation.registerDate(own, List.of(symbol));
            times.add(own);
        }
        return times;
    }

    List<Instant> dates(Schedule schedule, String field) {
        try {
            List<Instant> dates = underlying.resolve(schedule);
            dates.forEach(this::date);
            return dates;
        } catch (InvalidInputException e) {
            throw e.under(field);
        }
    }

    /** As {@link #dates}, for a schedule that may not run past expiry. Generated dates that roll past it stop there. */
    List<Instant> datesUpTo(Instant expiry, Schedule schedule, String field) {
        List<Instant> dates = dates(schedule, field);
        if (!Claims.last(dates).isAfter(expiry)) {
            return dates;
        }
        Check.that(
                schedule instanceof Schedule.Periodic periodic
                        && !periodic.to().on(underlying.calendar()).isAfter(expiry),
                field,
                "must not run past expiry, but ends at " + Claims.last(dates));
        return Stream.concat(dates.stream().filter(date -> date.isBefore(expiry)), Stream.of(expiry))
                .toList();
    }

    /** A Bermudan's dates. The last stands for {@code expiry}, which is {@code written} at the open or the close. */
    List<Instant> exerciseDates(Schedule schedule, Moment written, Instant expiry) {
        Instant end = written.on(underlying.calendar());
        List<Instant> dates = datesUpTo(end, schedule, "exerciseDates");
        boolean rollsBack = schedule instanceof Schedule.Periodic periodic
                && periodic.roll() != Roll.FOLLOWING
                && periodic.to().on(underlying.calendar()).equals(end);
        Instant last = Claims.last(dates);
        Check.that(
                rollsBack || last.equals(end) || last.equals(expiry),
                "exerciseDates",
                "must end at expiry, but ends at " + last);
        return last.equals(expiry)
                ? dates
                : Stream.concat(dates.stream().limit(dates.size() - 1L).filter(expiry::isAfter), Stream.of(expiry))
                        .toList();
    }

    boolean isDue(Instant time) {
        return evaluation.isDue(time);
    }

    /** How many of these ascending dates are due. */
    int countDue(List<Instant> dates) {
        int count = 0;
        while (count < dates.size() && isDue(dates.get(count))) {
            count++;
        }
        return count;
    }

    /** The underlying's level at a date that is due. If there is none the trade is pending. */
    double observe(Instant at) {
        return at.equals(opening)
                ? evaluation.observations.observeOpen(underlying, shares(underlying), at)
                : evaluation.observations.observe(underlying, shares(underlying), at);
    }

    /** The claim; or its payoff as cash, if expiry is a holiday whose level the last close has already fixed. */
    Claim beforeExpiry(Instant expiry, Claim claim, DoubleUnaryOperator payoff) {
        Instant close = evaluation.observations.fixedAt(underlying, expiry);
        Double known = !close.equals(expiry) && isDue(date(close))
                ? evaluation.observations.level(underlying, shares(underlying), close)
                : null;
        if (known == null) {
            return claim;
        }
        markResidual();
        return new Cash(payoff.applyAsDouble(known), expiry);
    }

    /** One of several underlyings' level at its time, or absent if that is still to come. */
    @Nullable
    Double observeIfFixed(int underlying, Instant at) {
        SymbolData own = evaluation.market.symbolData(product.underlyings().get(underlying));
        Instant close = evaluation.observations.fixedAt(own, at);
        evaluation.registerDate(close, List.of(own.symbol()));
        return isDue(at)
                ? Double.valueOf(evaluation.observations.observe(own, shares(own), at))
                : isDue(close) ? evaluation.observations.level(own, shares(own), close) : null;
    }

    /** The underlying's adjustments, as this product takes them. */
    ShareAdjustments shares() {
        return shares(underlying);
    }

    private ShareAdjustments shares(SymbolData of) {
        return product.isAdjustedByRatio() ? of.shares().byRatio() : of.shares();
    }

    /**
     * What special dividends have taken off the terms' levels since a time. A payoff that was set then adds it back.
     */
    double subtractedSince(Instant time) {
        return -shares().restate(0, Math.min(shares().basisAt(time), basis()), basis());
    }

    /** A level of one time, less the dividends that go ex after that and up to another. */
    double exDividend(double level, Instant from, Instant to) {
        return underlying.exDividend(level, basis(), from, to, shares(), basis());
    }

    /** The spot as the market had it at a date that is due, even if its tick was stale. */
    double spotAt(Instant at) {
        Double lastTick = evaluation.observations.lastTickAdjusted(underlying, shares(underlying), at);
        return lastTick != null ? lastTick : observe(at);
    }

    /** Whether the level at a date is an official fixing. */
    boolean isFixed(Instant at) {
        return underlying.isClose(at)
                && underlying
                                .history()
                                .fixing(underlying.calendar().dateOf(evaluation.observations.closeFor(underlying, at)))
                        != null;
    }

    /** Observes the level, and reports it as a step. */
    double observe(LifecycleEvent.Type type, Instant at, String detail) {
        double level = observe(at);
        report(type, at, level, detail);
        return level;
    }

    /** Each underlying's level at its own time, all of which are due, reported as fixings. */
    double[] observeAll(List<Instant> times) {
        double[] levels = new double[times.size()];
        Arrays.setAll(levels, i -> Objects.requireNonNull(observeIfFixed(i, times.get(i))));
        for (int i = 0; i < levels.length; i++) {
            evaluation.steps.add(new LifecycleStep(
                    FIXING, times.get(i), leg, product.underlyings().get(i), levels[i], null, "fixed"));
        }
        return levels;
    }

    /** How many of the underlying's splits and special dividends the terms reflect. */
    int basis() {
        return evaluation.observations.basis(underlying);
    }

    int basisAtBooking() {
        return underlying.shares().basisAt(bookedAt(), evaluation.trade.sequence());
    }

    /** Whether a knock at this date was reinstated. An official fixing is no bad tick, and always counts. */
    boolean isWaived(Instant at) {
        return evaluation.trade.memory().waived().contains(at) && !isFixed(at);
    }

    /** The first tick up to {@code until} that reached the barrier; failing that, an official fixing then that did. */
    Optional<Observation> firstHit(Direction direction, double barrier, Instant until) {
        return monitor("barrier", direction, barrier, until)
                .or(() -> isDue(until) && isFixed(until) && direction.reaches(observe(until), barrier)
                        ? Optional.of(new Observation(until, observe(until)))
                        : Optional.empty());
    }

    /** The most extreme tick up to {@code until}. */
    Optional<Observation> extreme(Direction direction, Instant until) {
        return monitor("extreme", direction, null, until);
    }

    /** Records that the remaining claim is simpler than the product booked. */
    void markResidual() {
        evaluation.residual = true;
    }

    void report(LifecycleEvent.Type type, Instant at, @Nullable Double level, String detail) {
        evaluation.steps.add(
                new LifecycleStep(type, at, leg, level == null ? null : underlying.symbol(), level, null, detail));
    }

    void reportKnock(Observation hit, Knock knock) {
        report(
                knock == Knock.IN ? LifecycleEvent.Type.KNOCK_IN : LifecycleEvent.Type.KNOCK_OUT,
                hit.time(),
                hit.level(),
                "reached the barrier");
        setState("knocked", true);
        setState("knockLevel", hit.level());
        setState("knockTime", hit.time().toString());
    }

    /** A cash flow to the holder. A zero amount is not reported. */
    void pay(Instant at, double amount, String detail) {
        if (!Double.isFinite(amount)) {
            throw new TradePendingException(
                    "its payment on " + underlying.calendar().dateOf(at) + " is not a finite number");
        }
        if (amount != 0) {
            int last = stepCount() - 1;
            while (last >= 0
                    && !evaluation.steps.get(last).key().equals(new LifecycleStep.Key(CASH_FLOW, at, leg, null))
                    && evaluation.steps.get(last).time().equals(at)) {
                last--;
            }
            // Two flows at one instant are one step, so that each step has its own key.
            boolean joins = last >= 0 && evaluation.steps.get(last).time().equals(at);
            double total = amount + (joins ? evaluation.steps.remove(last).cash() : 0);
            evaluation.steps.add(
                    new LifecycleStep(CASH_FLOW, at, leg, null, null, total, joins ? "net payment" : detail));
        }
    }

    void setState(String name, double value) {
        setState(name, new StateValue.Decimal(value));
    }

    void setState(String name, boolean value) {
        setState(name, new StateValue.Flag(value));
    }

    void setState(String name, String value) {
        setState(name, new StateValue.Text(value));
    }

    private void setState(String name, StateValue value) {
        evaluation.state.put(leg.isEmpty() ? name : "leg" + leg + "." + name, value);
    }

    private Optional<Observation> monitor(String what, Direction direction, @Nullable Double barrier, Instant until) {
        Instant cancelledAt = evaluation.trade.cancelledAt();
        String whole = leg + "/" + what + "/" + direction.name().toLowerCase(Locale.ROOT) + "/" + underlying.symbol();
        String name = (evaluation.part == null ? whole : evaluation.part.sequence() + ":" + whole).intern();
        TickMonitor monitor = new TickMonitor(
                name,
                underlying,
                direction,
                barrier,
                basis(),
                cancelledAt != null && cancelledAt.isBefore(until) ? cancelledAt : until);
        TradeFacts.Sighting sighting = MonitoredTicks.sighting(evaluation.trade.memory(), name)
                .or(() -> MonitoredTicks.sighting(evaluation.trade.memory(), whole)
                        .map(seen -> new TradeFacts.Sighting(name, seen.from(), seen.prints(), seen.beyond())))
                .map(known -> monitor.revalidated(known, evaluation.trade))
                .orElseGet(() -> monitor.start(evaluation.trade));
        evaluation.monitors.add(monitor);
        evaluation.sightings.add(sighting);
        evaluation.relyOn(bookedAt(), List.of(underlying.symbol()));
        if (barrier != null) {
            sighting.prints().forEach(print -> evaluation.relyOn(print.time(), List.of()));
        }
        return monitor.result(sighting)
                .map(print -> new Observation(print.time(), underlying.shares().price(print, basis())));
    }

    /** The notices of this leg's holder, and the best choice where none was given. */
    HolderDecisions holder() {
        return new HolderDecisions(evaluation, product, leg, underlying);
    }
}
