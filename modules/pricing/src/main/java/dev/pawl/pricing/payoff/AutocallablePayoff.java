package dev.pawl.pricing.payoff;

import static dev.pawl.domain.payoff.Expression.number;

import dev.pawl.domain.Check;
import dev.pawl.domain.Decimals;
import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.Expression.Variable;
import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.payoff.PayoffProgram.Step;
import dev.pawl.domain.payoff.ProgrammedProduct;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.domain.payoff.Statement.Announce;
import dev.pawl.domain.payoff.Statement.Assign;
import dev.pawl.domain.payoff.Statement.Branch;
import dev.pawl.domain.payoff.Statement.CheckKnock;
import dev.pawl.domain.payoff.Statement.End;
import dev.pawl.domain.payoff.Statement.Observe;
import dev.pawl.domain.payoff.Statement.Pay;
import dev.pawl.domain.payoff.Statement.Redemption;
import dev.pawl.domain.payoff.Statement.Show;
import dev.pawl.domain.product.Autocallable;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The payoff of an autocallable note: a step for its strike date, and one for each monitoring and observation date. */
public final class AutocallablePayoff {
    /** 1 once it has been knocked. */
    public static final Variable KNOCKED = new Variable("knocked");

    /** How many coupons a note with memory has missed since it last paid one. */
    public static final Variable MISSED = new Variable("missed");

    private static final Variable PERFORMANCE = new Variable("performance");
    private static final Statement OBSERVE = new Observe(LifecycleEvent.Type.FIXING, "fixed");

    private final Autocallable terms;
    private final ProgrammedProduct.Dates calendar;
    private final List<Instant> observations;
    private final List<Instant> monitoring;
    private final Expression performance;

    public AutocallablePayoff(Autocallable terms, ProgrammedProduct.Dates calendar) {
        this.terms = terms;
        this.calendar = calendar;
        observations = calendar.dates(terms.observationDates(), "observationDates");
        Check.that(
                terms.callLevels().isEmpty() || terms.callLevels().size() == observations.size(),
                "callLevels",
                "must have one entry for each of the " + observations.size() + " dates, but has "
                        + terms.callLevels().size());
        Instant maturity = observations.get(observations.size() - 1);
        Schedule schedule = terms.monitoring();
        monitoring = terms.barrier() == null
                ? List.of()
                : schedule == null ? List.of(maturity) : calendar.datesUpTo(maturity, schedule, "monitoring");
        Stream<Expression> ratios =
                IntStream.range(0, terms.underlyings().size()).mapToObj(i -> new Expression.Spot(i).over(initial(i)));
        performance = switch (terms.performance()) {
            case WORST -> ratios.reduce(Expression::min).orElseThrow();
            case BEST -> ratios.reduce(Expression::max).orElseThrow();
            case AVERAGE ->
                ratios.reduce(Expression::plus)
                        .orElseThrow()
                        .over(number(terms.underlyings().size()));
        };
    }

    /** An underlying's initial level, which is 0 until the strike date has fixed it. */
    public Expression initial(int underlying) {
        return terms.initial().isEmpty()
                ? new Variable("initial " + underlying)
                : number(terms.initial().get(underlying));
    }

    public List<Instant> observationDates() {
        return observations;
    }

    /** The dates on which the barrier is checked. */
    public List<Instant> monitoringDates() {
        return monitoring;
    }

    public PayoffProgram program() {
        Map<Variable, Double> variables = new HashMap<>(Map.of(KNOCKED, 0.0, MISSED, 0.0, PERFORMANCE, 0.0));
        NavigableMap<Instant, List<Statement>> byDate = new TreeMap<>();
        List<Statement> daily = List.of(monitoringCheck());
        monitoring.forEach(date -> byDate.put(date, daily));
        for (int i = 0; i < observations.size(); i++) {
            byDate.put(observations.get(i), observation(i, byDate.containsKey(observations.get(i))));
        }
        Moment strikeDate = terms.strikeDate();
        if (strikeDate != null) {
            Instant start = calendar.date(strikeDate);
            Check.that(start.isBefore(observations.get(0)), "strikeDate", "must be before the first observation date");
            Check.that(!start.isAfter(byDate.firstKey()), "monitoring", "must not begin before strikeDate");
            List<Statement> statements = new ArrayList<>(List.of(OBSERVE));
            for (int i = 0; i < terms.underlyings().size(); i++) {
                variables.put((Variable) initial(i), 0.0);
                statements.add(new Assign((Variable) initial(i), new Expression.Spot(i)));
            }
            if (byDate.containsKey(start)) {
                statements.add(knock(performance));
            }
            byDate.put(start, statements);
        }
        return new PayoffProgram(
                variables,
                byDate.entrySet().stream()
                        .map(each -> new Step(each.getKey(), each.getValue()))
                        .toList());
    }

