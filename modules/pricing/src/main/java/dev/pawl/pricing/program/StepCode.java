package dev.pawl.pricing.program;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.pricing.program.Instruction.Op;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The statements of one date as straight-line code. Both sides of a branch are run on every path, and its condition then selects between them.
 */
final class StepCode {
    /** Two variables that every program has: whether a path is still going, and what it has paid, discounted. */
    static final int ALIVE = 0;

    static final int PAID = 1;

    final Instruction[] instructions;

    /** By register, whether a small change in a spot or a discount factor can move it. */
    final boolean[] isDifferentiable;

    /** By register, a hash of its formula, in which all variables are alike. It tells when another step makes the same comparison. */
    final int[] formulas;

    /** The variables that the step changes, and the register that each then takes. */
    final int[] stored;

    final int[] storedFrom;

    /** By payment; empty for the step's own date. */
    final List<Optional<Instant>> paymentDates = new ArrayList<>();

    final List<Decision> decisions = new ArrayList<>();

    private final List<Instruction> code = new ArrayList<>();
    private final Map<Instruction, Integer> known = new HashMap<>();
    private final List<Expression.Variable> variables;
    private final int underlyings;
    private final Map<Integer, Double> fixed = new HashMap<>();

    /** The register that is 1 on the paths which are in the branch being compiled. */
    private int inBranch;

    /** The register of each variable that has been assigned so far. */
    private Map<Integer, Integer> assigned = new TreeMap<>();

    /** The registers that a decision reads: see {@link DecisionPoint}. */
    record Decision(int sign, int reached, int paid, int amount, List<Integer> state) {}

    /** {@code variables} are the program's, which are numbered from 2. */
    StepCode(List<Statement> statements, List<Expression.Variable> variables, int underlyings) {
        this.variables = variables;
        this.underlyings = underlyings;
        inBranch = constant(1);
        statements.forEach(this::compile);
        stored = assigned.keySet().stream().mapToInt(Integer::intValue).toArray();
        storedFrom = assigned.values().stream().mapToInt(Integer::intValue).toArray();
        instructions = code.toArray(Instruction[]::new);
        isDifferentiable = new boolean[instructions.length];
        formulas = new int[instructions.length];
        for (int r = 0; r < instructions.length; r++) {
            Instruction each = instructions[r];
            formulas[r] = formula(each);
            isDifferentiable[r] = switch (each.op()) {
                case CONSTANT, DECIDE, AT_LEAST -> false;
                case SPOT, DISCOUNT -> true;
                case LOAD -> each.a() != ALIVE;
                case LOG, EXP, EX_DIVIDEND -> isDifferentiable[each.a()];
                case BLEND -> isDifferentiable[each.b()] || isDifferentiable[each.c()];
                case PLUS, MINUS, TIMES, OVER, POWER, MIN, MAX ->
                    isDifferentiable[each.a()] || isDifferentiable[each.b()];
            };
        }
        code.clear();
        known.clear();
    }

    private int formula(Instruction each) {
        int kind = each.op().name().hashCode();
        return switch (each.op()) {
            case CONSTANT, SPOT -> Objects.hash(kind, each.a(), each.constant());
            case LOAD, DISCOUNT, DECIDE -> kind;
            case LOG, EXP, EX_DIVIDEND -> Objects.hash(kind, formulas[each.a()]);
            case PLUS, MINUS, TIMES, OVER, POWER, MIN, MAX, AT_LEAST, BLEND ->
                Objects.hash(kind, formulas[each.a()], formulas[each.b()]);
        };
    }

    /** Statements that only publish do nothing here. */
    private void compile(Statement statement) {
        if (statement instanceof Statement.Assign assign) {
            assigned.put(number(assign.variable()), register(assign.value()));
        } else if (statement instanceof Statement.Fixed level) {
            fixed.put(level.underlying(), level.level());
        } else if (statement instanceof Statement.Pay pay) {
            pay(discounted(pay));
        } else if (statement instanceof Statement.Branch branch) {
            branch(register(branch.condition()), branch.then(), branch.otherwise());
        } else if (statement instanceof Statement.CheckKnock knock) {
            branch(register(knock.condition()), knock.onHit(), List.of());
        } else if (statement instanceof Statement.CheckBarrier barrier) {
            int level = constant(barrier.level());
            branch(
                    barrier.isUp() ? atLeast(spot(0), level, 0) : atLeast(level, spot(0), 0),
                    barrier.onHit(),
                    List.of());
        } else if (statement instanceof Statement.Redemption right) {
            branch(decision(right), right.taken(), List.of());
        } else if (statement instanceof Statement.End) {
            assigned.put(ALIVE, constant(0));
        }
    }

    private void pay(int amount) {
        assigned.put(PAID, emit(Op.PLUS, load(PAID), blend(load(ALIVE), amount, constant(0))));
    }

