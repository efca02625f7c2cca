package dev.pawl.pricing.grid.boundary;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.grid.boundary.BoundaryCollocation.SolvedBoundary;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.simd.KernelSelector;
import dev.pawl.pricing.simd.Kernels;
import org.jspecify.annotations.Nullable;

/**
 * Prices from a solved exercise boundary: the European price plus the early-exercise premium, an integral of what
 * stopping earns beyond the boundary. Every Greek comes from differentiating under the integral. The nearer the spot is
 * to the boundary, the more panels of the integral are needed close to now.
 */
final class PremiumSlice implements SpotSlice {
    /** This many standard deviations from the boundary, nothing is earned. */
    private static final double OUT_OF_REACH = 6.5;

    /** The last panel resolves a spot this many standard deviations from the boundary. */
    private static final double NEAREST = 1e-5;

    private static final double QUADRATURE_ERROR = 2e-8;

    private final StoppingProblem problem;
    private final SolvedBoundary solved;
    private final Kernels kernels;
    private final double strike;
    private final double scale;
    private final double logBoundary;
    private final @Nullable Panel[] panels = new Panel[CollocationScheme.PANELS];

    PremiumSlice(StoppingProblem problem, SolvedBoundary solved, double strike) {
        this.problem = problem;
        this.solved = solved;
        this.strike = strike;
        kernels = KernelSelector.forWork(16 * solved.scheme().order);
        scale = problem.vol() * Math.sqrt(problem.expiry());
        logBoundary = problem.logLimit() + problem.sign() * scale * solved.distances()[solved.scheme().nodes - 1];
    }

    /** The slice of an American that is never worth exercising early. */
    static SpotSlice neverStopped(StoppingProblem problem, double strike) {
        return new SpotSlice() {
            @Override
            public PriceAndGreeks at(double spot) {
                return rescaled(problem.european(spot / strike, problem.expiry()), strike);
            }

            @Override
            public Boundary boundary() {
                return Boundary.NEVER;
            }
        };
    }

    /** From a strike of one to the real one. */
    private static PriceAndGreeks rescaled(PriceAndGreeks unit, double strike) {
        return new PriceAndGreeks(
                strike * unit.price(),
                unit.delta(),
                unit.gamma() / strike,
                strike * unit.vega(),
                strike * unit.theta(),
                strike * unit.rho());
    }

    @Override
    public PriceAndGreeks at(double spot) {
        double moneyness = spot / strike;
        double room = problem.sign() * (logBoundary - Math.log(moneyness));
        if (room <= 0 && !problem.shout()) {
            return new PriceAndGreeks(problem.sign() * (spot - strike), problem.sign(), 0, 0, 0, 0);
        }
        return rescaled(room <= 0 ? problem.reward(moneyness, problem.expiry()) : holding(moneyness, room), strike);
    }

    @Override
    public double error(double spot) {
        return (2 * solved.mismatch() + QUADRATURE_ERROR) * Math.min(spot, strike * Math.max(Math.exp(logBoundary), 1));
    }

    @Override
    public Boundary boundary() {
        return Boundary.beyond(problem.sign() > 0 ? Right.CALL : Right.PUT, strike * Math.exp(logBoundary));
    }

    private PriceAndGreeks holding(double spot, double room) {
        double distance = Math.max(room, NEAREST * scale);
        Sum sum = new Sum();
        for (int k = 0; k < panels.length; k++) {
            Panel panel = panels[k];
            if (panel == null) {
                panel = new Panel(solved.scheme().panels[k]);
                panels[k] = panel;
            }
            if (!panel.addTo(sum, spot, distance)) {
                break;
            }
        }
        PriceAndGreeks european = problem.european(spot, problem.expiry());
        double price = european.price() + sum.price;
        double floor = problem.sign() * (spot - 1) > 0
                ? problem.reward(spot, problem.expiry()).price()
                : 0;
        double delta = european.delta() + sum.delta;
        double gamma = european.gamma() + sum.gamma / spot;
        return new PriceAndGreeks(
                Math.max(price, floor),
                delta,
                gamma,
                european.vega() + sum.vega,
                problem.theta(spot, price, delta, gamma),
                european.rho() + sum.rho);
    }

    private static final class Sum {
        double price;
        double delta;
        double gamma;
        double vega;
        double rho;
    }

    /** What does not depend on the spot, at one panel's points. */
    private final class Panel {
        private final StoppingCashFlows flows;
        private final double[] logLevel;
        private final double[] levelVega;
        private final double[] levelRho;
        private final double[] cashPerLevel;
        private final double[] stockD;
        private final double[] chances;
        private final double[] density;
        private final double[] both;

        Panel(CollocationScheme.Points points) {
            int size = points.size;
            double reach = problem.sign() * scale;
            flows = new StoppingCashFlows(problem, points, kernels);
            logLevel = new double[size];
            levelVega = new double[size];
            levelRho = new double[size];
            cashPerLevel = new double[size];
            stockD = new double[size];
            density = new double[2 * size];
            both = new double[2 * size];
            chances = new double[2 * size];
            points.interpolate(solved.distances(), problem.logLimit(), reach, logLevel);
            points.interpolate(solved.vegas(), 0, reach, levelVega);
            points.interpolate(solved.rhos(), problem.logLimitRho(), reach, levelRho);
            for (int p = 0; p < size; p++) {
                cashPerLevel[p] = -logLevel[p];
            }
            kernels.exp(cashPerLevel, 0, size);
            for (int p = 0; p < size; p++) {
                cashPerLevel[p] *= problem.cashFlow() * flows.carry[p];
            }
        }

        /** Adds this panel's part of each integral, and says whether the panels nearer to now still matter. */
        boolean addTo(Sum sum, double spot, double distance) {
            int size = logLevel.length;
            int sign = problem.sign();
            double logSpot = logBoundary - sign * distance;
            double perVol = 1 / problem.vol();
            double cash = problem.cashFlow();
            for (int p = 0; p < size; p++) {
                double deviation = flows.deviation[p];
                stockD[p] = (logSpot - logLevel[p] + problem.drift() * flows.elapsed[p]) / deviation + deviation / 2;
                both[p] = sign * stockD[p];
                both[size + p] = sign * (stockD[p] - deviation);
            }
            kernels.normal(both, chances, density, 0, 2 * size);
            for (int p = 0; p < size; p++) {
                double perDeviation = 1 / flows.deviation[p];
                double stockChance = sign * chances[p];
                double cashChance = sign * chances[size + p] * flows.discount[p];
                double stockDensity = flows.stock[p] * density[p];
                double edge = (stockDensity - cashPerLevel[p] * density[p]) * perDeviation;
                double byVol = (stockDensity - edge * stockD[p]) * flows.deviation[p] * perVol;
                double byRate = edge * ((1 - problem.yieldRho()) * flows.elapsed[p] - levelRho[p]);
                sum.price += spot * flows.stock[p] * stockChance - cash * cashChance;
                sum.delta += flows.stock[p] * stockChance + edge;
                sum.gamma += (stockDensity - edge * stockD[p]) * perDeviation;
                sum.vega += spot * (byVol + flows.stockVega[p] * stockChance - edge * levelVega[p]);
                sum.rho += spot * (byRate + flows.stockRho[p] * stockChance)
                        - (problem.cashFlowRho() - cash * flows.elapsed[p]) * cashChance;
            }
            return distance < OUT_OF_REACH * flows.deviation[0] || Math.max(both[0], both[size]) > -OUT_OF_REACH;
        }
    }
}
