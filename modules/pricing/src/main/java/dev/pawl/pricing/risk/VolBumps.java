package dev.pawl.pricing.risk;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.result.BucketedRisk;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.QuantoMarket;
import dev.pawl.pricing.model.StochasticVolatility;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Bumps of one underlying's quoted vols. Each set of them adds up to a parallel shift. */
final class VolBumps {
    private static final double STEP = 2e-4;

    /** A denser surface is bumped at so many of its expiries and strikes, each with a share of its neighbours. */
    private static final int MAX_EXPIRIES = 12;

    private static final int MAX_STRIKES = 15;

    private final QuantoMarket market;
    private final Asset asset;
    private final VolSurface vols;

    VolBumps(QuantoMarket market, Asset asset, VolSurface vols) {
        this.market = market;
        this.asset = asset;
        this.vols = vols;
    }

    /** One for each expiry, which is all that a claim needs if it reads the surface at one strike. */
    List<Bump> byExpiry() {
        List<Bump> bumps = new ArrayList<>();
        Instant after = Instant.MIN;
        for (VolSurface.Smile smile : vols.smiles()) {
            bumps.add(new Bump(
                    factor(smile, null),
                    STEP,
                    after,
                    smile,
                    () -> with(vols.shifted(STEP, (date, strike) -> date.equals(smile.date())))));
            after = smile.date();
        }
        return bumps;
    }

    /** One for each quote, for claims that depend on all of them. */
    List<Bump> byQuote() {
        List<VolSurface.Smile> expiries = thinned(vols.smiles(), MAX_EXPIRIES);
        List<Double> times = expiries.stream().map(this::time).toList();
        List<Bump> bumps = new ArrayList<>();
        for (int i = 0; i < expiries.size(); i++) {
            VolSurface.Smile smile = expiries.get(i);
            List<Double> strikes = thinned(smile.strikes(), MAX_STRIKES);
            // A stochastic vol is fitted to every expiry at once.
            Instant after = i == 0 || asset.dynamics() instanceof StochasticVolatility
                    ? Instant.MIN
                    : expiries.get(i - 1).date();
            int expiry = i;
            for (int k = 0; k < strikes.size(); k++) {
                int node = k;
                bumps.add(new Bump(
                        factor(smile, strikes.size() == 1 ? null : strikes.get(k)),
                        STEP,
                        after,
                        null,
                        () -> with(shifted(
                                (each, strike) -> weight(times, expiry, time(each)) * weight(strikes, node, strike)))));
            }
        }
        return bumps;
    }

    /** What one of some ascending nodes counts for in linear interpolation at x, flat beyond the ends. */
    static double weight(List<Double> nodes, int index, double x) {
        double node = nodes.get(index);
        int other = x < node ? index - 1 : index + 1;
        return other < 0 || other == nodes.size() ? 1 : Math.max(1 - (x - node) / (nodes.get(other) - node), 0);
    }

    private VolSurface shifted(ToDoubleBiFunction<VolSurface.Smile, Double> share) {
        List<VolSurface.Smile> smiles = new ArrayList<>();
        for (VolSurface.Smile smile : vols.smiles()) {
            List<Double> moved = new ArrayList<>(smile.vols());
            for (int k = 0; k < moved.size(); k++) {
                moved.set(
                        k,
                        moved.get(k)
                                + STEP
                                        * share.applyAsDouble(
                                                smile, smile.strikes().get(k)));
            }
            smiles.add(new VolSurface.Smile(smile.date(), smile.strikes(), moved));
        }
        return new VolSurface(vols.asOf(), smiles, vols.quoted());
    }

    private RiskFactor factor(VolSurface.Smile smile, @Nullable Double strike) {
        boolean isFlat = vols.equals(new VolSurface(
                vols.asOf(), VolSurface.flat(vols.asOf(), smile.vols().get(0)).smiles(), vols.quoted()));
        return new RiskFactor(BucketedRisk.Measure.VEGA, asset.symbol(), isFlat ? null : smile.date(), strike);
    }

    private double time(VolSurface.Smile smile) {
        return Years.between(vols.asOf(), smile.date());
    }

    private QuantoMarket with(VolSurface moved) {
        return market.with(market.plain().with(asset.withVols(moved)));
    }

    /** It keeps the first and the last. */
    private static <T> List<T> thinned(List<T> all, int most) {
        return all.size() <= most
                ? all
                : IntStream.range(0, most)
                        .mapToObj(i -> all.get(i * (all.size() - 1) / (most - 1)))
                        .toList();
    }
}
