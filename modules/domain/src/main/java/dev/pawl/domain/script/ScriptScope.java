package dev.pawl.domain.script;

import dev.pawl.domain.Check;
import dev.pawl.domain.Limits;
import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.ProgrammedProduct;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.domain.product.Script;
import dev.pawl.domain.product.ScriptTerm;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The names that a script can use at one place in its text, and the formulas that are written in them. */
final class ScriptScope {
    private final Script script;
    private final ProgrammedProduct.Dates calendar;
    private final Deque<Map<String, List<Value>>> blocks = new ArrayDeque<>(List.of(new HashMap<>()));
    private final Set<String> perUnderlying = new HashSet<>();
    private final Set<String> usedTerms = new HashSet<>();
    private final Map<String, List<Instant>> schedules = new HashMap<>();

    /** Every variable of the program, with its first value. */
    final Map<Expression.Variable, Double> variables = new LinkedHashMap<>();

    /** For each date that {@code spot at} names, the statements that remember its prices. */
    final Map<Instant, Set<Statement>> remembered = new TreeMap<>();

    /** The date being compiled, and its place in its schedule from 1; absent outside an {@code on} block. */
    private @Nullable Instant date;

    private int index;
    boolean readsSpot;

    /** Whether what was compiled for this date would differ on a later one. */
    boolean dependsOnDate;

    private int work;

    ScriptScope(Script script, ProgrammedProduct.Dates calendar) {
        this.script = script;
        this.calendar = calendar;
    }

    void moveTo(@Nullable Instant newDate, int newIndex) {
        date = newDate;
        index = newIndex;
        readsSpot = false;
        dependsOnDate = false;
    }

    int underlyings() {
        return script.underlyings().size();
    }

    /** Counts operations against the script's limit, and returns the count so far. */
    int charge(Token where, int operations) {
        work += operations;
        if (work > Limits.SCRIPT_WORK) {
            throw where.error("the script takes over " + Limits.SCRIPT_WORK + " operations on all its dates together");
        }
        return work;
    }

    /** Compiles a part whose names end with it. */
    <T> T inBlock(Supplier<T> part) {
        blocks.push(new HashMap<>());
        T result = part.get();
        blocks.pop();
        return result;
    }

    /** Compiles a part once for each underlying, with its number from 1 as {@code counter}. */
    <T> List<T> forEachUnderlying(Token counter, Supplier<T> part) {
        return IntStream.rangeClosed(1, underlyings())
                .mapToObj(i -> inBlock(() -> {
                    charge(counter, 1);
                    define(counter, List.of(Value.of(i)), false);
                    return part.get();
                }))
                .toList();
    }

    void define(Token name, List<Value> values, boolean isPerUnderlying) {
        if (find(name.text()) != null || script.terms().containsKey(name.text())) {
            throw name.error(name.text() + " is already defined");
        }
        blocks.getFirst().put(name.text(), values);
        if (isPerUnderlying) {
            perUnderlying.add(name.text());
        }
    }

    void defineUnlessGiven(Token term, Value fallback) {
        if (!script.terms().containsKey(term.text())) {
            define(term, List.of(Value.of(fallback.constant(term))), false);
        }
    }

    Expression.Variable variable(Token where, String name, double first) {
        Expression.Variable variable = new Expression.Variable(name);
        variables.putIfAbsent(variable, first);
        where.require(
                variables.size() <= Limits.SCRIPT_NAMES,
                "the script has over " + Limits.SCRIPT_NAMES + " variables, counting each let and each spot at");
        return variable;
    }

    /** A misspelt term would otherwise leave a default in force. */
    void checkAllTermsUsed() {
        script.terms()
                .keySet()
                .forEach(name -> Check.that(usedTerms.contains(name), "terms." + name, "is not used by the script"));
    }

    Value valueOf(Formula formula) {
        Token token = formula.token();
        charge(token, 1);
        if (formula instanceof Formula.Literal literal) {
            return Value.of(literal.value());
        } else if (formula instanceof Formula.Apply apply) {
            return Value.apply(
                    token, apply.arguments().stream().map(this::valueOf).toList());
        } else if (formula instanceof Formula.Aggregate each) {
            token.require(
                    Set.of("min", "max", "sum", "mean").contains(token.text()),
                    "only min, max, sum and mean go over the underlyings");
            return Value.apply(token, forEachUnderlying(each.counter(), () -> valueOf(each.body())));
        } else if (formula instanceof Formula.Count count) {
            return Value.of(count(count.of()));
        } else if (formula instanceof Formula.SpotAt past) {
            return spotAt(past);
        }
        return named((Formula.Name) formula);
    }

