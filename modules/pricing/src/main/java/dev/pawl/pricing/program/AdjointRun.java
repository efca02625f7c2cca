package dev.pawl.pricing.program;

import dev.pawl.pricing.simd.KernelSelector;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The derivatives of a smoothed program's payments in all its inputs, by one pass forwards and one backwards (Giles and Glasserman, 2006). Only the variables are kept between the passes; each step's registers are worked out again. Decisions stay as they were made, which costs nothing to first order where they are the best ones. Not thread-safe. Internal.
 */
public final class AdjointRun {
    private final ProgramCode code;
    private final ColumnRun forward;

    /** By step, the variables that it overwrote. */
    private final double[][][] overwritten;

    private final double[][] byRegister;
    private final double[][] byVariable;
    private final double[][][] bySpot;
    private final double[] byDiscount;
    private final double[] slope;
    private final double[] ones;

    /**
     * Sizes the smoothing on a sample of paths.
     *
     * @param times of the steps, in years from now
     */
    public AdjointRun(ProgramCode code, int underlyings, int paths, ColumnRun.Inputs sample, double[] times) {
        this.code = code;
        forward = new ColumnRun(code, paths);
        forward.smooth(sample, times);
        overwritten = Stream.of(code.steps)
                .map(step -> new double[step.stored.length][paths])
                .toArray(double[][][]::new);
        byRegister = new double[code.registers()][paths];
        byVariable = new double[code.start.length][paths];
        bySpot = new double[code.steps.length][underlyings][paths];
        byDiscount = new double[code.paymentDates().size()];
        slope = new double[paths];
        ones = new double[paths];
        Arrays.fill(ones, 1);
    }

    /** Finds the derivatives on a block of paths. They hold until the next run. */
    public void run(ColumnRun.Inputs inputs) {
        forward.start();
        for (int step = 0; step < code.steps.length; step++) {
            int[] stored = code.steps[step].stored;
            for (int i = 0; i < stored.length; i++) {
                ColumnRun.copy(forward.variables[stored[i]], overwritten[step][i]);
            }
            forward.runStep(step, inputs);
        }
        clear(byVariable, byVariable.length);
        Arrays.fill(byVariable[StepCode.PAID], 1);
        Arrays.fill(byDiscount, 0);
        double[] all = forward.paid().clone();
        for (int step = code.steps.length - 1; step >= 0; step--) {
            reverse(step, inputs);
            for (double[] column : bySpot[step]) {
                Columns.plus(all, column, all);
            }
        }
        if (forward.needsGuards(all) || forward.needsGuards(byDiscount)) {
            run(inputs);
        }
    }

    /** For each path, the derivative of its discounted payments in the level that a step reads. */
    public double[] bySpot(int step, int underlying) {
        return bySpot[step][underlying];
    }

    /** The derivative of the block's total in a payment's discount factor. */
    public double byDiscount(int payment) {
        return byDiscount[payment];
    }

    private void reverse(int step, ColumnRun.Inputs inputs) {
        StepCode each = code.steps[step];
        clear(byRegister, each.instructions.length);
        clear(bySpot[step], bySpot[step].length);
        for (int i = 0; i < each.stored.length; i++) {
            ColumnRun.copy(overwritten[step][i], forward.variables[each.stored[i]]);
            add(byVariable[each.stored[i]], byRegister[each.storedFrom[i]]);
            Arrays.fill(byVariable[each.stored[i]], 0);
        }
        forward.evaluate(step, inputs, null);
        for (int r = each.instructions.length - 1; r >= 0; r--) {
            reverse(step, each.instructions[r], forward.registers[r], byRegister[r]);
        }
    }

    /** {@code seed} is the derivative of the payments in the instruction's {@code result}. */
    private void reverse(int step, Instruction each, double[] result, double[] seed) {
        double[][] values = forward.registers;
        int a = each.a();
        int b = each.b();
        switch (each.op()) {
            case CONSTANT, DECIDE -> {}
            case SPOT -> add(seed, bySpot[step][a]);
            case LOAD -> add(seed, byVariable[a]);
            case DISCOUNT ->
                byDiscount[code.firstPayment[step] + a] +=
                        KernelSelector.forWork(seed.length).dot(seed, 0, ones, 0, seed.length);
            case PLUS -> {
                add(seed, byRegister[a]);
                add(seed, byRegister[b]);
            }
            case MINUS -> {
                add(seed, byRegister[a]);
                Columns.minus(byRegister[b], seed, byRegister[b]);
            }
            case TIMES -> {
                chain(seed, values[b], a);
                chain(seed, values[a], b);
            }
            case OVER -> {
                Columns.over(ones, values[b], slope);
                chain(seed, slope, a);
                for (int p = 0; p < slope.length; p++) {
                    slope[p] *= -result[p];
                }
                chain(seed, slope, b);
            }
            case POWER -> {
                Arrays.setAll(slope, p -> values[a][p] == 0 ? 0 : values[b][p] * result[p] / values[a][p]);
                chain(seed, slope, a);
                if (code.steps[step].instructions[b].op() != Instruction.Op.CONSTANT) {
                    Arrays.setAll(slope, p -> values[a][p] > 0 ? result[p] * StrictMath.log(values[a][p]) : 0);
                    chain(seed, slope, b);
                }
            }
            case MIN, MAX -> {
                boolean isMax = each.op() == Instruction.Op.MAX;
                Columns.minus(values[isMax ? a : b], values[isMax ? b : a], slope);
                Ramp.EXACT.position(slope);
                chain(seed, slope, a);
                Columns.minus(ones, slope, slope);
                chain(seed, slope, b);
            }
            case LOG -> {
                Columns.over(ones, values[a], slope);
                chain(seed, slope, a);
            }
            case EXP -> chain(seed, result, a);
            case EX_DIVIDEND -> throw new IllegalStateException("taking off dividends has no adjoint");
            case AT_LEAST -> comparison(forward.ramp(step, each), each, seed);
            case BLEND -> {
                chain(seed, values[a], b);
                Columns.minus(ones, values[a], slope);
                chain(seed, slope, each.c());
                Columns.minus(values[b], values[each.c()], slope);
                chain(seed, slope, a);
            }
        }
    }

    private void comparison(Ramp ramp, Instruction each, double[] seed) {
        Columns.excess(forward.registers[each.a()], forward.registers[each.b()], each.constant(), slope);
        ramp.position(slope);
        double scale = 6 * ramp.perWidth();
        for (int p = 0; p < slope.length; p++) {
            slope[p] = slope[p] * (1 - slope[p]) * scale;
        }
        chain(seed, slope, each.a());
        Columns.subtractProduct(seed, slope, byRegister[each.b()]);
    }

    /** With guards, a slope that is not finite belongs to a branch that was not taken, and is set to zero. */
    private void chain(double[] seed, double[] slopes, int register) {
        double[] used = slopes;
        if (forward.isGuarded) {
            used = slope;
            for (int p = 0; p < used.length; p++) {
                used[p] = Double.isFinite(slopes[p]) ? slopes[p] : 0;
            }
        }
        Columns.addProduct(seed, used, byRegister[register]);
    }

    private static void add(double[] terms, double[] sum) {
        Columns.plus(sum, terms, sum);
    }

    private static void clear(double[][] columns, int count) {
        for (int i = 0; i < count; i++) {
            Arrays.fill(columns[i], 0);
        }
    }
}
