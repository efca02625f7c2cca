package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Cliquet;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import dev.pawl.pricing.simd.KernelSelector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.util.FastMath;

/**
 * Forward starts and cliquets under a stochastic vol. Just after a reset the value depends on the spot and the variance alone, and is smooth in the spot. So each period is solved from a few starting spots, each on nodes that crowd around it, and the period before interpolates between them.
 *
 * @param parts contracts on the same dates, whose values add up to the claim's
 * @param periods one ending on each date
 */
record AdiResetLayout(Function<Model, List<Part>> parts, AdiMesh mesh, List<Period> periods) implements AdiLayout {
    /** How far the starting spots reach, in standard deviations. Skew takes the spot further down than up. */
    private static final double BELOW = 5;

    private static final double ABOVE = 2.75;

    /** In each period, at a fineness of one. */
    private static final int STEPS = 3;

    record Part(double units, StateContract contract) {}

    /** Its start has about this {@code forward} and this {@code spread} in the log of the spot, and its return this {@code deviation}. */
    record Period(double forward, double spread, double deviation) {}

    static AdiResetLayout of(ForwardStartOption option, Model model) {
        return of(each -> List.of(new Part(1, StateContract.forwardStart(option, each))), model);
    }

    static AdiResetLayout of(CliquetPeriods cliquet, Model model) {
        CliquetPeriods.Started started = cliquet.started();
        double basket = started == null || cliquet.style() == Cliquet.Style.ADDITIVE ? 1 : started.basket();
        double grown = started == null ? 1 : started.latest() / started.first();
        return of(
                each -> cliquet.style() == Cliquet.Style.DEFERRED
                        ? List.of(
                                new Part(basket, StateContract.cliquet(cliquet, each)),
                                new Part(-grown, StateContract.growth(cliquet, each)))
                        : List.of(new Part(basket, StateContract.cliquet(cliquet, each))),
                model);
    }

    private static AdiResetLayout of(Function<Model, List<Part>> parts, Model model) {
        List<Double> dates = parts.apply(model).get(0).contract.dates();
        double horizon = dates.get(dates.size() - 1);
        double whole = Math.max(Math.sqrt(model.variance(horizon)), 1e-4);
        double[] times = AdiMesh.times(dates, model);
        List<Period> periods = new ArrayList<>();
        List<Integer> steps = new ArrayList<>();
        double start = 0;
        for (double end : dates) {
            // The first period's nodes must also hold the spots of the Greeks' bumps and of a live cell.
            periods.add(new Period(
                    Math.max(model.forward(start), model.spot() / 10),
                    Math.max(Math.sqrt(model.variance(start)), whole / 8),
                    Math.max(Math.sqrt(model.variance(start, end)), whole / (periods.isEmpty() ? 12 : 64))));
            for (int span = steps.size() + 1; span < times.length && times[span] <= end; span++) {
                steps.add((int) Math.max(Math.round(STEPS * (times[span] - times[span - 1]) / (end - start)), 1));
            }
            start = end;
        }
        return new AdiResetLayout(
                parts, AdiMesh.of(List.of(horizon), List.of(), model).withSteps(steps), periods);
    }

    @Override
    public GridSolution solve(Model model, int fineness) {
        List<Part> each = parts.apply(model);
        List<Double> dates = each.get(0).contract.dates();
        double[] times = AdiMesh.times(dates, model);
        // By part, starting spot and variance: the value just after a date, over the spot's power.
        double[][][] held = new double[each.size()][0][];
        double[] later = {};
        for (int date = dates.size() - 1; ; date--) {
            double end = dates.get(date);
            double start = date == 0 ? 0 : dates.get(date - 1);
            Period period = periods.get(date);
            double[] starts = date == 0 ? new double[] {period.forward} : starts(period, fineness);
            double[][][] before = new double[each.size()][starts.length][];
            for (int k = 0; k < starts.length; k++) {
                double price = StochasticVolatility.frame(model, start).price(starts[k]);
                AdiLayers grid =
                        new AdiLayers(model, times[times.length - 1], mesh.only(price, period.deviation), fineness);
                double[] spots = grid.spots(end);
                double[][][] layers = new double[each.size()][spots.length][grid.columns];
                for (int p = 0; p < layers.length; p++) {
                    StateContract contract = each.get(p).contract;
                    pay(
                            contract,
                            date,
                            model.discount(end),
                            spots,
                            date == 0 ? contract.initial() : starts[k],
                            later,
                            held[p],
                            layers[p]);
                }
                for (int span = Arrays.binarySearch(times, end); times[span] > start; span--) {
                    grid.stepBack(
                            layers,
                            times[span],
                            times[span - 1],
                            mesh.steps().get(span - 1) * fineness,
                            times[span] == end);
                }
                if (date == 0) {
                    return grid.today(sum(each, layers));
                }
                CubicWeights byPrice = new CubicWeights(grid.prices);
                for (int p = 0; p < layers.length; p++) {
                    before[p][k] =
                            byPrice.read(layers[p], price, each.get(p).contract.degree() == 0 ? 1 : 1 / starts[k]);
                }
            }
            held = before;
            later = starts;
        }
    }

    @Override
    public double work(int fineness) {
        return mesh.work(fineness) * count(fineness);
    }

    @Override
    public boolean suits(Model model) {
        return AdiMesh.times(parts.apply(model).get(0).contract.dates(), model).length
                == mesh.steps().size() + 1;
    }

    private static int count(int fineness) {
        return 3 + 2 * fineness;
    }

    private static double[] starts(Period period, int fineness) {
        double low = -FastMath.asinh(BELOW);
        double spacing = (FastMath.asinh(ABOVE) - low) / (count(fineness) - 1);
        double[] starts = new double[count(fineness)];
        Arrays.setAll(
                starts, k -> period.forward * Math.exp(Math.min(period.spread, 1) * Math.sinh(low + k * spacing)));
        return starts;
    }

    /** Fills {@code out} with the value just before a date. {@code held} is known at the spots {@code known}, unless the date is the last. */
    private static void pay(
            StateContract contract,
            int date,
            double discount,
            double[] spots,
            double state,
            double[] known,
            double[][] held,
            double[][] out) {
        CubicWeights bySpot = new CubicWeights(known);
        for (int i = 0; i < spots.length; i++) {
            double paid = discount
                    * LayeredRollback.overCell(spots, i, spot -> contract.rule().paid(date, spot, state));
            double factor =
                    LayeredRollback.overCell(spots, i, spot -> contract.rule().factor(date, spot, state));
            if (known.length == 0) {
                Arrays.fill(out[i], paid + factor * discount * contract.terminal());
            } else {
                double inRange = Math.max(known[0], Math.min(spots[i], known[known.length - 1]));
                double[] kept = bySpot.read(held, inRange, factor * (contract.degree() == 0 ? 1 : spots[i]));
                Arrays.setAll(out[i], j -> paid + kept[j]);
            }
        }
    }

    private static double[][] sum(List<Part> parts, double[][][] layers) {
        double[][] sum = new double[layers[0].length][layers[0][0].length];
        for (int p = 0; p < layers.length; p++) {
            for (int i = 0; i < sum.length; i++) {
                KernelSelector.scalar().axpy(parts.get(p).units, layers[p][i], 0, sum[i], 0, sum[i].length);
            }
        }
        return sum;
    }
}
