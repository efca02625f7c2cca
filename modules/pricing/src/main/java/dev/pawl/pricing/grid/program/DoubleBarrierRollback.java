package dev.pawl.pricing.grid.program;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.claim.DoubleKnockOut;
import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.engine.PriceProfile;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Rolls a {@link DoubleKnockOut} back to today, on a grid that ends on its barriers, or short of one that is out of reach. */
final class DoubleBarrierRollback implements PriceProfile {
    /** In standard deviations, with allowance for local vols that are higher than the quoted ones. */
    private static final double REACH = 7;

    private static final double SKEWED_REACH = 10;
    private static final int MAX_NODES = 2_000;

    /** Gregory's weights for the nodes next to an end, which keep a jump there from costing accuracy. */
    private static final double[] END_WEIGHTS = {299 / 240.0, 211 / 240.0, 739 / 720.0};

    private final DoubleKnockOut claim;
    private final LogGrid grid;
    private final boolean endsOnLower;
    private final boolean endsOnUpper;
    private double[] values;

    /** See {@link ProgramRollback} for {@code layout} and {@code fineness}. */
    DoubleBarrierRollback(DoubleKnockOut claim, Model layout, Model model, double fineness) {
        this.claim = claim;
        double expiry = layout.years(claim.expiry());
        double deviation = Math.max(Math.sqrt(layout.variance(expiry)), 1e-4);
        double spot = Math.max(claim.lower(), Math.min(layout.spot(), claim.upper()));
        double reach = (layout.dynamics().isLognormal() ? REACH : SKEWED_REACH) * deviation
                + deviation * deviation / 2
                + Math.abs(layout.growth(expiry));
        double paid =
                Math.log(Math.max(layout.forward(expiry) / (layout.spot() * Math.exp(layout.growth(expiry))), 1e-3));
        endsOnLower = Math.log(claim.lower() / spot) > 2 * paid - reach;
        endsOnUpper = Math.log(claim.upper() / spot) < reach;
        double low = endsOnLower ? Math.log(claim.lower()) : Math.log(spot) + 2 * paid - reach;
        double high = endsOnUpper ? Math.log(claim.upper()) : Math.log(spot) + reach;
        List<Model.Drop> drops = layout.dropsUpTo(expiry);
        double shortest = Math.min(
                deviation / 3,
                Math.sqrt(layout.variance(
                        drops.isEmpty() ? expiry : layout.drops().get(0).time())));
        int spans = (int) Math.min(Math.ceil(fineness * Math.max((high - low) / shortest, 16)), MAX_NODES);
        grid = new LogGrid(low, (high - low) / spans, spans + 1);
        values = atExpiry();
        rollBack(model, fineness);
    }

    private void rollBack(Model model, double fineness) {
        double expiry = model.years(claim.expiry());
        List<Model.Drop> drops = model.dropsUpTo(expiry);
        double[] keys = Stream.of(
                        DoubleStream.of(0, expiry),
                        Arrays.stream(model.knots(expiry)),
                        drops.stream().mapToDouble(Model.Drop::time))
                .flatMapToDouble(each -> each)
                .sorted()
                .distinct()
                .toArray();
        DiffusionStep step = new DiffusionStep(grid);
        Model frozen = model.frozenAt(model.now());
        for (int k = keys.length - 1, d = drops.size() - 1; k > 0; k--) {
            Cancellation.check();
            if (d >= 0 && drops.get(d).time() == keys[k]) {
                drop(drops.get(d--));
            }
            diffuse(
                    frozen,
                    keys[k - 1],
                    keys[k],
                    (int) Math.ceil(fineness * (1 + 8 * Math.sqrt((keys[k] - keys[k - 1]) / expiry))),
                    step);
        }
    }

    @Override
    public Point at(double spot) {
        return claim.isHitBy(spot) ? new Point(claim.atHit(), 0, 0) : grid.point(values, spot, 1);
    }

    @Override
    public boolean stopsAt(double spot) {
        return claim.isHitBy(spot);
    }

    private double[] atExpiry() {
        double[] payoff = new double[grid.size];
        Right right = claim.right();
        Arrays.setAll(payoff, i -> claim.atExpiry() + (right == Right.PUT ? claim.strike() - grid.levels[i] : 0));
        if (right != null) {
            double place = Math.log(claim.strike());
            // A strike on a barrier or beyond it leaves no kink inside.
            place = place <= grid.first
                    ? Double.NEGATIVE_INFINITY
                    : place >= grid.x(grid.size - 1) ? Double.POSITIVE_INFINITY : place;
            grid.addAbove(place, i -> grid.levels[i] - claim.strike(), payoff);
        }
        return withBarriers(payoff, endsOnLower);
    }

    /** A dividend takes the lowest spots through the lower barrier, and leaves a jump at the upper. */
    private void drop(Model.Drop drop) {
        double[] after = grid.at(
                        new double[][] {values},
                        Arrays.stream(grid.levels)
                                .map(level -> Math.log(drop.exPrice(level)))
                                .toArray())[0];
        if (endsOnLower) {
            Arrays.fill(values, claim.atHit());
            grid.addAbove(
                    Math.log((claim.lower() + drop.cash()) / (1 - drop.fraction())),
                    i -> after[i] - claim.atHit(),
                    values);
            values[0] = claim.atHit();
        }
        values = withBarriers(endsOnLower ? values : after, false);
    }

    private double[] withBarriers(double[] inside, boolean jumpsAtLower) {
        for (int k = 0; k <= END_WEIGHTS.length; k++) {
            double weight = k == 0 ? 0 : END_WEIGHTS[k - 1];
            int top = grid.size - 1 - k;
            inside[k] = jumpsAtLower ? claim.atHit() + weight * (inside[k] - claim.atHit()) : inside[k];
            inside[top] = endsOnUpper ? claim.atHit() + weight * (inside[top] - claim.atHit()) : inside[top];
        }
        return inside;
    }

    private void diffuse(Model model, double from, double to, int count, DiffusionStep step) {
        double[] variances = new double[grid.size];
        for (int i = count; i > 0; i--) {
            double start = from + (to - from) * (i - 1) / count;
            double end = from + (to - from) * i / count;
            model.dynamics().variances(model, start, end, grid.levels, 1, variances);
            step.set(variances, model.growth(end) - model.growth(start), model.accrued(end) - model.accrued(start));
            step.apply(new double[][] {values});
        }
    }
}
