package dev.pawl.pricing.heston;

import dev.pawl.pricing.simd.KernelSelector;
import dev.pawl.pricing.simd.Kernels;
import java.util.Arrays;

/**
 * The prices at which a leverage is tabulated. Their logs are {@code width} times the sinh of even steps either side of
 * the spot, so one set resolves the first day and reaches the tails of the last year.
 *
 * @param half the number of steps on each side
 */
record PriceNodes(double spot, double width, double spacing, int half) {
    double[] prices() {
        double[] prices = new double[2 * half + 1];
        Arrays.setAll(prices, i -> spot * Math.exp(width * Math.sinh((i - half) * spacing)));
        return prices;
    }

    /** Fills {@code places} with each spot's place among the nodes, as a fractional index that is short of the last. */
    void locate(DriftlessFrame frame, double[] spots, double[] places) {
        Kernels kernels = KernelSelector.forWork(2 * places.length);
        double perPrice = 1 / (frame.scale() * spot);
        double paid = frame.paid();
        for (int p = 0; p < places.length; p++) {
            places[p] = Math.max((spots[p] + paid) * perPrice, 1e-100);
        }
        kernels.log(places, 0, places.length);
        double perWidth = 1 / width;
        for (int p = 0; p < places.length; p++) {
            double x = places[p] * perWidth;
            places[p] = x + Math.sqrt(1 + x * x);
        }
        kernels.log(places, 0, places.length);
        double perSpacing = 1 / spacing;
        double last = 2 * half - 1e-9;
        for (int p = 0; p < places.length; p++) {
            places[p] = Math.max(0, Math.min(places[p] * perSpacing + half, last));
        }
    }

    /** A table's value at a place, linear between nodes. */
    static double read(double[] table, double place) {
        int node = (int) place;
        return table[node] + (place - node) * (table[node + 1] - table[node]);
    }
}
