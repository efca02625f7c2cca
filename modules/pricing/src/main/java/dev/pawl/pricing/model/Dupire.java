package dev.pawl.pricing.model;

import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.math.LruCache;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * dS/S = (r(t) - q(t)) dt + σ(S, t) dW, with the σ of Dupire (1994) that reprices a smooth surface through the quotes. A
 * model with another spot, time, vol or rate has the same vol at each strike, and so its own σ. Internal.
 *
 * <p>The costly fit is made at a spot and a time rounded to a lattice, and then moved to the model's. So it is a
 * function of the market alone, and most ticks need none.
 */
public final class Dupire implements LocalVolatility {
    public static final Dupire UNFITTED = new Dupire(null);

    /** The lattice: in log spot, and in seconds since the quotes. */
    private static final double SPOT_STEP = 1.0 / 128;

    private static final long TIME_STEP = 4_096;

    private static final LruCache<Quotes, Dupire> FITS = new LruCache<>(512);
    private static final LruCache<Scenario, LocalVolSurface> SURFACES = new LruCache<>(256);

    private final @Nullable SurfaceFit fit;

    /** All that a fit depends on. The hash leaves out the surface, which is slow to hash. */
    private record Quotes(Instant now, Asset asset, RateCurve rates) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Quotes that
                    && now.equals(that.now)
                    && asset.equals(that.asset)
                    && rates.equals(that.rates);
        }

        @Override
        public int hashCode() {
            return Objects.hash(now, asset.symbol(), asset.spot());
        }
    }

    private record Scenario(SurfaceFit fit, Instant now, double spot, double volShift, double rateShift) {}

    private Dupire(@Nullable SurfaceFit fit) {
        this.fit = fit;
    }

    @Override
    public String name() {
        return ModelName.LOCAL_VOL.text();
    }

    @Override
    public Dupire fittedTo(Market market, String symbol) {
        Asset asset = market.asset(symbol);
        if (!(asset.spot() > 0)) {
            throw new UnpriceableException("local vol cannot be fitted to " + symbol + " at a spot of zero");
        }
        Asset rounded = asset.withDynamics(UNFITTED)
                .withSpot(Math.exp(Math.rint(Math.log(asset.spot()) / SPOT_STEP) * SPOT_STEP));
        Instant time = fitTime(asset, market.vols(symbol), market.now());
        return FITS.get(
                new Quotes(time, rounded, market.rateCurve()),
                () -> new Dupire(new SurfaceFit(market.at(time).with(rounded), symbol)));
    }

    @Override
    public boolean isFittedAgain() {
        return true;
    }

    @Override
    public LocalVolSurface frozenAt(Model model) {
        SurfaceFit made = Objects.requireNonNull(fit, "not fitted");
        return SURFACES.get(
                new Scenario(made, model.now(), model.spot(), model.volShift(), model.rateShift()),
                () -> new LocalVolSurface(made, model));
    }

    @Override
    public double vol(Model model, double spot, double time) {
        return frozenAt(model).vol(model, spot, time);
    }

    @Override
    public void variances(Model model, double from, double to, double[] nodes, double scale, double[] out) {
        frozenAt(model).variances(model, from, to, nodes, scale, out);
    }

    /** No quoted date or dividend falls between this and now. */
    private static Instant fitTime(Asset asset, VolSurface vols, Instant now) {
        long age = now.getEpochSecond() - vols.asOf().getEpochSecond() - 1;
        Instant time = vols.asOf().plusSeconds(Math.max(age, 0) / TIME_STEP * TIME_STEP);
        for (VolSurface.Smile smile : vols.smiles()) {
            time = smile.date().isAfter(now) ? time : Years.later(time, smile.date());
        }
        for (Asset.Payout payout : asset.payouts()) {
            time = payout.exAt().isAfter(now) ? time : Years.later(time, payout.exAt());
        }
        return time;
    }
}
