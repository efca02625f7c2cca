package dev.pawl.domain.script;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** An expression of a script, as it is written. Its token is where errors in it are reported. */
sealed interface Formula {
    Token token();

    /** A number, with any percent sign applied. */
    record Literal(Token token, double value) implements Formula {}

    /** A term, a variable or a built-in name, with a subscript if it has one. */
    record Name(Token token, @Nullable Formula subscript) implements Formula {}

    /** {@code spot at date}. */
    record SpotAt(Token token, Name spot, Dates date) implements Formula {}

    /** An operator or a function, and its arguments. */
    record Apply(Token token, List<Formula> arguments) implements Formula {}

    /** A function of one value for each underlying: {@code min(body for counter)}. */
    record Aggregate(Token token, Formula body, Token counter) implements Formula {}

    /** {@code count(of)}, for a schedule, a list or the underlyings. */
    record Count(Token token, Dates of) implements Formula {}

    /**
     * A date or a schedule.
     *
     * @param parts {@code first}, {@code last} or {@code rest}, in the order that they apply to the term
     */
    record Dates(Token term, List<Token> parts) {}
}
