package dev.pawl.domain.script;

import dev.pawl.domain.Check;
import dev.pawl.domain.Limits;
import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.payoff.ProgrammedProduct;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.domain.product.Script;
import dev.pawl.domain.result.LifecycleEvent;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Compiles a script to a payoff program. Loops over dates and underlyings are written out, so the program's work is known at booking. Blocks that share a date run in the order of the text. Internal.
 */
public final class ScriptCompiler {
    private final Script script;
    private final ProgrammedProduct.Dates calendar;
    private final ScriptScope scope;
    private final List<Expression.Variable> numbers = new ArrayList<>();
    private final List<Expression.Variable> flags = new ArrayList<>();
    private final Map<Instant, List<Block>> byDate = new TreeMap<>();
    private List<Double> volStrikes = List.of();

    /** The date before the one being compiled, in its block's schedule. */
    private Instant previous = Instant.MIN;

    /** One {@code on} block on one date. Dates on which it is the same share it. */
    private record Block(Token token, List<Statement> statements, boolean readsSpot, int work) {}

    private ScriptCompiler(Script script, ProgrammedProduct.Dates calendar) {
        this.script = script;
        this.calendar = calendar;
        scope = new ScriptScope(script, calendar);
    }

    /**
     * Compiles a script on its underlyings' calendar.
     *
     * @throws InvalidInputException with the line and column of the first fault
     */
    public static CompiledScript compile(Script script, ProgrammedProduct.Dates calendar) {
        ScriptCompiler compiler = new ScriptCompiler(script, calendar);
        ScriptParser.parse(script.script()).forEach(compiler::topLevel);
        Check.that(
                !compiler.byDate.isEmpty(), "script", "line 1, column 1: the script has no date; it needs an on block");
        compiler.scope.checkAllTermsUsed();
        return new CompiledScript(compiler.program(), compiler.numbers, compiler.flags, compiler.volStrikes);
    }

    private void topLevel(Command command) {
        Token token = command.token();
        if (command instanceof Command.TermDefault term) {
            scope.defineUnlessGiven(token, scope.valueOf(term.value()));
        } else if (command instanceof Command.Let let) {
            scope.define(token, List.of(known(scope.valueOf(let.value()), token)), false);
        } else if (command instanceof Command.Declare declare) {
            declare(declare);
        } else if (command instanceof Command.VolStrike strike) {
            volStrikes(strike);
        } else {
            on((Command.On) command);
        }
    }

    private static Value known(Value value, Token where) {
        return Value.of(Expression.number(value.constant(where)), value.isCondition());
    }

    private void declare(Command.Declare declare) {
        Token name = declare.token();
        Value first = scope.valueOf(declare.value());
        List<Value> values = new ArrayList<>();
        for (int i = 1; i <= (declare.isPerUnderlying() ? scope.underlyings() : 1); i++) {
            Expression.Variable variable = scope.variable(
                    name, declare.isPerUnderlying() ? name.text() + "[" + i + "]" : name.text(), first.constant(name));
            (first.isCondition() ? flags : numbers).add(variable);
            values.add(Value.of(variable, first.isCondition()));
        }
        scope.define(name, values, declare.isPerUnderlying());
    }

    private void volStrikes(Command.VolStrike strike) {
        Supplier<Double> level = () -> scope.valueOf(strike.level()).constant(strike.token());
        Token counter = strike.counter();
        List<Double> levels = counter == null
                ? Collections.nCopies(scope.underlyings(), level.get())
                : scope.forEachUnderlying(counter, level);
        strike.token().require(Collections.min(levels) > 0, "vols must be read at a positive level");
        volStrikes = IntStream.range(0, levels.size())
                .mapToObj(i -> levels.get(i)
                        / (script.shares().isEmpty() ? 1 : script.shares().get(i)))
                .toList();
    }

    private void on(Command.On on) {
        List<Instant> dates = scope.dates(on.dates());
        on.token().require(!dates.isEmpty(), "this block has no dates");
        Block block = null;
        for (int i = 0; i < dates.size(); i++) {
            if (block == null || scope.dependsOnDate) {
                scope.moveTo(dates.get(i), i + 1);
                previous = i == 0 ? Instant.MIN : dates.get(i - 1);
                int before = scope.charge(on.token(), 1);
                List<Statement> statements = block(on.body());
                block = new Block(on.token(), statements, scope.readsSpot, scope.charge(on.token(), 1) - before);
            } else {
                scope.charge(on.token(), block.work);
            }
            byDate.computeIfAbsent(dates.get(i), date -> new ArrayList<>()).add(block);
        }
        scope.moveTo(null, 0);
    }

    private List<Statement> block(List<Command> commands) {
        return scope.inBlock(() -> {
            List<Statement> statements = new ArrayList<>();
            for (Command command : commands) {
                scope.charge(command.token(), 1);
                statements.addAll(statements(command));
            }
            return statements;
        });
    }

