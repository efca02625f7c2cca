package dev.pawl.pricing.live;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.engine.Measures;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What a fit needs of one slice, on a range of spots. */
final class Samples {
    /**
     * From -1 to 1 across the range: Chebyshev's nodes, and then the checks. These stop just short of the edges, since
     * an edge may be a barrier.
     */
    static final double[] PLACES = DoubleStream.concat(
                    IntStream.range(0, ChebyshevProxy.PRICE_TERMS)
                            .mapToDouble(node -> StrictMath.cos(Math.PI * (node + 0.5) / ChebyshevProxy.PRICE_TERMS)),
                    DoubleStream.of(-1 + 1e-9, 0, 1 - 1e-9))
            .toArray();

    final Measures[] measures = new Measures[PLACES.length];
    final double error;
    final @Nullable Boundary boundary;

    Samples(SolveCache.Solved solved, double low, double high) {
        double middle = (low + high) / 2;
        Arrays.setAll(measures, place -> solved.at(middle + PLACES[place] * (high - low) / 2));
        error = solved.error(middle);
        boundary = solved.boundary();
    }
}
