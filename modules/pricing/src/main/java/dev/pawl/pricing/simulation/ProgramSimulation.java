package dev.pawl.pricing.simulation;

import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.engine.CorrelationMatrix;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.program.AdjointRun;
import dev.pawl.pricing.program.ColumnRun;
import dev.pawl.pricing.program.DecisionPoint;
import dev.pawl.pricing.program.ProgramCode;
import dev.pawl.pricing.program.ThinnedProgram;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Simulates a {@link ProgrammedClaim} in one market. The price is that of the exact payoff. Derivatives come from an adjoint run on a part of the same paths. Not thread-safe.
 */
final class ProgramSimulation {
    /** The error comes from the scatter of this many parts of the sequence. That overstates it, since the parts fill each other's gaps. */
    private static final int PARTS = 16;

    private static final int BLOCK = NormalGenerator.BLOCK;

    private static final double STANDARD_ERRORS = 3;

    /** As shares of the claim's size: what is allowed for steps that are not exact, and for an imperfect policy. */
    private static final double STEP_BIAS = 2e-4;

    static final double POLICY_LOSS = 3e-4;

    /** With more dates that pay than this, none of them stands out for the Brownian bridge. */
    private static final int MAX_KEY_DATES = 64;

    /** The most numbers that are kept to learn a policy from. */
    private static final int SAMPLE_BUDGET = 1 << 22;

    private static final int MAX_SAMPLE_BLOCKS = 256;

    final ProgramCode code;
    final StepTables tables;
    final ShockCorrelator correlator;

    /** By underlying. */
    final double[][] coefficients;

    final int blocks;

    private final double[] times;
    private final double[] discounts;
    private final double size;

    private final TablePaths paths;
    private final ColumnRun exact;
    private final Inputs inputs = new Inputs();
    private final RedemptionPolicy policy;

    /** While a policy is being learnt, the first path of the block in its sample; otherwise -1. */
    private int sampled = -1;

    private @Nullable AdjointRun adjoint;

    /** Derivatives of the price, as sums over the paths so far. */
    static final class Gradient {
        final double[][] byCoefficient;
        final double[][] byMixing;
        final double[] byDiscount;
        int paths;

        private Gradient(double[][] coefficients, int payments) {
            byCoefficient =
                    Stream.of(coefficients).map(each -> new double[each.length]).toArray(double[][]::new);
            byMixing = new double[coefficients.length][coefficients.length];
            byDiscount = new double[payments];
        }

        /** The change in price, to first order, when one underlying's coefficients change. */
        double along(int asset, double[] from, double[] to) {
            return change(byCoefficient[asset], from, to);
        }

        double change(double[] sums, double[] from, double[] to) {
            double change = 0;
            for (int i = 0; i < sums.length; i++) {
                change += sums[i] * (to[i] - from[i]);
            }
            return change / paths;
        }
    }

    /** A market in which one underlying's spot has moved, and its gradient. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Bump(int asset, double[] coefficients, Gradient gradient) {}

    /** {@code models} are the claim's in this market. */
    ProgramSimulation(ProgrammedClaim claim, Market market, List<Model> models, ProgramSampling sampling) {
        int assets = models.size();
        code = new ProgramCode(claim.program(), assets);
        tables = new StepTables(
                models,
                code.dates(),
                sampling.stepsPerRootYear(),
                ThinnedProgram.readsVols(claim.program()) ? BarrierVols.barriers(claim, models) : new double[0]);
        correlator = new ShockCorrelator(CorrelationMatrix.of(claim.underlyings(), market), assets);
        coefficients = IntStream.range(0, assets)
                .mapToObj(a -> tables.coefficients(a, models.get(a)))
                .toArray(double[][]::new);
        times = tables.times(market.now());
        discounts = discounts(code.paymentDates(), models.get(0));
        size = claim.size(models.stream().mapToDouble(Model::spot).toArray());
        blocks = PARTS * (int) Math.ceil(sampling.paths(code, tables) / (double) (PARTS * BLOCK));
        int[] paying = IntStream.range(0, tables.points.length)
                .filter(code::pays)
                .map(date -> tables.points[date])
                .toArray();
        paths = new TablePaths(
                tables,
                times,
                paying.length <= MAX_KEY_DATES ? paying : new int[0],
                correlator.base(),
                sampling.seed(claim));
        exact = new ColumnRun(code, BLOCK);
        int columns =
                Math.max(code.decisions(), 1) * (claim.program().variables().size() + assets + 3);
        int sampleBlocks = code.decisions() == 0
                ? 0
                : Math.min(
                        Integer.highestOneBit(Math.max(SAMPLE_BUDGET / columns / BLOCK, 1)),
                        Math.min(blocks, MAX_SAMPLE_BLOCKS));
        policy = new RedemptionPolicy(sampleBlocks * BLOCK);
        learnPolicy(sampleBlocks);
    }

