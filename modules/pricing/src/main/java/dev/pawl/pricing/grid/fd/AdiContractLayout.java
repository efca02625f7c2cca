package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.claim.OpenBarrier;
import dev.pawl.pricing.grid.GridInterpolator;
import dev.pawl.pricing.heston.TwoFactorDiffusion;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import java.util.List;
import java.util.function.Function;

/** The mesh of a {@link GridContract} under a stochastic vol. */
record AdiContractLayout(Function<Model, GridContract> terms, List<OpenBarrier> barriers, AdiMesh mesh)
        implements AdiLayout {
    static AdiContractLayout of(Function<Model, GridContract> terms, List<OpenBarrier> barriers, Model model) {
        return new AdiContractLayout(terms, barriers, AdiMesh.of(terms.apply(model), barriers, model));
    }

    @Override
    public GridSolution solve(Model model, int fineness) {
        GridContract contract = terms.apply(model);
        TwoFactorDiffusion diffusion = ((StochasticVolatility) model.dynamics()).diffusion(model, contract.horizon());
        return AdiRollback.solve(contract, model, diffusion, mesh, fineness);
    }

    @Override
    public double work(int fineness) {
        return mesh.work(fineness);
    }

    @Override
    public boolean suits(Model model) {
        return AdiMesh.dates(terms.apply(model), model).length == mesh.steps().size() + 1;
    }

    @Override
    public double read(Model model, double spot, GridSolution rough, GridSolution smooth, double weight) {
        GridContract contract = terms.apply(model);
        GridContract.MonitoredLevel monitored = contract.monitored();
        if (monitored != null
                && barriers.stream().anyMatch(barrier -> barrier.direction().reaches(spot, barrier.level()))) {
            return monitored.paid(model, 0, contract.horizon());
        }
        double held = AdiLayout.super.read(model, spot, rough, smooth, weight);
        GridContract.Stopping anyTime = contract.anyTime();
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
