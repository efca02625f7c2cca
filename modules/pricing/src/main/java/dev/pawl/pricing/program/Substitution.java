package dev.pawl.pricing.program;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.Statement;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Replaces the spots and variables in statements that have no decision. */
record Substitution(UnaryOperator<Expression.Variable> variables, Function<Expression.Spot, Expression> spots) {
    /** A {@link Statement.CheckBarrier} becomes a {@link Statement.CheckKnock}, since it does not name the spot that it reads. */
    List<Statement> in(List<Statement> statements) {
        return statements.stream().map(this::in).toList();
    }

    private Statement in(Statement statement) {
        if (statement instanceof Statement.Assign assign) {
            return new Statement.Assign(variables.apply(assign.variable()), in(assign.value()));
        } else if (statement instanceof Statement.Pay pay) {
            return new Statement.Pay(in(pay.amount()), pay.detail(), pay.date());
        } else if (statement instanceof Statement.Branch branch) {
            return new Statement.Branch(in(branch.condition()), in(branch.then()), in(branch.otherwise()));
        } else if (statement instanceof Statement.CheckKnock knock) {
            return new Statement.CheckKnock(in(knock.condition()), knock.type(), in(knock.onHit()));
        } else if (statement instanceof Statement.CheckBarrier barrier) {
            Expression level = Expression.number(barrier.level());
            return in(new Statement.CheckKnock(
                    barrier.isUp() ? Expression.spot().atLeast(level) : level.atLeast(Expression.spot()),
                    barrier.type(),
                    barrier.onHit()));
        }
        return statement;
    }

    private Expression in(Expression expression) {
        if (expression instanceof Expression.Operation operation) {
            return new Expression.Operation(operation.operator(), in(operation.left()), in(operation.right()));
        } else if (expression instanceof Expression.Log log) {
            return new Expression.Log(in(log.of()));
        } else if (expression instanceof Expression.Exp exp) {
            return new Expression.Exp(in(exp.of()));
        } else if (expression instanceof Expression.ExDividend level) {
            return new Expression.ExDividend(in(level.level()));
        } else if (expression instanceof Expression.Spot spot) {
            return spots.apply(spot);
        }
        return expression instanceof Expression.Variable variable ? variables.apply(variable) : expression;
    }
}