    private List<Statement> statements(Command command) {
        Token token = command.token();
        if (command instanceof Command.Let let) {
            return let(token, scope.valueOf(let.value()));
        } else if (command instanceof Command.Assign assign) {
            return List.of(assign(assign));
        } else if (command instanceof Command.If branch) {
            Value condition = scope.valueOf(branch.condition()).condition(token);
            return List.of(
                    new Statement.Branch(emitted(condition, token), block(branch.then()), block(branch.otherwise())));
        } else if (command instanceof Command.For loop) {
            return scope.forEachUnderlying(token, () -> block(loop.body())).stream()
                    .flatMap(List::stream)
                    .toList();
        } else if (command instanceof Command.Knock knock) {
            Expression condition = emitted(scope.valueOf(knock.condition()).condition(token), token);
            List<Statement> onHit = new ArrayList<>(block(knock.body()));
            if (!knock.isIn()) {
                onHit.add(new Statement.End());
            }
            return List.of(new Statement.CheckKnock(
                    condition, knock.isIn() ? LifecycleEvent.Type.KNOCK_IN : LifecycleEvent.Type.KNOCK_OUT, onHit));
        } else if (command instanceof Command.Pay pay) {
            return List.of(pay(pay));
        } else if (command instanceof Command.MayEnd right) {
            scope.dependsOnDate = true;
            return List.of(new Statement.Redemption(
                    token.is("issuer") ? Statement.Party.ISSUER : Statement.Party.HOLDER,
                    previous,
                    pay(right.payment())));
        }
        return List.of(new Statement.Announce(LifecycleEvent.Type.EXPIRY, "ended"), new Statement.End());
    }

    /** The space in the variable's name keeps it apart from those that the script declares. */
    private List<Statement> let(Token name, Value value) {
        if (value.isConstant()) {
            scope.define(name, List.of(value), false);
            return List.of();
        }
        Expression.Variable variable = scope.variable(name, "let " + name.text(), 0);
        scope.define(name, List.of(Value.of(variable, value.isCondition())), false);
        return List.of(new Statement.Assign(variable, emitted(value, name)));
    }

    private Statement assign(Command.Assign assign) {
        Token name = assign.token();
        Value target = scope.valueOf(new Formula.Name(name, assign.subscript()));
        if (!(target.expression() instanceof Expression.Variable variable)
                || !(numbers.contains(variable) || flags.contains(variable))) {
            throw name.error(name.text() + " cannot change; only a var can");
        }
        Value value = scope.valueOf(assign.value());
        return new Statement.Assign(variable, emitted(target.isCondition() ? value.condition(name) : value, name));
    }

    private Statement.Pay pay(Command.Pay pay) {
        Instant now = scope.currentDate(pay.token());
        Expression amount = emitted(scope.valueOf(pay.amount()), pay.token());
        Formula.Dates written = pay.date();
        Formula lag = pay.lag();
        Instant date = now;
        if (written != null) {
            date = scope.oneDate(written);
            if (date.isBefore(now)) {
                throw pay.token()
                        .error("this looks into the future: on " + date + " it pays what is not known until " + now);
            }
        } else if (lag != null) {
            int days = scope.valueOf(lag).whole(lag.token(), "the days", 0, Limits.PAYMENT_LAG);
            scope.charge(pay.token(), days);
            date = calendar.businessDaysAfter(now, days);
        }
        scope.dependsOnDate |= written != null || !date.equals(now);
        return new Statement.Pay(amount, "payment", date.equals(now) ? null : date);
    }

    /** An operator that repeats its argument makes an expression longer than its text, so that is what counts. */
    private Expression emitted(Value value, Token where) {
        scope.charge(where, value.size() / 2);
        return value.expression();
    }

    private PayoffProgram program() {
        scope.remembered.keySet().forEach(date -> byDate.putIfAbsent(date, List.of()));
        Instant last = Collections.max(byDate.keySet());
        Map<List<Statement>, List<Statement>> distinct = new HashMap<>();
        List<PayoffProgram.Step> steps = new ArrayList<>();
        byDate.forEach((date, blocks) -> {
            List<Statement> statements = new ArrayList<>(scope.remembered.getOrDefault(date, Set.of()));
            if (!statements.isEmpty() || blocks.stream().anyMatch(Block::readsSpot)) {
                statements.add(0, new Statement.Observe(LifecycleEvent.Type.FIXING, "fixed"));
            }
            int work = 0;
            for (Block block : blocks) {
                work += block.work;
                block.token.require(
                        work <= Limits.SCRIPT_DATE_WORK,
                        "the script takes over " + Limits.SCRIPT_DATE_WORK + " operations on one date");
                statements.addAll(block.statements);
            }
            if (date.equals(last)) {
                statements.add(new Statement.Announce(LifecycleEvent.Type.EXPIRY, "expired"));
            }
            steps.add(new PayoffProgram.Step(date, distinct.computeIfAbsent(List.copyOf(statements), same -> same)));
        });
        return new PayoffProgram(scope.variables, steps);
    }
}
