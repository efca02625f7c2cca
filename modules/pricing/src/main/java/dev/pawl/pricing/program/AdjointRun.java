package dev.pawl.pricing.program;

import dev.pawl.domain.payoff.Expression;
import dev.pawl.pricing.simd.KernelSelector;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The derivatives of a program's expected payments in all its inputs, by one pass forwards and one backwards (Giles and Glasserman, 2006). Only the variables are kept between the passes; each step's registers are worked out again.
 *
 * <p>A comparison adds the payoff's jump there, times the density of paths on its boundary, times the boundary's own derivative: the kernel method of Liu and Hong (2011). The jump comes from further passes; see {@link NearMisses}. A decision adds nothing, as is right where it is the best one. Not thread-safe. Internal.
 */
public final class AdjointRun {
    /** Half a comparison's band, in standard deviations of what it compares: so far, and over one period if it repeats. */
    private static final double BAND = 0.5;

    private static final double BAND_OF_PERIOD = 0.9;

    private final ProgramCode code;

    /** By step and register. */
    private final Band[][] bands;

    private final NearMisses nearMisses;

    /** By pick and path: the derivative in that comparison's difference, and the next entry for the same comparison or -1. */
    private final double[] jumps;

    private final int[] nextJump;

    /** By step and register, a comparison's first entry in those, or -1. */
    private final int[][] firstJump;

    private final ColumnRun forward;
    private final ColumnRun reversed;

    /** By step, the variables that it overwrote. */
    private final double[][][] overwritten;

    private final double[][] byRegister;
    private final double[][] byVariable;
    private final double[][][] bySpot;
    private final double[] byDiscount;
    private final double[] slope;
    private final double[] ones;

    /**
     * Sizes the bands on a sample of paths.
     *
     * @param times of the steps, in years from now
     */
    public AdjointRun(ProgramCode code, int underlyings, int paths, ColumnRun.Inputs sample, double[] times) {
        this.code = code;
        forward = new ColumnRun(code, paths);
        reversed = new ColumnRun(code, paths);
        nearMisses = new NearMisses(paths);
        jumps = new double[NearMisses.PICKS * paths];
        nextJump = new int[jumps.length];
        firstJump = Stream.of(code.steps)
                .map(step -> new int[step.instructions.length])
                .toArray(int[][]::new);
        bands = bands(code, paths, sample, times);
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

    /** Finds the derivatives on a block of paths. They hold until the next run. The block's number seeds the choice of near misses. */
    public void run(int block, ColumnRun.Inputs inputs) {
        nearMisses.clear(block);
        forward.start();
        for (int step = 0; step < code.steps.length; step++) {
            int[] stored = code.steps[step].stored;
            for (int i = 0; i < stored.length; i++) {
                ColumnRun.copy(forward.variables[stored[i]], overwritten[step][i]);
            }
            forward.evaluate(
                    step,
                    inputs,
                    (at, register, differences, reached) ->
                            nearMisses.offer(number(at, register), bands[at][register], differences, reached));
            forward.store(step);
        }
        findJumps(inputs);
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
            run(block, inputs);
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

    /** The derivative of the block's total in a variable's first value; zero if the program has no such variable. */
    public double byStart(Expression.Variable variable) {
        return code.has(variable)
                ? Arrays.stream(byVariable[code.number(variable)]).sum()
                : 0;
    }

    private static Band[][] bands(ProgramCode code, int paths, ColumnRun.Inputs sample, double[] times) {
        Band[][] bands = Stream.of(code.steps)
                .map(step -> new Band[step.instructions.length])
                .toArray(Band[][]::new);
        ColumnRun run = new ColumnRun(code, paths);
        Map<Integer, Double> lastMade = new HashMap<>();
        run.guard();
        run.start();
        for (int step = 0; step < times.length; step++) {
            Map<Integer, Double> made = new HashMap<>();
            run.evaluate(step, sample, (at, register, differences, reached) -> {
                int formula = code.steps[at].formulas[register];
                double period = 1 - lastMade.getOrDefault(formula, 0.0) / times[at];
                bands[at][register] = Band.of(differences, Math.min(BAND, BAND_OF_PERIOD * Math.sqrt(period)));
                made.put(formula, times[at]);
            });
            lastMade.putAll(made);
            run.store(step);
        }
        return bands;
    }

    private void findJumps(ColumnRun.Inputs inputs) {
        Stream.of(firstJump).forEach(each -> Arrays.fill(each, -1));
        reversed.isGuarded = forward.isGuarded;
        for (int pick = 0; pick < NearMisses.PICKS; pick++) {
            int which = pick;
            reversed.start();
            for (int step = 0; step < code.steps.length; step++) {
                reversed.evaluate(
                        step,
                        inputs,
                        (at, register, differences, reached) ->
                                nearMisses.reverse(which, bands[at][register], differences));
                reversed.store(step);
            }
            for (int p = 0; p < ones.length; p++) {
                if (nearMisses.has(pick, p)) {
                    double jump = nearMisses.weight(pick, p) * (forward.paid()[p] - reversed.paid()[p]);
                    int entry = pick * ones.length + p;
                    int[] firsts = firstJump[nearMisses.comparison(pick, p) / byRegister.length];
                    int register = nearMisses.comparison(pick, p) % byRegister.length;
                    jumps[entry] = forward.isGuarded && !Double.isFinite(jump) ? 0 : jump;
                    nextJump[entry] = firsts[register];
                    firsts[register] = entry;
                }
            }
        }
    }

    private int number(int step, int register) {
        return step * byRegister.length + register;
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
        forward.evaluate(step, inputs, ColumnRun.Comparisons.UNSEEN);
        for (int r = each.instructions.length - 1; r >= 0; r--) {
            Instruction instruction = each.instructions[r];
            if (instruction.op() == Instruction.Op.AT_LEAST) {
                addJumps(firstJump[step][r], instruction);
            } else if (each.isDifferentiable[r]) {
                reverse(step, instruction, forward.registers[r], byRegister[r]);
            }
        }
    }

    /** {@code seed} is the derivative of the payments in the instruction's {@code result}. */
    private void reverse(int step, Instruction each, double[] result, double[] seed) {
        double[][] values = forward.registers;
        int a = each.a();
        int b = each.b();
        switch (each.op()) {
            case CONSTANT, DECIDE, AT_LEAST -> {}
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
                Columns.isNotNegative(slope);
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

            case BLEND -> {
                chain(seed, values[a], b);
                Columns.minus(ones, values[a], slope);
                chain(seed, slope, each.c());
            }
        }
    }

    private void addJumps(int first, Instruction comparison) {
        for (int entry = first; entry >= 0; entry = nextJump[entry]) {
            byRegister[comparison.a()][entry % ones.length] += jumps[entry];
            byRegister[comparison.b()][entry % ones.length] -= jumps[entry];
        }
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
