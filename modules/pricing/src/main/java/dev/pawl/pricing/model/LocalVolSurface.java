package dev.pawl.pricing.model;

import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.market.Quoted;
import dev.pawl.pricing.math.Black;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.smile.LocalVarianceTable;
import dev.pawl.pricing.smile.SmileSpline;
import dev.pawl.pricing.smile.SmoothSurface;
import dev.pawl.pricing.smile.TotalVariance;
import java.util.stream.DoubleStream;

/**
 * Dupire's local vol in one market, and the prices of Europeans there. It stays as it is when a model is bumped; see
 * {@link Dupire} for one that is fitted again. Thread-safe. Internal.
 */
public final class LocalVolSurface implements LocalVolatility {
    private final Model fitted;
    private final PaidDividends dividends;
    private final SmoothSurface surface;
    private final double referenceSpot;
    private final LocalVarianceTable table;

    LocalVolSurface(SurfaceFit fit, Model model) {
        fitted = model;
        dividends = new PaidDividends(model);
        surface = fit.movedTo(model, dividends);
        referenceSpot = fit.spot();
        table = new LocalVarianceTable(surface, fit.surface(), Math.log(referenceSpot / model.spot()));
    }

    @Override
    public String name() {
        return ModelName.LOCAL_VOL.text();
    }

    @Override
    public AssetDynamics fittedTo(Market market, String symbol) {
        return this;
    }

    @Override
    public double vol(Model model, double spot, double time) {
        double own = Math.max(time + fitted.years(model.now()), 0);
        PaidDividends.Expiry then = dividends.at(own, Quoted.FORWARD);
        double level = then.level(spot);
        return Math.sqrt(surface.localVariance(Math.log(level / fitted.spot()), own)) * level / (level - then.paid());
    }

    @Override
    public void variances(Model model, double from, double to, double[] nodes, double scale, double[] out) {
        double offset = fitted.years(model.now());
        PaidDividends.Expiry midway = dividends.at((from + to) / 2 + offset, Quoted.FORWARD);
        table.variances(
                from + offset,
                to + offset,
                nodes,
                scale / (midway.growth() * referenceSpot),
                midway.paid() / referenceSpot,
                MAX_STEP_VARIANCE,
                out);
    }

    /** The expected payoff of a call, with {@code sign} 1, or of a put, with -1. {@code time} must be positive. */
    public double option(int sign, double strike, double time) {
        PaidDividends.Expiry expiry = dividends.at(time, Quoted.FORWARD);
        double level = expiry.level(strike);
        double variance =
                level > 0 ? surface.at(Math.log(level / fitted.spot()), time).value() : 0;
        return expiry.growth() * Black.price(sign, fitted.spot(), level, Math.sqrt(Math.max(variance, 0)));
    }

    /** The chance of ending above the strike, with {@code sign} 1, or below it. The smile's slope is part of it. */
    public double probability(int sign, double strike, double time) {
        double moneyness = Math.log(dividends.at(time, Quoted.FORWARD).level(strike) / fitted.spot());
        TotalVariance variance = surface.at(moneyness, time);
        double deviation = Math.sqrt(variance.value());
        double d2 = -moneyness / deviation - deviation / 2;
        return Math.max(
                0, Math.min(Normal.cdf(sign * d2) - sign * Normal.pdf(d2) * variance.slope() / (2 * deviation), 1));
    }

    /** The one that it was fitted in. */
    Model model() {
        return fitted;
    }

    /** The times of its smiles, at which it jumps. */
    DoubleStream expiries() {
        return surface.smiles().stream().mapToDouble(SmileSpline::time);
    }
}
