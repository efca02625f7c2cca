package dev.pawl.pricing.grid;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.engine.Measures;
import dev.pawl.pricing.engine.Slice;
import dev.pawl.pricing.model.Model;
import org.jspecify.annotations.Nullable;

/** Slices made of other slices. */
public final class Slices {
    private Slices() {}

    /** One unit of {@code first} and {@code quantity} units of {@code second}. */
    public static Slice sum(Slice first, double quantity, Slice second) {
        return new Slice() {
            @Override
            public Measures at(double spot) {
                Measures a = first.at(spot);
                Measures b = second.at(spot);
                return new Measures(
                        a.price() + quantity * b.price(),
                        a.delta() + quantity * b.delta(),
                        a.gamma() + quantity * b.gamma(),
                        a.vega() + quantity * b.vega(),
                        a.theta() + quantity * b.theta(),
                        a.rho() + quantity * b.rho());
            }

            @Override
            public double price(double spot) {
                return first.price(spot) + quantity * second.price(spot);
            }

            @Override
            public double error(double spot) {
                return first.error(spot) + Math.abs(quantity) * second.error(spot);
            }
        };
    }

    /** The futures-style price of a claim that pays at {@code expiry}. */
    public static Slice undiscounted(Slice slice, Model model, double expiry) {
        double growth = 1 / model.discount(expiry);
        return new Slice() {
            @Override
            public Measures at(double spot) {
                Measures m = slice.at(spot);
                return new Measures(
                        growth * m.price(),
                        growth * m.delta(),
                        growth * m.gamma(),
                        growth * m.vega(),
                        growth * (m.theta() - model.shortRate() * m.price()),
                        growth * (m.rho() + expiry * m.price()));
            }

            @Override
            public double price(double spot) {
                return growth * slice.price(spot);
            }

            @Override
            public double error(double spot) {
                return growth * slice.error(spot);
            }
        };
    }

    /** Lifts to zero a price that rounding or extrapolation has left just below it. */
    public static Slice neverNegative(Slice slice) {
        return new Slice() {
            @Override
            public Measures at(double spot) {
                Measures m = slice.at(spot);
                return m.price() >= 0 ? m : new Measures(0, m.delta(), m.gamma(), m.vega(), m.theta(), m.rho());
            }

            @Override
            public double price(double spot) {
                return Math.max(slice.price(spot), 0);
            }

            @Override
            public double error(double spot) {
                return slice.error(spot);
            }

            @Override
            public @Nullable Boundary boundary() {
                return slice.boundary();
            }
        };
    }
}