    /** What is left of its program, without the monitoring dates if it has been knocked. */
    public PayoffProgram pruned(PayoffProgram rest) {
        Statement daily = monitoringCheck();
        return Objects.equals(rest.variables().get(KNOCKED), 0.0)
                ? rest
                : new PayoffProgram(
                        rest.variables(),
                        rest.steps().stream()
                                .filter(step -> !step.statements().contains(daily))
                                .toList());
    }

    private Statement monitoringCheck() {
        return new Branch(KNOCKED, List.of(), List.of(OBSERVE, knock(performance)));
    }

    private List<Statement> observation(int index, boolean isMonitored) {
        Instant date = observations.get(index);
        Instant paid = terms.paymentLag() == 0 ? null : calendar.businessDaysAfter(date, (int) terms.paymentLag());
        Pay redemption = new Pay(number(terms.notional()), "redemption", paid);
        List<Statement> statements = new ArrayList<>(
                List.of(OBSERVE, new Assign(PERFORMANCE, performance), new Show("performance", PERFORMANCE)));
        if (isMonitored) {
            statements.add(new Branch(KNOCKED, List.of(), List.of(knock(PERFORMANCE))));
        }
        statements.add(coupon(paid));
        Double callLevel = terms.callLevels().isEmpty()
                ? terms.callLevel()
                : terms.callLevels().get(index);
        Moment firstCall = terms.firstCall();
        if (callLevel != null && (firstCall == null || !date.isBefore(calendar.date(firstCall)))) {
            statements.add(new Branch(
                    PERFORMANCE.atLeast(number(callLevel)),
                    List.of(new Announce(LifecycleEvent.Type.EXERCISE, "called automatically"), redemption, new End()),
                    List.of()));
        }
        Moment issuerCall = terms.issuerCall();
        if (issuerCall != null && !date.isBefore(calendar.date(issuerCall))) {
            statements.add(new Redemption(
                    Statement.Party.ISSUER, index == 0 ? Instant.MIN : observations.get(index - 1), redemption));
        }
        if (index == observations.size() - 1) {
            Expression left =
                    PERFORMANCE.over(number(terms.strike())).min(number(1)).times(number(terms.notional()));
            statements.add(new Announce(LifecycleEvent.Type.EXPIRY, "matured"));
            statements.add(new Branch(KNOCKED, List.of(new Pay(left, "redemption", paid)), List.of(redemption)));
        }
        return statements;
    }

    private Statement coupon(@Nullable Instant paid) {
        Expression one = number(Decimals.times(terms.notional(), terms.coupon()));
        Expression isDue = terms.couponLevel() == 0 ? number(1) : PERFORMANCE.atLeast(number(terms.couponLevel()));
        return terms.memory()
                ? new Branch(
                        isDue,
                        List.of(
                                new Pay(one.times(MISSED.plus(number(1))), "coupon", paid),
                                new Assign(MISSED, number(0))),
                        List.of(new Assign(MISSED, MISSED.plus(number(1)))))
                : new Branch(isDue, List.of(new Pay(one, "coupon", paid)), List.of());
    }

    private Statement knock(Expression level) {
        return new CheckKnock(
                level.atLeast(number(Objects.requireNonNullElse(terms.barrier(), 0.0)))
                        .negated(),
                LifecycleEvent.Type.KNOCK_IN,
                List.of(new Assign(KNOCKED, number(1))));
    }
}
