package dev.pawl.pricing.simulation;

import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * Least-squares Monte Carlo. A policy is learnt on one set of paths and priced on fresh ones, so the price is a lower
 * bound, up to its noise.
 *
 * @param degree the highest total degree of the basis; 0 leaves it to the engine
 */
record LeastSquaresPricer<C extends Claim>(
        SamplingSettings sampling,
        RegressionBasis basis,
        int degree,
        BiFunction<C, Market, List<Model>> models,
        BiFunction<C, List<Model>, EarlyExerciseContract> terms)
        implements Pricer<C> {
    /** The most states that are kept to learn from. */
    private static final int SAMPLE_BUDGET = 1 << 22;

    private static final int MAX_STEPS = 2_000;

    /** The share of the price that is allowed for an imperfect policy, and the sample that this takes. */
    private static final double POLICY_LOSS = 0.003;

    private static final double AMPLE_SAMPLE = 65_536;

    /**
     * The sample starts from spots up to so many standard deviations away, so that the policy at a near date holds for
     * the bumped ones too as in Rasmussen (2005).
     */
    private static final double DISPERSION = 0.35;

    @Override
    public Optional<String> refusal(C claim, Market market) {
        List<Model> each = models.apply(claim, market);
        PathContract contract = terms.apply(claim, each).contract();
        return contract.times(each).length > MAX_STEPS
                ? Optional.of("cannot learn a policy over more than " + MAX_STEPS + " dates")
                : Simulation.refusal(each, contract);
    }

    @Override
    public Estimate value(C claim, Market market) {
        EarlyExerciseContract exercisable = terms.apply(claim, models.apply(claim, market));
        Simulation simulation = simulation(claim, market, exercisable);
        Estimate held = simulation.value(policy(claim, simulation, exercisable), true);
        double scarcity = Math.max(AMPLE_SAMPLE / (sampleRounds(simulation.base()) * SamplingSettings.ROUND), 1);
        double error = held.error() + POLICY_LOSS * Math.sqrt(scarcity) * Math.abs(held.price());
        DoubleUnaryOperator now = exercisable.now();
        double spot = simulation.base().models().get(0).spot();
        if (now == null || now.applyAsDouble(spot) <= Math.max(held.price(), 0)) {
            return new Estimate(Math.max(held.price(), 0), error, held.greeks(), null);
        }
        double delta = (now.applyAsDouble(spot * (1 + 1e-7)) - now.applyAsDouble(spot * (1 - 1e-7))) / (2e-7 * spot);
        return new Estimate(
                now.applyAsDouble(spot), error, Greeks.of(claim.underlyings().get(0), delta, 0, 0, 0, 0), null);
    }

    @Override
    public double price(C claim, Market market) {
        EarlyExerciseContract exercisable = terms.apply(claim, models.apply(claim, market));
        Simulation simulation = simulation(claim, market, exercisable);
        DoubleUnaryOperator now = exercisable.now();
        double spot = simulation.base().models().get(0).spot();
        return Math.max(
                simulation.price(policy(claim, simulation, exercisable)), now == null ? 0 : now.applyAsDouble(spot));
    }

    private Simulation simulation(C claim, Market market, EarlyExerciseContract exercisable) {
        List<Model> each = models.apply(claim, market);
        return new Simulation(
                (ContingentClaim) claim,
                each,
                market,
                exercisable.contract().steppedFor(each).jumping(0),
                sampling.seededBy(claim));
    }

    /**
     * The payoff under the learnt policy. A policy near the best loses nothing to first order by staying fixed, so only
     * spot bumps, which gamma needs, decide afresh; the others stop where the base did and are free of that noise.
     */
    private PathPayoff policy(C claim, Simulation simulation, EarlyExerciseContract exercisable) {
        List<ExerciseDate> sample = sample(claim, simulation.base(), exercisable);
        int variables = sample.get(0).state.length;
        ExercisePolicy policy = new ExercisePolicy(sample, basis, degree > 0 ? degree : 7 - variables);
        int[] inBase = new int[NormalGenerator.BLOCK];
        int[] inBump = new int[NormalGenerator.BLOCK];
        return (paths, out) -> {
            List<ExerciseDate> exercises = exercisable.exerciseDates().apply(paths);
            PathScenario.Role role = paths.scenario().role();
            int[] taken = role == PathScenario.Role.DECIDES ? inBump : inBase;
            if (role != PathScenario.Role.FOLLOWS) {
                policy.decide(exercises, taken);
            }
            for (int p = 0; p < out.length; p++) {
                out[p] = exercises.get(taken[p]).pays[p];
                paths.stops()[p] = exercises.get(inBase[p]).point;
            }
        };
    }

    private int sampleRounds(PathScenario base) {
        int affordable = SamplingSettings.roundsWithin(SAMPLE_BUDGET / (double) base.steps());
        return Math.min(sampling.rounds(base.steps(), SAMPLE_BUDGET / 2), affordable);
    }

    private List<ExerciseDate> sample(C claim, PathScenario base, EarlyExerciseContract exercisable) {
        int rounds = sampleRounds(base);
        PathBlock paths = new PathBlock(base, sampling.seededBy(claim).independent());
        List<ExerciseDate> sample = new ArrayList<>();
        SplittableRandom starts = new SplittableRandom(0);
        for (int block = 0; block < rounds * SamplingSettings.BATCHES; block++) {
            // One batch throughout: learning needs no error estimate, and an unbroken Sobol sequence is more even.
            paths.draw(0);
            paths.simulate(dispersed(base, starts));
            List<ExerciseDate> exercises = exercisable.exerciseDates().apply(paths);
            for (int c = 0; c < exercises.size(); c++) {
                ExerciseDate exercise = exercises.get(c);
                if (block == 0) {
                    sample.add(
                            new ExerciseDate(exercise.point, exercise.state.length, rounds * SamplingSettings.ROUND));
                }
                exercise.copyTo(sample.get(c), block * NormalGenerator.BLOCK);
            }
        }
        return sample;
    }

    private static PathScenario dispersed(PathScenario base, SplittableRandom random) {
        PathScenario moved = base;
        double horizon = base.times()[base.steps()];
        for (int asset = 0; asset < base.models().size(); asset++) {
            double move = DISPERSION
                    * Math.min(Math.sqrt(base.models().get(asset).variance(horizon)), 1)
                    * random.nextDouble(-1, 1);
            moved = moved.with(
                    PathScenario.Role.BASE,
                    asset,
                    model -> model.frozenAt(model.now()).withSpot(model.spot() * Math.exp(move)));
        }
        return moved;
    }
}
