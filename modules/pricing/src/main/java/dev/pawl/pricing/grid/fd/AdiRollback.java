package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.grid.fd.GridContract.Amount;
import dev.pawl.pricing.grid.fd.GridContract.Decision;
import dev.pawl.pricing.grid.fd.GridContract.MonitoredLevel;
import dev.pawl.pricing.grid.fd.GridContract.Stopping;
import dev.pawl.pricing.heston.AdiScheme;
import dev.pawl.pricing.heston.DriftlessFrame;
import dev.pawl.pricing.heston.TwoFactorDiffusion;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Backward induction of a contract's values over the spot and its stochastic variance, on one {@link AdiMesh}.
 */
final class AdiRollback {

    private final GridContract contract;
    private final Model model;
    private final TwoFactorDiffusion diffusion;
    private final AdiMesh mesh;
    private final AdiScheme scheme;
    private final double[] prices;
    private final double[] spots;
    private final int last;
    private final int columns;
    private final double[][] values;
    private final double[][] rewards;
    /** The rate at which stopping adds value, and then that times the step. */
    private final double[][] source;

    private final double[] variances;
    private final double[] drifts;
    /** The contract's companion, or a shout's options. They take the same steps. */
    private final List<AdiRollback> others = new ArrayList<>();

    private int decided;
    private double lastLength = 1;
    private Boundary lastTaken = Boundary.NEVER;

    private AdiRollback(GridContract contract, Model model, TwoFactorDiffusion diffusion, AdiMesh mesh, int fineness) {
        this.contract = contract;
        this.model = model;
        this.diffusion = diffusion;
        this.mesh = mesh;
        prices = mesh.prices(fineness);
        double[] ratios = mesh.variances().nodes(AdiMesh.VARIANCE_INTERVALS * fineness);
        scheme = new AdiScheme(diffusion.heston(), prices, ratios);
        last = prices.length - 1;
        columns = ratios.length;
        spots = new double[prices.length];
        variances = new double[prices.length];
        drifts = new double[prices.length];
        values = new double[prices.length][columns];
        source = new double[prices.length][columns];
        rewards = new double[contract.anyTime() == null ? 0 : prices.length][columns];
        for (double[] row : values) {
            Arrays.fill(row, contract.terminal());
        }
        if (contract.companion() != null) {
            others.add(new AdiRollback(contract.companion(), model, diffusion, mesh, fineness));
        }
    }

    /** Today's values by spot, at today's variance. */
    static GridSolution solve(
            GridContract contract, Model model, TwoFactorDiffusion diffusion, AdiMesh mesh, int fineness) {
        AdiRollback rollback = new AdiRollback(contract, model, diffusion, mesh, fineness);
        Stopping anyTime = contract.anyTime();
        if (anyTime != null && anyTime.kind() == Stopping.Style.SHOUT) {
            double horizon = contract.horizon();
            for (double strike : mesh.shouts().strikes()) {
                GridContract option = GridContracts.vanilla(anyTime.right(), strike, horizon, 0, model);
                AdiMesh own = mesh.around(rollback.frame(horizon).price(strike));
                rollback.others.add(new AdiRollback(option, model, diffusion, own, fineness));
            }
        }
        double[] dates = AdiMesh.dates(contract, model);
        for (int d = dates.length - 1; d > 0; d--) {
            boolean isRough = rollback.decide(dates[d]) || d == dates.length - 1;
            for (Model.Drop drop : model.dropsUpTo(dates[d])) {
                isRough |= drop.time() == dates[d] && rollback.drop(drop);
            }
            rollback.stepBack(dates[d], dates[d - 1], mesh.steps().get(d - 1) * fineness, isRough);
        }
        return rollback.solution();
    }

    private void stepBack(double late, double early, int count, boolean isRough) {
        double[] ends = AdiMesh.stepEnds(late, early, count, isRough, diffusion);
        for (int k = 1; k <= count; k++) {
            step(ends[k - 1], ends[k], isRough && k == 1);
        }
    }

    /** Returns whether there was any decision. */
    private boolean decide(double date) {
        boolean isAny = false;
        for (AdiRollback other : others) {
            isAny |= other.decide(date);
        }
        frame(date).spots(prices, spots);
        List<Decision> decisions = contract.decisions();
        for (; decided < decisions.size() && decisions.get(decided).time() == date; decided++) {
            Decision decision = decisions.get(decided);
            for (int j = 0; j < columns; j++) {
                double[] next = sample(decision.otherwise(), j);
                Boundary taken =
                        KinkSmoother.join(spots, 0, next, sample(decision.taken(), j), sample(decision.trigger(), j));
                lastTaken = j == columns / 2 ? taken : lastTaken;
                setColumn(j, next);
            }
            isAny = true;
        }
        return isAny;
    }

    /** Goes to just before a dividend, and returns whether that leaves a kink or a jump. */
    private boolean drop(Model.Drop drop) {
        MonitoredLevel monitored = contract.monitored();
        if (monitored != null && !mesh.barriers().isEmpty()) {
            double[][] before = new double[prices.length][columns];
            for (int i = 0; i <= last; i++) {
                double exPrice = drop.exPrice(spots[i]);
                if (mesh.barriers().contains(Direction.DOWN) && exPrice <= prices[0]) {
                    Arrays.fill(before[i], monitored.paid(model, drop.time(), contract.horizon()));
                } else {
                    interpolate(exPrice, before[i]);
                }
            }
            System.arraycopy(before, 0, values, 0, before.length);
            return true;
        }
        Stopping anyTime = contract.anyTime();
        if (anyTime == null || anyTime.right() == Right.PUT) {
            return false;
        }
        fillRewards(anyTime, Math.nextDown(drop.time()), 1);
        double[] gain = new double[prices.length];
        for (int j = 0; j < columns; j++) {
            double[] held = column(values, j);
            double[] reward = column(rewards, j);
            Arrays.setAll(gain, i -> reward[i] - held[i]);
            KinkSmoother.join(spots, 0, held, reward, gain);
            setColumn(j, held);
        }
        return true;
    }

