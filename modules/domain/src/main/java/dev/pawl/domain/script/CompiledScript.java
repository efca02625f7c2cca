package dev.pawl.domain.script;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.PayoffProgram;
import java.util.List;

/**
 * A script as a payoff program. Internal.
 *
 * @param numbers the variables that it declares as numbers, and {@code flags} those that it declares as true or false
 * @param volStrikes for each underlying, where Black-Scholes reads its vols; empty, at the money
 */
public record CompiledScript(
        PayoffProgram program,
        List<Expression.Variable> numbers,
        List<Expression.Variable> flags,
        List<Double> volStrikes) {
    public CompiledScript {
        numbers = List.copyOf(numbers);
        flags = List.copyOf(flags);
        volStrikes = List.copyOf(volStrikes);
    }
}
