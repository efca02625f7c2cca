package dev.pawl.core.lifecycle;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.state.TradeFacts.Decision;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.Claim;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;

/** Runs a {@link PayoffProgram} on the market's history, as far as its dates have fallen due. */
final class ProgramRun {
    private final PayoffProgram program;
    private final double units;
    private final RuleContext context;
    private final ProgramDates dates;
    private final Map<Expression.Variable, Double> variables;

    /** Payments that are known, and whose dates the run has yet to reach. */
    private final NavigableMap<Instant, List<Payment>> owed = new TreeMap<>();

    /** The knocks of the step being run. Each is published once, however many statements cause it. */
    private final Set<LifecycleEvent.Type> knocks = EnumSet.noneOf(LifecycleEvent.Type.class);

    private int done;
    private boolean hasEnded;
    private double[] spots = {Double.NaN};

    private record Payment(double amount, String detail) {}

    /** For one underlying. Every payment is multiplied by {@code units}. */
    ProgramRun(PayoffProgram program, double units, RuleContext context) {
        this(program, units, context, new ProgramDates(context));
    }

    /** {@code dates} are those that the program was made with. */
    ProgramRun(PayoffProgram program, double units, RuleContext context, ProgramDates dates) {
        this.program = program;
        this.units = units;
        this.context = context;
        this.dates = dates;
        variables = new HashMap<>(program.variables());
    }

    /** Runs those of the first {@code count} steps that are due, and returns how many steps have run. */
    int runDue(int count) {
        try {
            for (; done < count && !hasEnded && context.isDue(date(done)); done++) {
                payOwed(date(done)::isAfter);
                knocks.clear();
                run(withNotices(program.steps().get(done)).statements());
            }
        } finally {
            // A missing fixing does not hold up what was owed before it.
            payOwed(context::isDue);
        }
        return done;
    }

    /**
     * Runs every step that is due. If the program goes on, {@code rest} gives the claim from the number that have run.
     */
    Optional<Claim> runAll(IntFunction<Claim> rest) {
        runDue(program.steps().size());
        List<Claim> claims = new ArrayList<>();
        if (!isFinished()) {
            claims.add(orCashIfFixed(rest.apply(done)));
        }
        owed.forEach((date, payments) -> claims.add(
                new Cash(payments.stream().mapToDouble(Payment::amount).sum(), date)));
        return claims.size() <= 1 ? claims.stream().findFirst() : Optional.of(Claims.sum(claims.toArray(Claim[]::new)));
    }

    private Claim orCashIfFixed(Claim claim) {
        List<Statement> last = program.last().statements();
        if (done == program.steps().size() - 1
                && last.size() == 2
                && last.get(0) instanceof Statement.Observe observe
                && observe.type() == LifecycleEvent.Type.EXPIRY
                && last.get(1) instanceof Statement.Pay pay) {
            return context.beforeExpiry(date(done), claim, known -> {
                spots[0] = known;
                return units * valueOf(pay.amount());
            });
        }
        return claim;
    }

    /** Whether a statement has ended it. */
    boolean hasEnded() {
        return hasEnded;
    }

    /** Whether it has no step left to run. It may still owe payments. */
    boolean isFinished() {
        return hasEnded || done == program.steps().size();
    }

    /** The steps that have not run, with the variables, the notices and any levels of the next date that are known. */
    PayoffProgram rest() {
        List<PayoffProgram.Step> steps =
                new ArrayList<>(program.steps().subList(done, program.steps().size()));
        steps.replaceAll(this::withNotices);
        PayoffProgram.Step next = steps.get(0);
        List<Statement> statements = new ArrayList<>();
        List<Instant> times = next.all(Statement.Observe.class).findAny().isPresent()
                ? dates.observationTimes(next.date())
                : List.of();
        for (int i = 0; i < times.size(); i++) {
            Double level = context.observeIfFixed(i, times.get(i));
            if (level != null) {
                statements.add(new Statement.Fixed(i, level));
            }
        }
        if (!statements.isEmpty()) {
            statements.addAll(next.statements());
            steps.set(0, new PayoffProgram.Step(next.date(), statements));
        }
        return new PayoffProgram(variables, steps);
    }

    double valueOf(Expression expression) {
        if (expression instanceof Expression.Constant constant) {
            return constant.value();
        } else if (expression instanceof Expression.Variable variable) {
            return Objects.requireNonNull(variables.get(variable), variable.name());
        } else if (expression instanceof Expression.Operation operation) {
            return operation.operator().apply(valueOf(operation.left()), valueOf(operation.right()));
        } else if (expression instanceof Expression.Spot spot) {
            return spots[spot.underlying()];
        } else if (expression instanceof Expression.Log log) {
            return Math.log(valueOf(log.of()));
        } else if (expression instanceof Expression.Exp exp) {
            return Math.exp(valueOf(exp.of()));
        } else if (expression instanceof Expression.SubtractedSince since) {
            return context.subtractedSince(since.time());
        }
        return context.exDividend(valueOf(((Expression.ExDividend) expression).level()), date(done - 1), date(done));
    }

