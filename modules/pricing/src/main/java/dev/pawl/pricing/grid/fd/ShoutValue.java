package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.math.Black;
import dev.pawl.pricing.model.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;

/**
 * The value of shouting, on a {@link SpotMesh}: the intrinsic value, paid at expiry, and an option struck at the spot.
 * That option is a multiple of the spot, by Black's formula, until a cash dividend lies ahead. From then on, and always under local vol, the
 * multiple is interpolated between separate grids, one for each of a range of strikes.
 */
final class ShoutValue implements StoppingValue {
    /**
     * Between strikes, in log, on the coarsest grid. It shrinks with the level, so the error estimate sees its effect.
     */
    private static final double SPACING = 0.4;

    /** Under local vol, how far the strikes reach past the spot, in widths of the mesh. */
    private static final double LOCAL_REACH = 6;

    private static final int WIDTH = 6;
    private static final int MAX_STRIKES = 40;

    /**
     * A cash dividend of this share of the spot puts a kink in the multiple, at its own level, that the spot may reach.
     */
    private static final double LARGE = 0.15;

    /** In log. Within this distance of that level the strikes are at their closest. */
    private static final double CLOSEST = 0.03;

    private final int sign;
    private final double strike;
    private final double lowest;
    private final double spacing;

    /** The log of the level that the strikes crowd around; not a number if they are even in the log. */
    private final double kink;

    private final double[] strikes;
    private final List<Rollback> options = new ArrayList<>();
    private double[] logShares = {};
    private double discount = 1;
    private double growth = 1;
    private double variance;
    private boolean usesGrids;

    ShoutValue(Right right, GridContract contract, Model model, SpotMesh mesh, GridSettings settings, int level) {
        sign = right.sign();
        strike = contract.strike();
        double expiry = contract.horizon();
        double drift = Math.abs(Math.log(SpotMesh.forwardGrowth(model, expiry)));
        // Shouts are in the money; the margin keeps the reward smooth across the strike.
        double margin = 0.05 + Math.sqrt(model.variance(expiry)) / 4;
        double low = sign > 0 ? Math.log(Math.max(strike, mesh.low())) - margin : Math.log(mesh.low()) - drift;
        double high = sign > 0 ? Math.log(mesh.high()) + drift : Math.log(strike) + margin;
        usesGrids = !model.dynamics().isLognormal();
        // A local vol makes the multiple vary within a standard deviation, which the mesh's width is half of.
        double near = Math.log(sign > 0 ? Math.max(strike, mesh.centre()) : Math.min(strike, mesh.centre()))
                + sign * LOCAL_REACH * mesh.width();
        low = usesGrids && sign < 0 ? near : usesGrids ? Math.log(strike) - mesh.width() : low;
        high = usesGrids && sign > 0 ? near : usesGrids ? Math.log(strike) + mesh.width() : high;
        double largest = model.dropsUpTo(expiry).stream()
                .mapToDouble(Model.Drop::cash)
                .max()
                .orElse(0);
        kink = largest > LARGE * model.spot() ? Math.log(largest) : Double.NaN;
        lowest = stretched(low);
        double span = stretched(high) - lowest;
        int count = Math.min(
                WIDTH + (int) (span / (usesGrids ? 2 * mesh.width() : SPACING) * (0.7 + 0.15 * level)), MAX_STRIKES);
        spacing = span / (count - 1);
        strikes = new double[usesGrids || model.hasCashDividends(expiry) ? count : 0];
        GridSettings halved =
                new GridSettings(settings.scheme(), settings.solver(), 0, 2 * settings.coarsestNodes(), false);
        for (int k = 0; k < strikes.length; k++) {
            double place = lowest + k * spacing;
            strikes[k] = Math.exp(Double.isNaN(kink) ? place : kink + CLOSEST * Math.sinh(place));
            Model struck = model.withSpot(strikes[k]);
            GridContract option = GridContracts.vanilla(right, strikes[k], expiry, 0, struck);
            options.add(
                    usesGrids
                            ? new Rollback(option, model, mesh, settings, level)
                            : new Rollback(option, struck, SpotMesh.of(option, struck, halved), halved, level));
            options.get(k).decide(expiry);
        }
    }

    @Override
    public void step(TimeStepper.Step step) {
        discount *= step.discount();
        growth *= step.growth();
        variance += step.variance();
        options.forEach(option -> option.step(step));
    }

    @Override
    public void drop(Model.Drop drop) {
        growth *= 1 - drop.fraction();
        usesGrids |= drop.cash() > 0;
        options.forEach(option -> option.drop(drop));
    }

    @Override
    public void fill(double[] spots, double[] rewards) {
        if (usesGrids) {
            interpolateMultiples(spots, rewards);
        } else {
            Arrays.fill(rewards, discount * Black.price(sign, growth, 1, Math.sqrt(variance)));
        }
        for (int i = 0; i < spots.length; i++) {
            rewards[i] = discount * sign * (spots[i] - strike) + rewards[i] * spots[i];
        }
    }

    /** Newton's forward formula through the nearest strikes; nil out of the money, where nobody shouts. */
    private void interpolateMultiples(double[] spots, double[] multiples) {
        double top = spots[spots.length - 1];
        if (logShares.length == 0) {
            logShares = Arrays.stream(spots).map(spot -> Math.log(spot / top)).toArray();
        }
        int last = strikes.length - 1;
        double[][] differences = new double[WIDTH][strikes.length];
        Arrays.setAll(differences[0], k -> options.get(k).valueAt(strikes[k]) / strikes[k]);
        for (int order = 1; order < WIDTH; order++) {
            for (int k = 0; k + order <= last; k++) {
                differences[order][k] = (differences[order - 1][k + 1] - differences[order - 1][k]) / order;
            }
        }
        double offset = Math.log(top);
        for (int i = 0; i < spots.length; i++) {
            double place = (stretched(logShares[i] + offset) - lowest) / spacing;
            double x = Math.max(0, Math.min(place, last));
            int start = Math.max(0, Math.min((int) x + 1 - WIDTH / 2, last + 1 - WIDTH));
            double multiple = 0;
            for (int order = WIDTH - 1; order >= 0; order--) {
                multiple = multiple * (x - start - order) + differences[order][start];
            }
            multiples[i] = sign * (place - x) < 0 ? 0 : multiple;
        }
    }

    /** The scale on which the strikes are even. */
    private double stretched(double logStrike) {
        return Double.isNaN(kink) ? logStrike : FastMath.asinh((logStrike - kink) / CLOSEST);
    }
}
