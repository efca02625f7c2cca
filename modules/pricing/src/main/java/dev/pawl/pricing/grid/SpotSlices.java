package dev.pawl.pricing.grid;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.engine.ReusableSlice;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sums, scales and floors {@link SpotSlice}s. */
public final class SpotSlices {
    private SpotSlices() {}

    /** One unit of {@code first} and {@code quantity} units of {@code second}. */
    public static SpotSlice sum(SpotSlice first, double quantity, SpotSlice second) {
        return new SpotSlice() {
            @Override
            public PriceAndGreeks at(double spot) {
                return first.at(spot).plus(quantity, second.at(spot));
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

    /** The same, where {@code second} can be reused in nearby models, and {@code first} is cheap to solve again. */
    public static ReusableSlice sum(
            Function<Model, SpotSlice> first, Model model, double quantity, ReusableSlice second) {
        SpotSlice base = first.apply(model);
        return reusable(
                neverNegative(sum(base, quantity, second)),
                moved -> neverNegative(sum(first.apply(moved), quantity, second.in(moved))),
                (moved, spots) -> {
                    SpotSlice other = first.apply(moved);
                    double[] changes = second.priceChanges(moved, spots);
                    Arrays.setAll(changes, i -> other.price(spots[i]) - base.price(spots[i]) + quantity * changes[i]);
                    return changes;
                });
    }

    /** The futures-style price of a claim that pays at {@code expiry}. */
    public static SpotSlice undiscounted(SpotSlice slice, Model model, double expiry) {
        double growth = 1 / model.discount(expiry);
        return new SpotSlice() {
            @Override
            public PriceAndGreeks at(double spot) {
                PriceAndGreeks m = slice.at(spot);
                return new PriceAndGreeks(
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

    /** As {@link #neverNegative(SpotSlice)}. */
    public static ReusableSlice neverNegative(ReusableSlice slice) {
        return reusable(neverNegative((SpotSlice) slice), moved -> neverNegative(slice.in(moved)), slice::priceChanges);
    }

    /** Makes a {@link ReusableSlice} of a slice and the functions that reprice it in a nearby model. */
    public static ReusableSlice reusable(
            SpotSlice slice, Function<Model, SpotSlice> revalue, BiFunction<Model, double[], double[]> priceChanges) {
        return new ReusableSlice() {
            @Override
            public PriceAndGreeks at(double spot) {
                return slice.at(spot);
            }

            @Override
            public double price(double spot) {
                return slice.price(spot);
            }

            @Override
            public double error(double spot) {
                return slice.error(spot);
            }

            @Override
            public @Nullable Boundary boundary() {
                return slice.boundary();
            }

            @Override
            public SpotSlice in(Model moved) {
                return revalue.apply(moved);
            }

            @Override
            public double[] priceChanges(Model moved, double... spots) {
                return priceChanges.apply(moved, spots);
            }
        };
    }

    /** Lifts to zero a price that rounding or extrapolation has left just below it. */
    public static SpotSlice neverNegative(SpotSlice slice) {
        return new SpotSlice() {
            @Override
            public PriceAndGreeks at(double spot) {
                PriceAndGreeks m = slice.at(spot);
                return m.price() >= 0 ? m : new PriceAndGreeks(0, m.delta(), m.gamma(), m.vega(), m.theta(), m.rho());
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
