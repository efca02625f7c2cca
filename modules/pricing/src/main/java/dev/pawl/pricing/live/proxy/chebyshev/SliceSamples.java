package dev.pawl.pricing.live.proxy.chebyshev;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.math.PriceAndGreeks;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One solve's prices and Greeks at the spots that a Chebyshev fit needs: its nodes and its check points. */
final class SliceSamples {
    /**
     * The Chebyshev nodes and then the check points, from -1 to 1 across the range. The check points stop just short of
     * the edges, since an edge may be a barrier.
     */
    static final double[] POINTS = DoubleStream.concat(
                    IntStream.range(0, ChebyshevProxy.PRICE_TERMS)
                            .mapToDouble(node -> StrictMath.cos(Math.PI * (node + 0.5) / ChebyshevProxy.PRICE_TERMS)),
                    DoubleStream.of(-1 + 1e-9, 0, 1 - 1e-9))
            .toArray();

    final PriceAndGreeks[] measures = new PriceAndGreeks[POINTS.length];
    final double error;
    final @Nullable Boundary boundary;

    SliceSamples(SolveCache.Solved solved, double low, double high) {
        double middle = (low + high) / 2;
        Arrays.setAll(measures, point -> solved.at(middle + POINTS[point] * (high - low) / 2));
        error = solved.error(middle);
        boundary = solved.boundary();
    }
}