    /** The step with each redemption that has been notified made certain. A holder's notice to lapse takes its own back. */
    private PayoffProgram.Step withNotices(PayoffProgram.Step step) {
        if (!context.holder().hasNotices()) {
            return step;
        }
        PayoffProgram.Step decided = step;
        for (Statement.Redemption right : step.all(Statement.Redemption.class).toList()) {
            Decision[] allowed = right.party() == Statement.Party.ISSUER
                    ? new Decision[] {Decision.CALL}
                    : new Decision[] {Decision.EXERCISE, Decision.LAPSE};
            if (context.holder()
                            .notice(right.noticeAfter(), step.date(), allowed)
                            .orElse(null)
                    == allowed[0]) {
                decided = decided.redeemedBy(right.party());
                if (!context.isDue(step.date())) {
                    context.setState("notice", allowed[0].name().toLowerCase(Locale.ROOT));
                }
            }
        }
        return decided;
    }

    private void run(List<Statement> statements) {
        for (int i = 0; i < statements.size() && !hasEnded; i++) {
            run(statements.get(i), date(done));
        }
    }

    /** A redemption that is still here had no notice, and does nothing. */
    private void run(Statement statement, Instant date) {
        if (statement instanceof Statement.Observe observe) {
            List<Instant> times = dates.observationTimes(date);
            spots = times.size() > 1
                    ? context.observeAll(times)
                    : new double[] {context.observe(observe.type(), date, observe.detail())};
        } else if (statement instanceof Statement.Assign assign) {
            variables.put(assign.variable(), valueOf(assign.value()));
        } else if (statement instanceof Statement.Show show) {
            context.setState(show.name(), valueOf(show.value()));
        } else if (statement instanceof Statement.Pay pay) {
            pay(pay, date);
        } else if (statement instanceof Statement.Branch branch) {
            run(holds(branch.condition(), date) ? branch.then() : branch.otherwise());
        } else if (statement instanceof Statement.CheckBarrier barrier) {
            if (barrier.isReachedBy(spots[0])) {
                knock(barrier.type(), barrier.onHit(), date);
            }
        } else if (statement instanceof Statement.CheckKnock knock) {
            if (holds(knock.condition(), date)) {
                knock(knock.type(), knock.onHit(), date);
            }
        } else if (statement instanceof Statement.Announce announce) {
            context.report(announce.type(), date, null, announce.detail());
        } else if (statement instanceof Statement.End) {
            hasEnded = true;
        }
    }

    private boolean holds(Expression condition, Instant date) {
        double truth = valueOf(condition);
        if (Double.isNaN(truth)) {
            throw new TradePendingException("a condition on "
                    + context.underlying().calendar().dateOf(date) + " compares what is not a number");
        }
        return truth != 0;
    }

    private void knock(LifecycleEvent.Type type, List<Statement> onHit, Instant date) {
        if (context.isWaived(date)) {
            return;
        }
        if (knocks.add(type)) {
            if (spots.length == 1 && !Double.isNaN(spots[0])) {
                context.reportKnock(
                        new Observation(date, spots[0]), type == LifecycleEvent.Type.KNOCK_IN ? Knock.IN : Knock.OUT);
            } else {
                context.report(type, date, null, "reached the barrier");
                context.setState("knocked", true);
                context.setState("knockTime", date.toString());
            }
        }
        run(onHit);
    }

    private void pay(Statement.Pay pay, Instant date) {
        double amount = units * valueOf(pay.amount());
        Instant later = pay.date();
        if (later == null || !Double.isFinite(amount)) {
            payOwed(date::equals);
            context.pay(date, amount, pay.detail());
        } else if (amount != 0) {
            owed.computeIfAbsent(later, each -> new ArrayList<>()).add(new Payment(amount, pay.detail()));
        }
    }

    private void payOwed(Predicate<Instant> isReached) {
        while (!owed.isEmpty() && isReached.test(owed.firstKey())) {
            Map.Entry<Instant, List<Payment>> first = owed.pollFirstEntry();
            first.getValue().forEach(payment -> context.pay(first.getKey(), payment.amount, payment.detail));
        }
    }

    private Instant date(int step) {
        return program.steps().get(step).date();
    }
}