    static double[] discounts(List<Instant> dates, Model model) {
        return dates.stream()
                .mapToDouble(date -> model.discount(model.years(date)))
                .toArray();
    }

    Gradient newGradient() {
        return new Gradient(coefficients, discounts.length);
    }

    SampleStatistics.Mean price() {
        return run(newGradient(), 0, List.of(), 0);
    }

    /** The price. The first {@code baseBlocks} also add to {@code base}, and the first {@code bumpBlocks} to each bump's gradient. */
    SampleStatistics.Mean run(Gradient base, int baseBlocks, List<Bump> bumps, int bumpBlocks) {
        double[] means = new double[PARTS];
        for (int block = 0; block < blocks; block++) {
            simulate(0, block);
            means[block / (blocks / PARTS)] += paths.sum(exact.run(inputs)) * PARTS / ((double) blocks * BLOCK);
            if (block < baseBlocks) {
                differentiate(coefficients, base, true);
            }
            if (block < bumpBlocks) {
                differentiate(bumps);
            }
        }
        double mean = SampleStatistics.sum(means) / PARTS;
        double squares =
                Arrays.stream(means).map(each -> (each - mean) * (each - mean)).sum();
        double bias =
                (tables.isExact() ? 0 : STEP_BIAS) + (code.decisions() > 0 ? POLICY_LOSS : 0) + 1.0 / blocks / BLOCK;
        return new SampleStatistics.Mean(
                mean, STANDARD_ERRORS * Math.sqrt(squares / (PARTS * (PARTS - 1))) + bias * size);
    }

    /** Only the underlying that is bumped is run again. */
    private void differentiate(List<Bump> bumps) {
        for (int i = 0; i < bumps.size(); i++) {
            Bump bump = bumps.get(i);
            int before = bumps.get(Math.max(i - 1, 0)).asset;
            if (before != bump.asset) {
                paths.simulate(before, coefficients[before]);
            }
            double[][] moved = coefficients.clone();
            moved[bump.asset] = bump.coefficients;
            paths.simulate(bump.asset, bump.coefficients);
            differentiate(moved, bump.gradient, false);
        }
    }

    private void simulate(int sequence, int block) {
        paths.draw(sequence, block);
        for (int a = 0; a < coefficients.length; a++) {
            paths.simulate(a, coefficients[a]);
        }
    }

    private void differentiate(double[][] at, Gradient sums, boolean withMixing) {
        if (adjoint == null) {
            adjoint = new AdjointRun(
                    code,
                    at.length,
                    BLOCK,
                    inputs,
                    IntStream.of(tables.points)
                            .mapToDouble(point -> times[point])
                            .toArray());
        }
        adjoint.run(sums.paths / BLOCK, inputs);
        for (int a = 0; a < at.length; a++) {
            paths.reverse(
                    a, at[a], adjoint, sums.byCoefficient[a], withMixing && at.length > 1 ? sums.byMixing[a] : null);
            sums.byCoefficient[a][StepTables.BARRIER_VOL] += adjoint.byStart(ThinnedProgram.vol(a));
        }
        for (int i = 0; i < discounts.length; i++) {
            sums.byDiscount[i] += adjoint.byDiscount(i);
        }
        sums.paths += BLOCK;
    }

    /** On a sequence of its own, so that the policy has not seen the paths that price it. */
    private void learnPolicy(int sampleBlocks) {
        double[] total = new double[sampleBlocks * BLOCK];
        for (int block = 0; block < sampleBlocks; block++) {
            sampled = block * BLOCK;
            simulate(1, block);
            System.arraycopy(exact.run(inputs), 0, total, sampled, BLOCK);
        }
        sampled = -1;
        policy.learn(total);
    }

    private final class Inputs implements ColumnRun.Inputs {
        @Override
        public double[] spots(int step, int underlying) {
            return paths.spots(step, underlying);
        }

        @Override
        public double discount(int payment) {
            return discounts[payment];
        }

        @Override
        public void decide(DecisionPoint point, double[] taken) {
            if (sampled >= 0) {
                policy.record(point, sampled);
            }
            policy.decide(point, taken);
        }
    }
}
