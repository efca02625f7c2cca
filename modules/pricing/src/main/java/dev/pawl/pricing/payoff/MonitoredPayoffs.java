package dev.pawl.pricing.payoff;

import static dev.pawl.domain.payoff.Expression.intrinsic;
import static dev.pawl.domain.payoff.Expression.number;
import static dev.pawl.domain.payoff.Expression.spot;
import static dev.pawl.domain.result.LifecycleEvent.Type.FIXING;
import static dev.pawl.domain.result.LifecycleEvent.Type.KNOCK_IN;
import static dev.pawl.domain.result.LifecycleEvent.Type.KNOCK_OUT;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.Expression.Variable;
import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.payoff.PayoffProgram.Step;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.domain.payoff.Statement.Assign;
import dev.pawl.domain.payoff.Statement.Branch;
import dev.pawl.domain.payoff.Statement.CheckBarrier;
import dev.pawl.domain.payoff.Statement.End;
import dev.pawl.domain.payoff.Statement.Observe;
import dev.pawl.domain.payoff.Statement.Pay;
import dev.pawl.domain.payoff.Statement.Show;
import dev.pawl.domain.product.Accumulator;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.DoubleBarrier;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.DiscreteLookback;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The payoffs of barriers, accumulators and lookbacks that are monitored on dates, with one step for each date. */
public final class MonitoredPayoffs {
    /** 1 once a barrier has knocked in. */
    public static final Variable KNOCKED_IN = new Variable("knocked in");

    /** A lookback's maximum or minimum so far. Before it has one, a level that any spot beats. */
    public static final Variable EXTREME = new Variable("extreme");

    private MonitoredPayoffs() {}

    public static PayoffProgram barrier(DiscreteBarrier option) {
        boolean isOut = option.knock() == Knock.OUT;
        Expression rebate = number(option.rebate());
        List<Step> steps = new ArrayList<>();
        for (Dated barrier : option.barriers()) {
            Statement show = new Show("barrier", number(barrier.value()));
            List<Statement> onHit = isOut
                    ? List.of(show, new Pay(rebate, "paid at the hit"), new End())
                    : List.of(show, new Assign(KNOCKED_IN, number(1)));
            List<Statement> check = List.of(
                    new Observe(FIXING, "barrier date"),
                    new Show("fixings", number(steps.size() + 1)),
                    new CheckBarrier(
                            option.direction() == Direction.UP, barrier.value(), isOut ? KNOCK_OUT : KNOCK_IN, onHit));
            steps.add(
                    isOut
                            ? new Step(barrier.at(), check)
                            : Step.of(barrier.at(), new Branch(KNOCKED_IN, List.of(), check)));
        }
        return thenExpiry(
                steps,
                isOut,
                ExpiryPayoffs.vanilla(option.right(), option.strike(), option.expiry())
                        .last(),
                rebate);
    }

    public static PayoffProgram doubleBarrier(DoubleBarrier option, List<Instant> dates, Instant expiry) {
        boolean isOut = option.knock() == Knock.OUT;
        Expression rebate = number(option.rebate());
        List<Statement> onHit = isOut
                ? List.of(new Pay(rebate, "paid at the hit"), new End())
                : List.of(new Assign(KNOCKED_IN, number(1)));
        List<Statement> check = List.of(
                new Observe(FIXING, "barrier date"),
                new CheckBarrier(false, option.lower(), isOut ? KNOCK_OUT : KNOCK_IN, onHit),
                new CheckBarrier(true, option.upper(), isOut ? KNOCK_OUT : KNOCK_IN, onHit));
        List<Statement> each = isOut ? check : List.of(new Branch(KNOCKED_IN, List.of(), check));
        return thenExpiry(
                dates.stream().map(date -> new Step(date, each)).toList(),
                isOut,
                ExpiryPayoffs.vanilla(option.right(), option.strike(), expiry).last(),
                rebate);
    }

    public static PayoffProgram accumulator(Accumulator terms, List<Instant> dates) {
        Expression gain = terms.right() == Right.CALL
                ? spot().minus(number(terms.strike()))
                : number(terms.strike()).minus(spot());
        List<Statement> each = List.of(
                new Observe(FIXING, "fixed"),
                new CheckBarrier(terms.right() == Right.CALL, terms.barrier(), KNOCK_OUT, List.of(new End())),
                new Pay(gain.max(number(0)).plus(gain.min(number(0)).times(number(terms.gearing()))), "settlement"));
        return new PayoffProgram(
                Map.of(), dates.stream().map(date -> new Step(date, each)).toList());
    }

    private static PayoffProgram thenExpiry(List<Step> monitoring, boolean isOut, Step vanilla, Expression rebate) {
        List<Step> steps = new ArrayList<>(monitoring);
        steps.add(
                isOut
                        ? vanilla
                        : Step.of(
                                vanilla.date(),
                                new Branch(KNOCKED_IN, vanilla.statements(), List.of(new Pay(rebate, "payoff")))));
        return new PayoffProgram(Map.of(KNOCKED_IN, 0.0), steps);
    }

    /** Held to expiry. */
    public static PayoffProgram lookback(DiscreteLookback option) {
        boolean isMaximum = option.follows() == Direction.UP;
        Double barrier = option.barrier();
        List<Step> steps = new ArrayList<>();
        for (Instant date : option.dates()) {
            List<Statement> statements = new ArrayList<>(List.of(
                    new Observe(FIXING, "fixed"),
                    new Assign(EXTREME, isMaximum ? EXTREME.max(spot()) : EXTREME.min(spot())),
                    new Show("extreme", EXTREME),
                    new Show("fixings", number(steps.size() + 1))));
            if (barrier != null) {
                statements.add(new CheckBarrier(false, barrier, KNOCK_OUT, List.of(new End())));
            }
            steps.add(new Step(date, statements));
        }
        Double strike = option.strike();
        int sign = option.right().sign();
        steps.add(Step.expiry(
                option.expiry(),
                strike == null ? intrinsic(sign, spot(), EXTREME) : intrinsic(sign, EXTREME, number(strike))));
        double none = isMaximum ? 0 : Double.POSITIVE_INFINITY;
        return new PayoffProgram(Map.of(EXTREME, Objects.requireNonNullElse(option.extreme(), none)), steps);
    }
}
