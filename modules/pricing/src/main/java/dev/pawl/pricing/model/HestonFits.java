package dev.pawl.pricing.model;

import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.pricing.heston.HestonCalibration;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.math.LruCache;
import java.time.Duration;
import java.time.Instant;

/**
 * Heston's parameters fitted to one surface, in any of the models close to one market. A full search is made once, at a
 * spot and a time rounded to a lattice. Each fit starts from that, so it takes a few steps, ends in the same minimum as
 * its neighbours, and depends on the market alone. Thread-safe. Internal.
 */
public final class HestonFits {
    /** The lattice: in log spot, and in seconds since the quotes. */
    private static final double SPOT_STEP = 1.0 / 32;

    private static final long TIME_STEP = 16_384;

    private static final LruCache<Quotes, HestonFits> SEARCHES = new LruCache<>(512);
    private static final LruCache<Scenario, HestonParameters> FITS = new LruCache<>(4_096);

    private final VolSurface quotes;
    private final HestonParameters start;

    private record Quotes(Instant now, Asset asset, RateCurve rates) {}

    private record Scenario(HestonFits fits, Instant now, double spot, double volShift, double rateShift) {}

    private HestonFits(Market market, String symbol) {
        quotes = market.vols(symbol);
        start = HestonCalibration.fit(HestonQuotes.of(quotes, market.carry(symbol)))
                .parameters();
    }

    static HestonFits near(Market market, String symbol) {
        Asset asset = market.asset(symbol);
        Asset rounded = asset.withDynamics(BlackScholes.DYNAMICS)
                .withSpot(Math.exp(Math.rint(Math.log(asset.spot()) / SPOT_STEP) * SPOT_STEP));
        Instant quoted = market.vols(symbol).asOf();
        Instant time = quoted.plusSeconds(
                Math.max(Duration.between(quoted, market.now()).toSeconds(), 0) / TIME_STEP * TIME_STEP);
        return SEARCHES.get(
                new Quotes(time, rounded, market.rateCurve()),
                () -> new HestonFits(market.at(time).with(rounded), symbol));
    }

    HestonParameters in(Model model) {
        return FITS.get(
                new Scenario(this, model.now(), model.spot(), model.volShift(), model.rateShift()),
                () -> HestonCalibration.refit(HestonQuotes.of(quotes, model), start)
                        .parameters());
    }
}