    private int discounted(Statement.Pay pay) {
        Optional<Instant> date = Optional.ofNullable(pay.date());
        if (!paymentDates.contains(date)) {
            paymentDates.add(date);
        }
        return emit(Op.TIMES, register(pay.amount()), emit(Op.DISCOUNT, paymentDates.indexOf(date), 0));
    }

    private void branch(int condition, List<Statement> then, List<Statement> otherwise) {
        Map<Integer, Integer> before = assigned;
        Map<Integer, Integer> ifTrue = side(before, condition, true, then);
        Map<Integer, Integer> ifFalse = side(before, condition, false, otherwise);
        assigned = new TreeMap<>(ifTrue);
        assigned.putAll(ifFalse);
        assigned.replaceAll((variable, unused) -> blend(condition, load(ifTrue, variable), load(ifFalse, variable)));
    }

    private Map<Integer, Integer> side(
            Map<Integer, Integer> before, int condition, boolean holds, List<Statement> statements) {
        assigned = new TreeMap<>(before);
        int outer = inBranch;
        inBranch = statements.isEmpty()
                ? outer
                : holds ? blend(condition, outer, constant(0)) : blend(condition, constant(0), outer);
        statements.forEach(this::compile);
        inBranch = outer;
        return assigned;
    }

    private int decision(Statement.Redemption right) {
        List<Integer> state = new ArrayList<>();
        variables.forEach(variable -> state.add(load(number(variable))));
        IntStream.range(0, underlyings).forEach(i -> state.add(spot(i)));
        decisions.add(new Decision(right.party().sign(), reached(), load(PAID), discounted(right.payment()), state));
        return emit(Op.DECIDE, decisions.size() - 1, 0);
    }

    /** No special dividend is ever foreseen, so nothing is subtracted on a path. */
    private int register(Expression expression) {
        if (expression instanceof Expression.Variable variable) {
            return load(number(variable));
        } else if (expression instanceof Expression.Spot spot) {
            return spot(spot.underlying());
        } else if (expression instanceof Expression.Operation operation) {
            return operation(operation.operator(), register(operation.left()), register(operation.right()));
        } else if (expression instanceof Expression.Log log) {
            return emit(Op.LOG, register(log.of()), 0);
        } else if (expression instanceof Expression.Exp exp) {
            return emit(Op.EXP, register(exp.of()), 0);
        } else if (expression instanceof Expression.ExDividend level) {
            return emit(Op.EX_DIVIDEND, register(level.level()), 0);
        }
        return constant(expression instanceof Expression.Constant constant ? constant.value() : 0);
    }

    private int operation(Expression.Operator operator, int left, int right) {
        return switch (operator) {
            case PLUS -> emit(Op.PLUS, left, right);
            case MINUS -> emit(Op.MINUS, left, right);
            case TIMES -> emit(Op.TIMES, left, right);
            case OVER -> emit(Op.OVER, left, right);
            case POWER -> isConstant(right, 2) ? emit(Op.TIMES, left, left) : emit(Op.POWER, left, right);
            case MIN -> emit(Op.MIN, left, right);
            case MAX -> emit(Op.MAX, left, right);
            case ABOVE -> emit(Op.MINUS, constant(1), atLeast(right, left, 0));
            case AT_LEAST -> atLeast(left, right, Expression.Operator.ROUNDING);
        };
    }

    private int atLeast(int level, int threshold, double rounding) {
        return emit(new Instruction(Op.AT_LEAST, level, threshold, reached(), rounding));
    }

    private int reached() {
        return blend(inBranch, load(ALIVE), constant(0));
    }

    private int blend(int weight, int ifOne, int ifZero) {
        return ifOne == ifZero || isConstant(weight, 1)
                ? ifOne
                : isConstant(weight, 0) ? ifZero : emit(new Instruction(Op.BLEND, weight, ifOne, ifZero, 0));
    }

    private int spot(int underlying) {
        Double level = fixed.get(underlying);
        return level != null ? constant(level) : emit(Op.SPOT, underlying, 0);
    }

    private int number(Expression.Variable variable) {
        return variables.indexOf(variable) + 2;
    }

    private int load(int variable) {
        return load(assigned, variable);
    }

    private int load(Map<Integer, Integer> registers, int variable) {
        Integer register = registers.get(variable);
        return register != null ? register : emit(Op.LOAD, variable, 0);
    }

    private boolean isConstant(int register, double value) {
        return code.get(register).op() == Op.CONSTANT && code.get(register).constant() == value;
    }

    private int constant(double value) {
        return emit(new Instruction(Op.CONSTANT, 0, 0, 0, value));
    }

    private int emit(Op op, int a, int b) {
        return emit(new Instruction(op, a, b, 0, 0));
    }

    /** An instruction that is already there is not repeated. */
    private int emit(Instruction instruction) {
        return known.computeIfAbsent(instruction, absent -> {
            code.add(instruction);
            return code.size() - 1;
        });
    }
}
