package dev.pawl.pricing.program;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.pricing.model.UnpriceableException;
import dev.pawl.pricing.simd.KernelSelector;
import java.util.Arrays;

/** Runs a {@link ProgramCode} on a block of paths. Each number is a column, with one element for each path. Not thread-safe. Internal. */
public final class ColumnRun {
    /** What a run reads from the paths. */
    public interface Inputs {
        /** The column is not written to. */
        double[] spots(int step, int underlying);

        /** The discount factor of one of {@link ProgramCode#paymentDates}. */
        double discount(int payment);

        /** Scales levels down as the spot has dropped at the ex-dates since the previous step. */
        default void takeOffDividends(int step, double[] levels) {
            throw new UnsupportedOperationException("these paths keep no dividends");
        }

        /** Fills {@code taken} with 1 on the paths where a party ends the trade, and 0 on the others. */
        default void decide(DecisionPoint point, double[] taken) {
            throw new UnpriceableException("cannot make this trade's decisions");
        }
    }

    /** Is shown each comparison before it is made, and may change it. */
    @FunctionalInterface
    interface Comparisons {
        Comparisons UNSEEN = (step, register, differences, reached) -> {};

        /** It holds where the difference is at least zero. */
        void see(int step, int register, double[] differences, double[] reached);
    }

    final ProgramCode code;
    final double[][] registers;
    final double[][] variables;

    /** Whether a weight of zero must hide an infinity or a NaN, which is slower than multiplying by it. */
    boolean isGuarded;

    public ColumnRun(ProgramCode code, int paths) {
        this.code = code;
        registers = new double[code.registers()][paths];
        variables = new double[code.start.length][paths];
    }

    /** Each path's discounted payments. The column holds until the next run. */
    public double[] run(Inputs inputs) {
        start();
        for (int step = 0; step < code.steps.length; step++) {
            runStep(step, inputs);
        }
        return needsGuards(paid()) ? run(inputs) : paid();
    }

    /** Goes back to before the first step. */
    public void start() {
        for (int v = 0; v < variables.length; v++) {
            Arrays.fill(variables[v], code.start[v]);
        }
    }

    /** For running step by step, when there is no telling afterwards whether guards were needed. */
    public void guard() {
        isGuarded = true;
    }

    public void runStep(int step, Inputs inputs) {
        evaluate(step, inputs, Comparisons.UNSEEN);
        store(step);
    }

    public double[] paid() {
        return variables[StepCode.PAID];
    }

    public double[] column(Expression.Variable variable) {
        return variables[code.number(variable)];
    }

    public boolean hasEnded(int path) {
        return variables[StepCode.ALIVE][path] == 0;
    }

    /** Turns the guards on if their absence may have spoilt a result, and returns whether it did. */
    boolean needsGuards(double[] result) {
        boolean isSpoilt = !isGuarded && Double.isNaN(KernelSelector.scalar().dot(result, 0, result, 0, result.length));
        isGuarded |= isSpoilt;
        return isSpoilt;
    }

    void store(int step) {
        StepCode each = code.steps[step];
        for (int i = 0; i < each.stored.length; i++) {
            copy(registers[each.storedFrom[i]], variables[each.stored[i]]);
        }
    }

    /** Fills the registers. */
    void evaluate(int step, Inputs inputs, Comparisons comparisons) {
        Instruction[] instructions = code.steps[step].instructions;
        for (int r = 0; r < instructions.length; r++) {
            Instruction each = instructions[r];
            double[] out = registers[r];
            switch (each.op()) {
                case CONSTANT -> Arrays.fill(out, each.constant());
                case SPOT -> copy(inputs.spots(step, each.a()), out);
                case LOAD -> copy(variables[each.a()], out);
                case DISCOUNT -> Arrays.fill(out, inputs.discount(code.firstPayment[step] + each.a()));
                case DECIDE -> inputs.decide(decisionPoint(step, each.a()), out);
                case PLUS -> Columns.plus(registers[each.a()], registers[each.b()], out);
                case MINUS -> Columns.minus(registers[each.a()], registers[each.b()], out);
                case TIMES -> Columns.times(registers[each.a()], registers[each.b()], out);
                case OVER -> Columns.over(registers[each.a()], registers[each.b()], out);
                case POWER -> Columns.power(registers[each.a()], registers[each.b()], out);
                case MIN -> Columns.min(registers[each.a()], registers[each.b()], out);
                case MAX -> Columns.max(registers[each.a()], registers[each.b()], out);
                case LOG -> KernelSelector.forWork(out.length).log(copy(registers[each.a()], out), 0, out.length);
                case EXP -> KernelSelector.forWork(out.length).exp(copy(registers[each.a()], out), 0, out.length);
                case EX_DIVIDEND -> inputs.takeOffDividends(step, copy(registers[each.a()], out));
                case AT_LEAST -> {
                    Columns.excess(registers[each.a()], registers[each.b()], each.constant(), out);
                    comparisons.see(step, r, out, registers[each.c()]);
                    Columns.isNotNegative(out);
                }
                case BLEND ->
                    Columns.blend(registers[each.a()], registers[each.b()], registers[each.c()], isGuarded, out);
            }
        }
    }

    private DecisionPoint decisionPoint(int step, int number) {
        StepCode.Decision decision = code.steps[step].decisions.get(number);
        return new DecisionPoint(
                code.firstDecision[step] + number,
                decision.sign(),
                registers[decision.reached()],
                registers[decision.paid()],
                registers[decision.amount()],
                decision.state().stream().map(register -> registers[register]).toList());
    }

    static double[] copy(double[] from, double[] to) {
        System.arraycopy(from, 0, to, 0, to.length);
        return to;
    }
}