    private void step(double late, double early, boolean isDamped) {
        Cancellation.check();
        others.forEach(other -> other.step(late, early, isDamped));
        DriftlessFrame frame = frame((early + late) / 2);
        frame.spots(prices, spots);
        diffusion.variances(early, late, spots, variances);
        frame.toPriceVariances(spots, variances);
        double discount = Math.exp(model.accrued(early) - model.accrued(late));
        MonitoredLevel monitored = contract.monitored();
        if (monitored != null && !mesh.barriers().isEmpty()) {
            double growth = model.growth(late) - model.growth(early);
            Arrays.setAll(drifts, i -> growth * prices[i]);
            double paid = monitored.paid(model, late, contract.horizon());
            for (Direction barrier : mesh.barriers()) {
                int end = barrier == Direction.UP ? last : 0;
                drifts[end] = 0;
                Arrays.fill(values[end], paid);
                Arrays.fill(source[end], monitored.paid(model, early, contract.horizon()) / discount - paid);
            }
        }
        Stopping anyTime = contract.anyTime();
        if (anyTime != null) {
            scale(source, (late - early) / lastLength);
            lastLength = late - early;
            fillRewards(anyTime, early, 1 / discount);
        }
        scheme.prepare(early, late, variances, drifts);
        scheme.step(values, source, anyTime == null ? null : rewards, isDamped);
        scale(values, discount);
    }

    /** A shout gives the intrinsic value at expiry, and a new option at the money. */
    private void fillRewards(Stopping stopping, double time, double units) {
        frame(time).spots(prices, spots);
        boolean shouts = stopping.kind() == Stopping.Style.SHOUT;
        double discount = shouts ? Math.exp(model.accrued(time) - model.accrued(contract.horizon())) : 1;
        for (int i = 0; i <= last; i++) {
            Arrays.fill(rewards[i], units * discount * stopping.right().sign() * (spots[i] - contract.strike()));
        }
        double[] atTheMoney = new double[columns];
        for (int k = 0; shouts && k < others.size(); k++) {
            AdiRollback option = others.get(k);
            option.interpolate(frame(time).price(option.contract.strike()), atTheMoney);
            for (int i = 0; i <= last; i++) {
                double weight = units * mesh.shouts().weight(k, spots[i]);
                for (int j = 0; j < columns; j++) {
                    rewards[i][j] += weight * atTheMoney[j];
                }
            }
        }
    }

    /** The values at one price, by a cubic; below the nodes, along the line through the first two. */
    private void interpolate(double price, double[] out) {
        int found = Arrays.binarySearch(prices, price);
        int width = price < prices[0] ? 2 : 4;
        int start = Math.max(0, Math.min((found >= 0 ? found : -found - 1) - 2, prices.length - width));
        Arrays.fill(out, 0);
        for (int i = start; i < start + width; i++) {
            double weight = 1;
            for (int other = start; other < start + width; other++) {
                weight *= other == i ? 1 : (price - prices[other]) / (prices[i] - prices[other]);
            }
            for (int j = 0; j < columns; j++) {
                out[j] += weight * values[i][j];
            }
        }
    }

    private GridSolution solution() {
        int today = columns / 2;
        GridSolution.Curve held = new GridSolution.Curve(0, prices, column(values, today));
        if (contract.anyTime() == null) {
            return GridSolution.held(held, 0, contract.stopping() == null ? null : lastTaken);
        }
        fillRewards(contract.anyTime(), 0, 1);
        boolean[] stops = new boolean[prices.length];
        int sign = contract.anyTime().right().sign();
        for (int i = 0; i <= last; i++) {
            stops[i] = source[i][today] > 0 && sign * (prices[i] - contract.strike()) > 0;
        }
        GridSolution.Curve reward = new GridSolution.Curve(0, prices, column(rewards, today));
        return GridSolution.stoppable(held, 0, reward, reward, stops);
    }

    private DriftlessFrame frame(double time) {
        return mesh.barriers().isEmpty() ? StochasticVolatility.frame(model, time) : DriftlessFrame.IDENTITY;
    }

    private double[] sample(Amount amount, int column) {
        double[][] companion = contract.companion() == null ? values : others.get(0).values;
        double[] samples = new double[prices.length];
        Arrays.setAll(samples, i -> amount.of(spots[i], values[i][column], companion[i][column]));
        return samples;
    }

    private void setColumn(int column, double[] next) {
        for (int i = 0; i <= last; i++) {
            values[i][column] = next[i];
        }
    }

    private static double[] column(double[][] table, int column) {
        double[] taken = new double[table.length];
        Arrays.setAll(taken, i -> table[i][column]);
        return taken;
    }

    private static void scale(double[][] table, double factor) {
        for (double[] row : table) {
            for (int j = 0; j < row.length; j++) {
                row[j] *= factor;
            }
        }
    }
}
