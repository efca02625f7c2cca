package dev.pawl.pricing.grid.program;

import dev.pawl.pricing.simd.KernelSelector;
import dev.pawl.pricing.simd.Kernels;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Each state's value on a grid, as sums of a few functions. A note's value is linear in the coupons that it owes, so two
 * functions give all such states, and only those two need be rolled back.
 *
 * @param weights by state and function; absent if the functions are the states' own values
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record StateValues(double[][] basis, double @Nullable [][] weights) {
    /** With more than this, finding them would cost more than it saves. */
    private static final int MAX_FUNCTIONS = 4;

    /** What may be left out of a state's values, as a share of their length. */
    private static final double ROUNDING = 1e-13;

    /** By Gram-Schmidt. {@code values} are by state and node. */
    static StateValues of(double[][] values) {
        StateValues plain = new StateValues(values, null);
        if (values.length <= 2) {
            return plain;
        }
        int size = values[0].length;
        Kernels kernels = KernelSelector.forWork(size);
        List<double[]> basis = new ArrayList<>();
        double[] squares = new double[MAX_FUNCTIONS];
        double[][] weights = new double[values.length][MAX_FUNCTIONS];
        for (int state = 0; state < values.length; state++) {
            double[] left = values[state].clone();
            double whole = kernels.dot(left, 0, left, 0, size);
            for (int f = 0; f < basis.size(); f++) {
                weights[state][f] = kernels.dot(left, 0, basis.get(f), 0, size) / squares[f];
                kernels.axpy(-weights[state][f], basis.get(f), 0, left, 0, size);
            }
            double square = kernels.dot(left, 0, left, 0, size);
            boolean isNew = square > ROUNDING * ROUNDING * whole;
            if (!Double.isFinite(whole) || (isNew && basis.size() == MAX_FUNCTIONS)) {
                return plain;
            } else if (isNew) {
                weights[state][basis.size()] = 1;
                squares[basis.size()] = square;
                basis.add(left);
            }
        }
        return basis.isEmpty() ? plain : new StateValues(basis.toArray(double[][]::new), weights);
    }

    /** The same sums of other functions, which must be what one linear map makes of these. */
    StateValues with(double[][] mapped) {
        return new StateValues(mapped, weights);
    }

    /** Adds one state's values to {@code sums}. */
    void addTo(int state, double[] sums) {
        Kernels kernels = KernelSelector.forWork(sums.length);
        if (weights == null) {
            kernels.axpy(1, basis[state], 0, sums, 0, sums.length);
            return;
        }
        for (int f = 0; f < basis.length; f++) {
            kernels.axpy(weights[state][f], basis[f], 0, sums, 0, sums.length);
        }
    }
}
