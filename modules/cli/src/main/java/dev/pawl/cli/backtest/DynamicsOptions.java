package dev.pawl.cli.backtest;

import dev.pawl.analytics.Cadence;
import dev.pawl.analytics.simulation.Dynamics;
import dev.pawl.domain.Check;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that shape a simulated market. */
final class DynamicsOptions {
    @Option(names = "--seed", paramLabel = "N", description = "The same seed gives the same market. Default: 1.")
    long seed = 1;

    @Option(
            names = "--step",
            paramLabel = "1h|1d",
            description = "The time between simulated ticks. Default: 1d, or a backtest's --every if that is shorter.")
    @Nullable
    Cadence step;

    @Option(names = "--correlation", paramLabel = "RHO", description = "Between simulated symbols that have none.")
    @Nullable
    Double correlation;

    @Option(
            names = "--realised-vol",
            paramLabel = "VOL",
            description = "The vol at which spots move. Default: the implied vol.")
    private @Nullable Double realisedVol;

    @Option(
            names = "--heston",
            split = ",",
            hideParamSyntax = true,
            paramLabel = "V0,KAPPA,THETA,XI,RHO",
            description = "Move spots with Heston's stochastic variance, whatever model prices the trades.")
    private @Nullable List<Double> heston;

    @Option(
            names = "--excess-return",
            paramLabel = "RATE",
            description = "Expected return above the risk-neutral drift. Default: 0.")
    private double excessReturn;

    @Option(names = "--jump-rate", paramLabel = "N", description = "Jumps in a year. Default: 0.")
    private double jumpRate;

    @Option(names = "--jump-mean", paramLabel = "X", description = "The mean log jump. Default: -0.05.")
    private double jumpMean = -0.05;

    @Option(
            names = "--jump-deviation",
            paramLabel = "X",
            description = "The standard deviation of the log jump. Default: 0.05.")
    private double jumpDeviation = 0.05;

    Dynamics dynamics() {
        Check.that(heston == null || heston.size() == 5, "--heston", "takes five numbers: v0,kappa,theta,xi,rho");
        return new Dynamics(
                realisedVol,
                excessReturn,
                correlation,
                new Dynamics.Jumps(jumpRate, jumpMean, jumpDeviation),
                heston == null
                        ? null
                        : new Dynamics.Variance(
                                heston.get(0), heston.get(1), heston.get(2), heston.get(3), heston.get(4)));
    }

    Duration step(Cadence rebalancing) {
        Duration day = Duration.ofDays(1);
        if (step != null) {
            Check.that(!step.isEveryTick(), "--step", "must be a period such as 1h or 1d");
            return step.period();
        }
        return rebalancing.isEveryTick() || rebalancing.period().compareTo(day) > 0 ? day : rebalancing.period();
    }
}
