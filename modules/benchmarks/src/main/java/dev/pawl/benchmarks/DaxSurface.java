package dev.pawl.benchmarks;

import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.pricing.model.Market;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;

/** The DAX's implied vols on 5 July 2002, from Sepp (2003): the usual test of a Heston calibration. */
final class DaxSurface {
    static final double SPOT = 4468.17;
    /** Expiries are rounded to whole weeks, as they are for the published fit. */
    static final int[] DAYS = {14, 42, 77, 168, 259, 343, 525, 700};

    private static final double[] PILLARS = {0, 13, 41, 75, 165, 256, 345, 524, 703};
    private static final double[] RATES = {0.0357, 0.0357, 0.0349, 0.0341, 0.0355, 0.0359, 0.0368, 0.0386, 0.0401};

    /** A strike, and its vol to each expiry. */
    static final double[][] QUOTES = {
        {3400, 0.6625, 0.4875, 0.4204, 0.3667, 0.3431, 0.3267, 0.3121, 0.3121},
        {3600, 0.6007, 0.4543, 0.3967, 0.3511, 0.3279, 0.3154, 0.2984, 0.2921},
        {3800, 0.5084, 0.4221, 0.3718, 0.3327, 0.3155, 0.3027, 0.2919, 0.2889},
        {4000, 0.4541, 0.3869, 0.3492, 0.3149, 0.2963, 0.2926, 0.2819, 0.2800},
        {4200, 0.4060, 0.3607, 0.3330, 0.2999, 0.2887, 0.2811, 0.2751, 0.2775},
        {4400, 0.3726, 0.3396, 0.3108, 0.2781, 0.2788, 0.2722, 0.2661, 0.2686},
        {4500, 0.3550, 0.3277, 0.3012, 0.2781, 0.2781, 0.2661, 0.2661, 0.2681},
        {4600, 0.3428, 0.3209, 0.2958, 0.2740, 0.2688, 0.2627, 0.2580, 0.2620},
        {4800, 0.3302, 0.3062, 0.2799, 0.2631, 0.2573, 0.2533, 0.2504, 0.2544},
        {5000, 0.3343, 0.2959, 0.2705, 0.2540, 0.2504, 0.2464, 0.2448, 0.2462},
        {5200, 0.3460, 0.2845, 0.2624, 0.2463, 0.2425, 0.2385, 0.2373, 0.2422},
        {5400, 0.3857, 0.2860, 0.2578, 0.2399, 0.2357, 0.2327, 0.2312, 0.2351},
        {5600, 0.3976, 0.2860, 0.2607, 0.2356, 0.2297, 0.2268, 0.2241, 0.2320}
    };

    private DaxSurface() {}

    /** Linear between the pillars. */
    static double zeroRate(int days) {
        return new LinearInterpolator().interpolate(PILLARS, RATES).value(days);
    }

    static Market market(Instant now) {
        List<VolSurface.Smile> smiles = new ArrayList<>();
        List<RateCurve.Pillar> rates = new ArrayList<>();
        for (int i = 0; i < DAYS.length; i++) {
            int column = i + 1;
            Instant date = now.plus(Duration.ofDays(DAYS[i]));
            smiles.add(new VolSurface.Smile(
                    date,
                    Stream.of(QUOTES).map(row -> row[0]).toList(),
                    Stream.of(QUOTES).map(row -> row[column]).toList()));
            rates.add(new RateCurve.Pillar(date, zeroRate(DAYS[i])));
        }
        Market flat = Market.flat(now, "DAX", SPOT, 0, 0, 0).withRates(new RateCurve(now, rates));
        return flat.with(flat.asset("DAX").withVols(new VolSurface(now, smiles)));
    }
}