    List<Instant> dates(Formula.Dates written) {
        String name = written.term().text();
        ScriptTerm term = term(name);
        if (!schedules.containsKey(name)) {
            if (term instanceof ScriptTerm.DateTerm one) {
                schedules.put(name, List.of(calendar.date(one.value())));
            } else if (term instanceof ScriptTerm.ScheduleTerm several) {
                schedules.put(name, calendar.dates(several.value(), "terms." + name));
            } else {
                throw written.term().error(name + " must be a date or a schedule in terms");
            }
            charge(written.term(), Objects.requireNonNull(schedules.get(name)).size());
        }
        List<Instant> dates = Objects.requireNonNull(schedules.get(name));
        for (Token part : written.parts()) {
            part.require(!dates.isEmpty(), "there is no date left to take");
            dates = part.is("first")
                    ? dates.subList(0, 1)
                    : dates.subList(part.is("last") ? dates.size() - 1 : 1, dates.size());
        }
        return dates;
    }

    Instant oneDate(Formula.Dates written) {
        List<Instant> dates = dates(written);
        written.term().require(dates.size() == 1, "this must be one date; take first(...) or last(...) of a schedule");
        return dates.get(0);
    }

    private int count(Formula.Dates of) {
        String name = of.term().text();
        return of.parts().isEmpty() && name.equals("underlyings")
                ? underlyings()
                : of.parts().isEmpty() && term(name) instanceof ScriptTerm.ListTerm list
                        ? list.value().size()
                        : dates(of).size();
    }

    private Value named(Formula.Name name) {
        Token token = name.token();
        if (token.is("spot")) {
            currentDate(token);
            readsSpot = true;
            return spot(underlyingOf(name));
        }
        ScriptTerm term = term(token.text());
        if (term instanceof ScriptTerm.ListTerm list) {
            return Value.of(list.value().get(subscript(name, list.value().size())));
        }
        List<Value> values = find(token.text());
        if (values != null && perUnderlying.contains(token.text())) {
            return values.get(underlyingOf(name));
        }
        Value value = values != null
                ? values.get(0)
                : term instanceof ScriptTerm.NumberTerm number
                        ? Value.of(number.value())
                        : builtIn(token, term != null);
        token.require(name.subscript() == null, "this is one number, and takes no subscript");
        return value;
    }

    private Value builtIn(Token token, boolean isDate) {
        if (token.is("index")) {
            currentDate(token);
            dependsOnDate = true;
            return Value.of(index);
        }
        token.require(
                token.is("true") || token.is("false"),
                token.text()
                        + (isDate
                                ? " is a date or a schedule, not a number"
                                : " is not a term, and no var or let before this defines it"));
        return Value.of(Expression.number(token.is("true") ? 1 : 0), true);
    }

    /** A block's dates ascend, so a price that is known on one is known on all that follow. */
    private Value spotAt(Formula.SpotAt past) {
        Instant now = currentDate(past.token());
        Instant then = oneDate(past.date());
        if (then.isAfter(now)) {
            throw past.token().error("this looks into the future: on " + now + " it reads the price of " + then);
        }
        int underlying = underlyingOf(past.spot());
        Expression.Variable kept = variable(past.token(), "spot " + underlying + " at " + then, 0);
        remembered
                .computeIfAbsent(then, each -> new LinkedHashSet<>())
                .add(new Statement.Assign(kept, spot(underlying).expression()));
        return Value.of(kept, false);
    }

    private Value spot(int underlying) {
        Value spot = Value.of(new Expression.Spot(underlying), false);
        return script.shares().isEmpty()
                ? spot
                : spot.with(Expression.Operator.TIMES, Value.of(script.shares().get(underlying)));
    }

    private int underlyingOf(Formula.Name name) {
        return name.subscript() == null && underlyings() == 1 ? 0 : subscript(name, underlyings());
    }

    /** From 0. */
    private int subscript(Formula.Name name, int size) {
        Formula subscript = name.subscript();
        if (subscript == null) {
            throw name.token()
                    .error("this has " + size + " values; choose one, as in "
                            + name.token().text() + "[1]");
        }
        return valueOf(subscript).whole(subscript.token(), "this subscript", 1, size) - 1;
    }

    Instant currentDate(Token where) {
        if (date == null) {
            throw where.error(where.text() + " has no value outside an on block");
        }
        return date;
    }

    private @Nullable ScriptTerm term(String name) {
        usedTerms.add(name);
        return script.terms().get(name);
    }

    private @Nullable List<Value> find(String name) {
        return blocks.stream()
                .map(block -> block.get(name))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }
}
