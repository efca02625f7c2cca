package dev.pawl.pricing.engine;

import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.model.Market;
import java.util.List;

/**
 * Values one claim in a base market and in markets close to it, with the same grid or paths, so that differences are
 * smooth. A close market has the same dividend dates, and no date passes before its time. Not thread-safe.
 */
public interface Revaluer {
    double price(Market market);

    /** Price and Greeks in {@code market}, for each of these spots of the first underlying. */
    List<Estimate> values(Market market, double... spots);

    /** How much more it is worth in {@code market} than in the base, at each of the same spots, to about 1%. */
    double[] priceChanges(Market market, double... spots);

    /** Whether more spots cost next to nothing, as they do on a grid. */
    boolean solvesAllSpots();
}
