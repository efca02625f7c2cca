package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.math.Black;
import dev.pawl.pricing.model.Model;
import java.util.ArrayList;
import java.util.List;

/**
 * What a shout is worth: the intrinsic value at expiry, and an option struck at the spot. That option is a multiple of
 * the spot, by Black's formula, until a cash dividend lies ahead. From then on it is read from grids of its own, one
 * for each of a few Chebyshev strikes.
 */
final class ShoutReward implements Reward {
    private final Right right;
    private final double strike;
    private final double middle;
    private final double radius;
    private final double[] strikes;
    private final List<Rollback> options = new ArrayList<>();
    private double discount = 1;
    private double growth = 1;
    private double variance;
    private boolean cashAhead;

    ShoutReward(Right right, Contract contract, Model model, Mesh mesh, Method method, int level) {
        this.right = right;
        strike = contract.strike();
        double expiry = contract.horizon();
        double drift = Math.abs(Math.log(Mesh.frame(model, expiry)));
        // Shouts are in the money; the margin keeps the reward smooth across the strike.
        double margin = Math.exp(0.05 + Math.sqrt(model.variance(expiry)) / 4);
        double low = Math.log(right == Right.CALL ? strike / margin : mesh.low() * Math.exp(-drift));
        double high = Math.log(right == Right.CALL ? mesh.high() * Math.exp(drift) : strike * margin);
        middle = (low + high) / 2;
        radius = (high - low) / 2;
        strikes = new double[model.hasCashDividends(expiry) ? Math.min(4 + level + (int) (4 * radius), 24) : 0];
        Method halved = new Method(method.scheme(), method.solver(), 0, 2 * method.coarsestNodes(), false);
        for (int k = 0; k < strikes.length; k++) {
            strikes[k] = Math.exp(middle + radius * Math.cos(angle(k)));
            Model struck = model.withSpot(strikes[k]);
            Contract option = Contracts.vanilla(right, strikes[k], expiry, 0, struck);
            options.add(new Rollback(option, struck, Mesh.of(option, struck, halved), halved, level));
            options.get(k).decide(expiry);
        }
    }

    @Override
    public void step(Timeline.Step step) {
        discount *= step.discount();
        growth *= step.growth();
        variance += step.variance();
        options.forEach(option -> option.step(step));
    }

    @Override
    public void drop(Model.Drop drop) {
        growth *= 1 - drop.fraction();
        cashAhead |= drop.cash() > 0;
        options.forEach(option -> option.drop(drop));
    }

    @Override
    public void fill(double[] spots, double[] rewards) {
        int sign = right.sign();
        double multiple = discount * Black.price(sign, growth, 1, Math.sqrt(variance));
        double[] series = cashAhead ? series() : new double[0];
        for (int i = 0; i < spots.length; i++) {
            if (cashAhead) {
                double x = (Math.log(spots[i]) - middle) / radius;
                multiple = sign * x < -1 ? 0 : sum(series, Math.max(-1, Math.min(x, 1)));
            }
            rewards[i] = discount * sign * (spots[i] - strike) + multiple * spots[i];
        }
    }

    /** The Chebyshev coefficients of the option's value over its strike. */
    private double[] series() {
        double[] series = new double[strikes.length];
        for (int k = 0; k < strikes.length; k++) {
            double share = 2 * options.get(k).valueAt(strikes[k]) / (strikes[k] * strikes.length);
            double x = Math.cos(angle(k));
            double term = 1;
            double previous = x;
            for (int n = 0; n < series.length; n++) {
                series[n] += share * term;
                double next = 2 * x * term - previous;
                previous = term;
                term = next;
            }
        }
        return series;
    }

    private static double sum(double[] series, double x) {
        double next = 0;
        double afterNext = 0;
        for (int n = series.length - 1; n > 0; n--) {
            double current = series[n] + 2 * x * next - afterNext;
            afterNext = next;
            next = current;
        }
        return series[0] / 2 + x * next - afterNext;
    }

    private double angle(int k) {
        return Math.PI * (k + 0.5) / strikes.length;
    }
}
