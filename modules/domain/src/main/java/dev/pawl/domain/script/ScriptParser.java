package dev.pawl.domain.script;

import dev.pawl.domain.Limits;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a script by recursive descent. No tree that it returns is deeper than {@link Limits#SCRIPT_DEPTH} allows for. */
final class ScriptParser {
    private static final Set<String> KEYWORDS = Set.of(
            "term",
            "var",
            "let",
            "vols",
            "at",
            "on",
            "if",
            "else",
            "for",
            "pay",
            "after",
            "days",
            "end",
            "knock",
            "issuer",
            "holder",
            "may",
            "paying",
            "and",
            "or",
            "not",
            "true",
            "false",
            "spot",
            "index",
            "underlyings");
    private static final Set<String> VALUE_KEYWORDS = Set.of("true", "false", "spot", "index");

    /** The binary operators, from the loosest to the tightest. {@code not} stands before the comparisons. */
    private static final List<Set<String>> OPERATORS = List.of(
            Set.of("or"), Set.of("and"), Set.of("<", "<=", ">", ">=", "==", "!="), Set.of("+", "-"), Set.of("*", "/"));

    private static final int COMPARISONS = 2;

    private final List<Token> tokens;
    private int next;
    private int depth;

    private ScriptParser(String script) {
        tokens = Token.scan(script);
    }

    static List<Command> parse(String script) {
        ScriptParser parser = new ScriptParser(script);
        List<Command> commands = new ArrayList<>();
        while (parser.peek().kind() != Token.Kind.END) {
            commands.add(parser.topLevel());
        }
        return commands;
    }

    private Command topLevel() {
        Token word = take();
        return switch (word.text()) {
            case "term" -> new Command.TermDefault(name(), assigned());
            case "let" -> new Command.Let(name(), assigned());
            case "var" -> {
                Token name = name();
                boolean isPerUnderlying = accept("[");
                if (isPerUnderlying) {
                    expect("]");
                }
                yield new Command.Declare(name, isPerUnderlying, assigned());
            }
            case "vols" -> {
                expect("at");
                yield new Command.VolStrike(word, formula(), accept("for") ? name() : null);
            }
            case "on" -> new Command.On(word, dates(), block());
            default -> throw word.error("expected term, var, let, vols or on, but found " + word.shown());
        };
    }

    private List<Command> block() {
        Token open = expect("{");
        List<Command> commands = new ArrayList<>();
        while (!accept("}")) {
            open.require(peek().kind() != Token.Kind.END, "this { is never closed");
            commands.add(nested(this::statement));
        }
        return commands;
    }

    private Command statement() {
        Token word = take();
        return switch (word.text()) {
            case "let" -> new Command.Let(name(), assigned());
            case "if" ->
                new Command.If(
                        word,
                        formula(),
                        block(),
                        !accept("else") ? List.of() : peek().is("if") ? List.of(nested(this::statement)) : block());
            case "for" -> new Command.For(name(), block());
            case "pay" -> payment(word);
            case "end" -> new Command.End(word);
            case "knock" -> {
                Token kind = take();
                kind.require(kind.is("in") || kind.is("out"), "expected in or out, but found " + kind.shown());
                expect("if");
                yield new Command.Knock(word, kind.is("in"), formula(), peek().is("{") ? block() : List.of());
            }
            case "issuer", "holder" -> {
                expect("may");
                expect("end");
                yield new Command.MayEnd(word, payment(expect("paying")));
            }
            default -> {
                word.require(isName(word), "expected a statement, but found " + word.shown());
                yield new Command.Assign(word, subscript(), assigned());
            }
        };
    }

    private Command.Pay payment(Token word) {
        Formula amount = formula();
        if (accept("after")) {
            Formula lag = formula();
            expect("days");
            return new Command.Pay(word, amount, null, lag);
        }
        return new Command.Pay(word, amount, accept("on") ? dates() : null, null);
    }

    private Formula.Dates dates() {
        Token word = take();
        word.require(
                isName(word) || word.is("underlyings"),
                "expected the name of a date or schedule, but found " + word.shown());
        if (!accept("(")) {
            return new Formula.Dates(word, List.of());
        }
        word.require(
                word.is("first") || word.is("last") || word.is("rest"),
                "expected first, last or rest, but found " + word.shown());
        Formula.Dates inner = nested(this::dates);
        expect(")");
        return new Formula.Dates(
                inner.term(),
                Stream.concat(inner.parts().stream(), Stream.of(word)).toList());
    }

    private Formula assigned() {
        expect("=");
        return formula();
    }

    private Formula formula() {
        return nested(() -> binary(0));
    }

    /** Each operator of a chain counts as a level, since each deepens the tree. */
    private Formula binary(int level) {
        if (level == OPERATORS.size()) {
            return unary();
        }
        if (level == COMPARISONS && peek().is("not")) {
            return new Formula.Apply(take(), List.of(nested(() -> binary(level))));
        }
        Formula left = binary(level + 1);
        int outer = depth;
        while (OPERATORS.get(level).contains(peek().text())) {
            peek().require(level != COMPARISONS || depth == outer, "comparisons do not chain; join them with and");
            deepen();
            left = new Formula.Apply(take(), List.of(left, binary(level + 1)));
        }
        depth = outer;
        return left;
    }

    private Formula unary() {
        if (peek().is("-")) {
            return new Formula.Apply(take(), List.of(nested(this::unary)));
        }
        Formula base = primary();
        return peek().is("^") ? new Formula.Apply(take(), List.of(base, nested(this::unary))) : base;
    }

    private Formula primary() {
        Token token = take();
        if (token.kind() == Token.Kind.NUMBER) {
            return new Formula.Literal(token, number(token));
        }
        if (token.is("(")) {
            return closed(formula());
        }
        token.require(
                isName(token) || VALUE_KEYWORDS.contains(token.text()), "expected a value, but found " + token.shown());
        if (accept("(")) {
            return closed(token.is("count") ? new Formula.Count(token, dates()) : call(token));
        }
        Formula.Name name = new Formula.Name(token, subscript());
        return token.is("spot") && accept("at") ? new Formula.SpotAt(token, name, dates()) : name;
    }

    private static double number(Token token) {
        try {
            boolean isPercent = token.text().endsWith("%");
            double value = new BigDecimal(token.text().replace("%", ""))
                    .scaleByPowerOfTen(isPercent ? -2 : 0)
                    .doubleValue();
            token.require(value <= Limits.MAGNITUDE, "a number may be at most 1e15");
            return value;
        } catch (NumberFormatException | ArithmeticException e) {
            throw token.error("this exponent is out of range");
        }
    }

    private Formula call(Token function) {
        List<Formula> arguments = new ArrayList<>(List.of(formula()));
        if (accept("for")) {
            return new Formula.Aggregate(function, arguments.get(0), name());
        }
        int outer = depth;
        while (accept(",")) {
            deepen();
            arguments.add(formula());
        }
        depth = outer;
        return new Formula.Apply(function, arguments);
    }

    private Formula closed(Formula inside) {
        expect(")");
        return inside;
    }

    private @Nullable Formula subscript() {
        if (!accept("[")) {
            return null;
        }
        Formula subscript = formula();
        expect("]");
        return subscript;
    }

    private <T> T nested(Supplier<T> part) {
        deepen();
        T parsed = part.get();
        depth--;
        return parsed;
    }

    private void deepen() {
        peek().require(
                        ++depth <= Limits.SCRIPT_DEPTH,
                        "this is nested or chained over " + Limits.SCRIPT_DEPTH + " deep; name a part of it with let");
    }

    private Token name() {
        Token word = take();
        word.require(
                isName(word),
                "expected a name, but found " + word.shown()
                        + (word.kind() == Token.Kind.WORD ? ", which is reserved" : ""));
        return word;
    }

    private static boolean isName(Token token) {
        return token.kind() == Token.Kind.WORD && !KEYWORDS.contains(token.text());
    }

    private Token expect(String text) {
        Token token = take();
        token.require(token.is(text), "expected " + text + ", but found " + token.shown());
        return token;
    }

    private boolean accept(String text) {
        boolean isNext = peek().is(text);
        next += isNext ? 1 : 0;
        return isNext;
    }

    private Token take() {
        Token token = peek();
        next = Math.min(next + 1, tokens.size() - 1);
        return token;
    }

    private Token peek() {
        return tokens.get(next);
    }
}
