package dev.pawl.domain.payoff;

import dev.pawl.domain.Check;
import dev.pawl.domain.result.LifecycleEvent;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What a product observes and pays, date by date.
 *
 * @param variables every variable that it uses, with its value before the first step
 * @param steps in order of time; two may share a date
 */
public record PayoffProgram(Map<Expression.Variable, Double> variables, List<Step> steps) {
    /** The statements of one date. */
    public record Step(Instant date, List<Statement> statements) {
        public Step {
            statements = List.copyOf(statements);
        }

        public static Step of(Instant date, Statement... statements) {
            return new Step(date, List.of(statements));
        }

        /** Observes the spot at expiry, and pays an amount. */
        public static Step expiry(Instant date, Expression amount) {
            return of(
                    date,
                    new Statement.Observe(LifecycleEvent.Type.EXPIRY, "expired"),
                    new Statement.Pay(amount, "payoff"));
        }

        /** The same step, in which a party has given notice that it will redeem. */
        public Step redeemedBy(Statement.Party party) {
            return new Step(date, redeemedBy(party, statements));
        }

        private static List<Statement> redeemedBy(Statement.Party party, List<Statement> statements) {
            List<Statement> changed = new ArrayList<>();
            for (Statement statement : statements) {
                if (statement instanceof Statement.Redemption right && right.party() == party) {
                    changed.addAll(right.taken());
                } else if (statement instanceof Statement.Branch branch) {
                    changed.add(new Statement.Branch(
                            branch.condition(),
                            redeemedBy(party, branch.then()),
                            redeemedBy(party, branch.otherwise())));
                } else if (statement instanceof Statement.CheckKnock knock) {
                    changed.add(new Statement.CheckKnock(
                            knock.condition(), knock.type(), redeemedBy(party, knock.onHit())));
                } else {
                    changed.add(statement);
                }
            }
            return changed;
        }

        /** Its statements of one kind, nested ones included. */
        public <S extends Statement> Stream<S> all(Class<S> kind) {
            return allStatements().filter(kind::isInstance).map(kind::cast);
        }

        /** Its statements and all that are nested in them. */
        public Stream<Statement> allStatements() {
            return statements.stream().flatMap(Step::withNested);
        }

        private static Stream<Statement> withNested(Statement statement) {
            Stream<Statement> nested = statement instanceof Statement.Branch branch
                    ? Stream.concat(branch.then().stream(), branch.otherwise().stream())
                    : statement instanceof Statement.CheckBarrier barrier
                            ? barrier.onHit().stream()
                            : statement instanceof Statement.CheckKnock knock ? knock.onHit().stream() : Stream.empty();
            return Stream.concat(Stream.of(statement), nested.flatMap(Step::withNested));
        }
    }

    public PayoffProgram {
        variables = Map.copyOf(variables);
        steps = List.copyOf(steps);
        Check.that(!steps.isEmpty(), "", "has no dates");
        for (int i = 1; i < steps.size(); i++) {
            Check.that(!steps.get(i).date.isBefore(steps.get(i - 1).date), "", "has its dates out of order");
        }
    }

    /** One that pays a function of the spot at expiry. */
    public static PayoffProgram atExpiry(Instant expiry, Expression amount) {
        return new PayoffProgram(Map.of(), List.of(Step.expiry(expiry, amount)));
    }

    public Step last() {
        return steps.get(steps.size() - 1);
    }
}
