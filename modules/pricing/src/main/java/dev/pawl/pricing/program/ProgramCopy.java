package dev.pawl.pricing.program;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.payoff.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Rewrites a program's statements to run beside another's: they get variables of their own, and their end ends only them.
 *
 * @param name sets this copy's variables apart
 * @param units multiplies its payments
 */
record ProgramCopy(String name, double units) {
    /** The copy's variables, with their first values. */
    Map<Expression.Variable, Double> variables(PayoffProgram program) {
        Map<Expression.Variable, Double> variables = new HashMap<>(Map.of(going(), 1.0));
        program.variables().forEach((variable, value) -> variables.put(own(variable), value));
        return variables;
    }

    /** The copy of statements that have no decision. They run only if it has not ended. */
    List<Statement> of(List<Statement> statements) {
        return List.of(whileGoing(new Substitution(this::own, spot -> spot).in(statements)));
    }

    private Statement whileGoing(List<Statement> statements) {
        return new Statement.Branch(going(), copy(statements), List.of());
    }

    private List<Statement> copy(List<Statement> statements) {
        List<Statement> copied = new ArrayList<>();
        for (int i = 0; i < statements.size(); i++) {
            copied.add(copy(statements.get(i)));
            if (PayoffProgram.Step.of(Instant.EPOCH, statements.get(i))
                    .all(Statement.End.class)
                    .findAny()
                    .isPresent()) {
                copied.add(whileGoing(statements.subList(i + 1, statements.size())));
                break;
            }
        }
        return copied;
    }

    private Statement copy(Statement statement) {
        if (statement instanceof Statement.Pay pay) {
            return new Statement.Pay(pay.amount().times(Expression.number(units)), pay.detail(), pay.date());
        } else if (statement instanceof Statement.Branch branch) {
            return new Statement.Branch(branch.condition(), copy(branch.then()), copy(branch.otherwise()));
        } else if (statement instanceof Statement.CheckKnock knock) {
            return new Statement.Branch(knock.condition(), copy(knock.onHit()), List.of());
        }
        return statement instanceof Statement.End ? new Statement.Assign(going(), Expression.number(0)) : statement;
    }

    private Expression.Variable own(Expression.Variable variable) {
        return new Expression.Variable(name + " " + variable.name());
    }

    private Expression.Variable going() {
        return new Expression.Variable(name);
    }
}
