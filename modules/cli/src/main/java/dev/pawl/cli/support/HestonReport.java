package dev.pawl.cli.support;

import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Origin;
import dev.pawl.pricing.heston.HestonCalibration;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/** Says in one line what Heston's parameters are when fitted to a surface, and by how much they miss it. */
public final class HestonReport {
    private HestonReport() {}

    /** For the market that some events describe at {@code time}. */
    public static String of(List<? extends Event> events, Instant time, String symbol) {
        Shard shard = Shard.create(ShardOptions.OFFLINE, new Shard.Listener() {});
        events.forEach(
                event -> shard.apply(new Entry(shard.sequence() + 1, time, event, new Origin.Generated("calibrate"))));
        return of(shard.market(List.of(symbol)), symbol);
    }

    public static String of(Market market, String symbol) {
        try {
            HestonCalibration.Fit fit = Heston.fit(market, symbol);
            HestonParameters heston = fit.parameters();
            return String.format(
                    Locale.ROOT,
                    "Heston fitted to %d vols of %s: v0 %.5f, kappa %.3f, theta %.5f, xi %.3f, rho %.3f. It misses by %.2f vol points (root mean square), and by %.2f at most.",
                    fit.quotes(),
                    symbol,
                    heston.v0(),
                    heston.kappa(),
                    heston.theta(),
                    heston.xi(),
                    heston.rho(),
                    100 * fit.rmsError(),
                    100 * fit.maxError());
        } catch (UnpriceableException e) {
            return "Heston cannot be fitted to " + symbol + ": " + e.getMessage() + ".";
        }
    }
}
