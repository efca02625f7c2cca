package dev.pawl.pricing.grid.program;

import dev.pawl.pricing.grid.program.ProgramStates.Transition;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;
import java.util.List;

/** Works out the states' values just before a date from those just after it. All are discounted to today. */
final class DateValues {
    private final Model model;
    private final double discount;
    private final double scale;
    private final LogGrid grid;
    private final StateValues after;

    /** {@code time} is the date's, in years, and {@code scale} is the spot at x = 0 then. */
    DateValues(Model model, double time, double scale, LogGrid grid, StateValues after) {
        this.model = model;
        discount = model.discount(time);
        this.scale = scale;
        this.grid = grid;
        this.after = after;
    }

    /** The value of the state that has these transitions. */
    double[] value(List<Transition> pieces) {
        double[] values = new double[0];
        double[] below = values;
        for (Transition piece : pieces) {
            double[] own = paid(piece.outcome().payments());
            if (piece.next() >= 0) {
                after.addTo(piece.next(), own);
            }
            if (piece.outcome().sign() != 0) {
                own = decided(piece.outcome().sign(), own, paid(piece.outcome().redeemed()));
            }
            if (values.length == 0) {
                values = own.clone();
            } else {
                addDifference(Math.log(piece.from() / scale), own, below, values);
            }
            below = own;
        }
        return values;
    }

    /** The better of two values for a party. Where they cross, the kink is placed between the nodes. */
    private double[] decided(int sign, double[] held, double[] redeemed) {
        double[] gain = new double[held.length];
        Arrays.setAll(gain, i -> sign * (redeemed[i] - held[i]) - 1e-12 * Math.abs(held[i]));
        double[] values = (gain[0] > 0 ? redeemed : held).clone();
        for (int i = 1; i < gain.length; i++) {
            if ((gain[i] > 0) != (gain[i - 1] > 0)) {
                addDifference(
                        grid.x(i) - grid.spacing * gain[i] / (gain[i] - gain[i - 1]),
                        gain[i] > 0 ? redeemed : held,
                        gain[i] > 0 ? held : redeemed,
                        values);
            }
        }
        return values;
    }

    private void addDifference(double place, double[] above, double[] below, double[] values) {
        grid.addAbove(place, i -> above[i] - below[i], values);
    }

    private double[] paid(List<StepAnalysis.Payment> payments) {
        StepAnalysis.Linear sum = StepAnalysis.Linear.of(0);
        for (StepAnalysis.Payment payment : payments) {
            sum = sum.plus(
                    payment.date() == null ? discount : model.discount(model.years(payment.date())), payment.amount());
        }
        double constant = sum.constant();
        double slope = sum.slope() * scale;
        double[] values = new double[grid.size];
        for (int i = 0; i < values.length; i++) {
            values[i] = constant + slope * grid.levels[i];
        }
        return values;
    }
}
