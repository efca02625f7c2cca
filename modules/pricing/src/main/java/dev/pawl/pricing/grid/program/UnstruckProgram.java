package dev.pawl.pricing.grid.program;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.payoff.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Recognises a program that only records the spot on its first date, and afterwards reads nothing but the spot over that level. Where returns do not depend on the spot, it is worth what it would be if the level were 1: Rubinstein (1991).
 */
final class UnstruckProgram {
    private UnstruckProgram() {}

    /** The program with a spot of 1 on its first date, if it is of that kind. */
    static Optional<PayoffProgram> struckAtOne(PayoffProgram program) {
        List<PayoffProgram.Step> steps = new ArrayList<>(program.steps());
        PayoffProgram.Step first = steps.get(0);
        List<Statement.Assign> records = first.statements().stream()
                .filter(Statement.Assign.class::isInstance)
                .map(Statement.Assign.class::cast)
                .filter(assign -> assign.value() instanceof Expression.Spot)
                .toList();
        if (records.size() != 1
                || steps.size() == 1
                || !steps.get(1).date().isAfter(first.date())
                || first.allStatements()
                        .anyMatch(each -> each instanceof Statement.Fixed
                                || each instanceof Statement.Pay
                                || each instanceof Statement.Redemption
                                || each instanceof Statement.End)) {
            return Optional.empty();
        }
        Statement.Assign start = records.get(0);
        boolean isRecordedFirst = first.statements().stream()
                .filter(each -> !(each instanceof Statement.Observe))
                .findFirst()
                .equals(Optional.of(start));
        if (!isRecordedFirst
                || steps.stream()
                                .flatMap(PayoffProgram.Step::allStatements)
                                .filter(each -> !readsOnlyReturns(each, start.variable()))
                                .count()
                        > 1) {
            return Optional.empty();
        }
        steps.set(
                0,
                new PayoffProgram.Step(
                        first.date(),
                        Stream.concat(Stream.of(new Statement.Fixed(0, 1)), first.statements().stream())
                                .toList()));
        return Optional.of(new PayoffProgram(program.variables(), steps));
    }

    /** Leaving aside the statements that are nested in it. */
    private static boolean readsOnlyReturns(Statement statement, Expression.Variable level) {
        if (statement instanceof Statement.Assign assign) {
            return !assign.variable().equals(level) && readsOnlyReturns(assign.value(), level);
        } else if (statement instanceof Statement.Pay pay) {
            return readsOnlyReturns(pay.amount(), level);
        } else if (statement instanceof Statement.Redemption right) {
            return readsOnlyReturns(right.payment(), level);
        } else if (statement instanceof Statement.Branch branch) {
            return readsOnlyReturns(branch.condition(), level);
        } else if (statement instanceof Statement.CheckKnock knock) {
            return readsOnlyReturns(knock.condition(), level);
        }
        return !(statement instanceof Statement.CheckBarrier || statement instanceof Statement.Fixed);
    }

    private static boolean readsOnlyReturns(Expression expression, Expression.Variable level) {
        if (expression instanceof Expression.Operation operation) {
            return operation.equals(Expression.spot().over(level))
                    || (readsOnlyReturns(operation.left(), level) && readsOnlyReturns(operation.right(), level));
        }
        return expression instanceof Expression.Constant
                || (expression instanceof Expression.Variable && !expression.equals(level));
    }
}
