package dev.pawl.domain.script;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement of a script, as it is written. Its token is where errors in it are reported. */
sealed interface Command {
    Token token();

    /** {@code term name = value}: the value of a term that the trade does not give. */
    record TermDefault(Token token, Formula value) implements Command {}

    /** {@code var name = value}, or {@code var name[] = value} for one an underlying. */
    record Declare(Token token, boolean isPerUnderlying, Formula value) implements Command {}

    /** {@code vols at level}, with {@code for counter} if the level differs by underlying. */
    record VolStrike(Token token, Formula level, @Nullable Token counter) implements Command {}

    /** {@code on dates { body }}. */
    record On(Token token, Formula.Dates dates, List<Command> body) implements Command {}

    /** {@code let name = value}. */
    record Let(Token token, Formula value) implements Command {}

    /** {@code name = value}. */
    record Assign(Token token, @Nullable Formula subscript, Formula value) implements Command {}

    /** {@code if condition { then } else { otherwise }}. */
    record If(Token token, Formula condition, List<Command> then, List<Command> otherwise) implements Command {}

    /** {@code for counter { body }}, once for each underlying. */
    record For(Token token, List<Command> body) implements Command {}

    /** {@code knock in if condition { body }}, or {@code knock out}. */
    record Knock(Token token, boolean isIn, Formula condition, List<Command> body) implements Command {}

    /** {@code pay amount}, with {@code on date} or {@code after lag days}. */
    record Pay(
            Token token,
            Formula amount,
            Formula.@Nullable Dates date,
            @Nullable Formula lag) implements Command {}

    /** {@code issuer may end paying amount}, or the same of the holder. */
    record MayEnd(Token token, Pay payment) implements Command {}

    /** {@code end}. */
    record End(Token token) implements Command {}
}
