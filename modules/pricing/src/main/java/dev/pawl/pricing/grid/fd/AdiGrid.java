package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.claim.OpenBarrier;
import dev.pawl.pricing.grid.GridInterpolator;
import dev.pawl.pricing.grid.fd.GridContract.MonitoredLevel;
import dev.pawl.pricing.grid.fd.GridContract.Stopping;
import dev.pawl.pricing.heston.TwoFactorDiffusion;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * One contract's mesh under a stochastic vol. It is laid out in one model, and serves those close to it. It keeps its
 * solutions, so that one solve serves every spot where the dynamics do not move with the spot. Not thread-safe.
 */
final class AdiGrid {
    private final Function<Model, GridContract> terms;
    private final List<OpenBarrier> barriers;
    private final AdiMesh mesh;
    private final Map<Key, GridSolution> solutions = new HashMap<>();

    /** The models that one grid is asked about differ in these alone. */
    private record Key(Instant now, double spot, double volShift, double rateShift, int fineness) {}

    AdiGrid(Function<Model, GridContract> terms, List<OpenBarrier> barriers, AdiMesh mesh) {
        this.barriers = barriers;
        this.terms = terms;
        this.mesh = mesh;
    }

    GridSolution solution(Model model, int fineness) {
        Key key = new Key(
                model.now(),
                model.dynamics().isFittedAgain() ? model.spot() : 0,
                model.volShift(),
                model.rateShift(),
                fineness);
        return solutions.computeIfAbsent(key, absent -> {
            GridContract contract = terms.apply(model);
            TwoFactorDiffusion diffusion =
                    ((StochasticVolatility) model.dynamics()).diffusion(model, contract.horizon());
            return AdiRollback.solve(contract, model, diffusion, mesh, fineness);
        });
    }

    /** The price at a spot, by Richardson extrapolation from two finenesses; from one alone if they are the same. */
    double price(Model model, double spot, int coarse, int fine) {
        GridContract contract = terms.apply(model);
        MonitoredLevel monitored = contract.monitored();
        if (monitored != null
                && barriers.stream().anyMatch(barrier -> barrier.direction().reaches(spot, barrier.level()))) {
            return monitored.paid(model, 0, contract.horizon());
        }
        GridSolution rough = solution(model, coarse);
        GridSolution smooth = solution(model, fine);
        double weight = coarse == fine ? 0 : 1 / (Math.pow((double) fine / coarse, 2) - 1);
        double held = GridInterpolator.extrapolate(rough.holding(spot), smooth.holding(spot), weight)
                .price();
        Stopping anyTime = contract.anyTime();
        if (anyTime == null) {
            return held;
        }
        double stopped = contract.exercises()
                ? anyTime.right().sign() * (spot - contract.strike())
                : GridInterpolator.extrapolate(rough.stopping(spot), smooth.stopping(spot), weight)
                        .price();
        return smooth.stopsAt(spot) ? stopped : Math.max(held, stopped);
    }
}
