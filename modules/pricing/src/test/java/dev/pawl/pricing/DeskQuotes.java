package dev.pawl.pricing;

import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.BlackScholes;
import dev.pawl.pricing.model.Dupire;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Random markets like a desk's, on stocks whose spots start at 100: a sloping curve, skewed surfaces and quarterly cash
 * dividends. A noisy surface has many more expiries and strikes, jitter in every vol, and wings that dip.
 */
public final class DeskQuotes {
    private static final int[] EXPIRIES = {18, 46, 81, 109, 200, 291, 382, 564, 746};
    private static final int[] NOISY_EXPIRIES = {
        1, 2, 3, 4, 7, 9, 11, 14, 18, 25, 32, 39, 46, 60, 81, 91, 109, 137, 172, 200, 228, 291, 382, 564, 746
    };

    private final SplittableRandom random;
    private final Instant start;
    private final Quoted quoted;
    private final boolean isNoisy;
    private final Map<String, double[]> shapes = new TreeMap<>();
    private Market market;

    public DeskQuotes(SplittableRandom random, Instant start, List<String> symbols, Quoted quoted, boolean isNoisy) {
        this.random = random;
        this.start = start;
        this.quoted = quoted;
        this.isNoisy = isNoisy;
        market = new Market(start, "USD", curve(random.nextDouble(0.01, 0.05), -0.004), Map.of(), Map.of());
        for (String symbol : symbols) {
            shapes.put(symbol, new double[] {
                random.nextDouble(0.16, 0.42), random.nextDouble(0.22, 0.32), random.nextDouble(-0.7, -0.4)
            });
            double cash = random.nextDouble(0.2, 0.9);
            int first = random.nextInt(3, 90);
            List<Asset.Payout> payouts = IntStream.range(0, 9)
                    .mapToObj(i -> new Asset.Payout(day(first + 91 * i).minusSeconds(3_600), cash, 0))
                    .toList();
            market = market.with(new Asset(
                    symbol,
                    100,
                    null,
                    0,
                    payouts,
                    false,
                    random.nextBoolean() ? curve(0.002, 0.003) : null,
                    BlackScholes.DYNAMICS));
            requote(symbol);
        }
        double[] loadings = random.doubles(symbols.size(), 0.4, 0.92).toArray();
        for (int i = 0; i < loadings.length; i++) {
            for (int j = 0; j < i; j++) {
                market = market.withCorrelation(symbols.get(i), symbols.get(j), loadings[i] * loadings[j]);
            }
        }
    }

    public Market market() {
        return market;
    }

    public void tick(Instant time, String symbol, double spot) {
        market = market.at(time).withSpot(symbol, spot);
    }

    /** A new surface around the present spot, by the SSVI formula of Gatheral and Jacquier (2014). */
    public void requote(String symbol) {
        double[] shape = shapes.get(symbol);
        shape[0] *= Math.exp(0.006 * random.nextGaussian());
        shape[1] *= Math.exp(0.003 * random.nextGaussian());
        List<VolSurface.Smile> smiles = new ArrayList<>();
        for (int days : isNoisy ? NOISY_EXPIRIES : EXPIRIES) {
            double t = days / 365.0;
            double level =
                    shape[1] * shape[1] * t + (shape[0] * shape[0] - shape[1] * shape[1]) * -Math.expm1(-2 * t) / 2;
            double gap = isNoisy ? 0.1 : 0.5;
            List<Double> strikes = DoubleStream.iterate(-3.5, z -> z <= 2.5, z -> z + gap)
                    .mapToObj(z -> 100 * Math.exp(0.3 * Math.sqrt(t) * z))
                    .toList();
            SplittableRandom jitter = new SplittableRandom(days);
            List<Double> vols = new ArrayList<>();
            for (double strike : strikes) {
                double k = 0.85 * Math.log(strike / market.asset(symbol).spot()) / Math.sqrt(level * (1 + level));
                double variance =
                        level / 2 * (1 + shape[2] * k + Math.sqrt(Math.pow(k + shape[2], 2) + 1 - shape[2] * shape[2]));
                double noise = 0.002 * (1 + k * k) * (jitter.nextGaussian() + 0.1 * random.nextGaussian());
                vols.add(Math.sqrt(variance / t) * Math.exp(isNoisy ? Math.max(-0.1, Math.min(noise, 0.1)) : 0));
            }
            if (day(days).isAfter(market.now())) {
                smiles.add(new VolSurface.Smile(day(days), strikes, vols));
            }
        }
        market = market.with(market.asset(symbol).withVols(new VolSurface(market.now(), smiles, quoted)));
    }

    /** Every zero rate moves by about a basis point. */
    public void moveRates() {
        market = market.withRates(new RateCurve(
                market.now(),
                market.rates().pillars().stream()
                        .filter(pillar -> pillar.date().isAfter(market.now()))
                        .map(pillar ->
                                new RateCurve.Pillar(pillar.date(), pillar.rate() + 1e-4 * random.nextGaussian()))
                        .toList()));
    }

    /** Every cash dividend moves by about a hundredth. */
    public void moveDividends(String symbol) {
        Asset asset = market.asset(symbol);
        market = market.with(asset.withPayouts(asset.payouts().stream()
                .map(payout -> new Asset.Payout(
                        payout.exAt(), payout.cash() * (1 + 0.01 * random.nextGaussian()), payout.fraction()))
                .toList()));
    }

    public void useLocalVol() {
        use(Dupire.UNFITTED);
    }

    public void use(AssetDynamics dynamics) {
        shapes.keySet()
                .forEach(symbol -> market = market.with(market.asset(symbol).withDynamics(dynamics)));
    }

    public void payInProportion(String symbol) {
        Asset asset = market.asset(symbol);
        market = market.with(asset.withPayouts(asset.payouts().stream()
                .map(payout -> new Asset.Payout(payout.exAt(), 0, payout.cash() / 100))
                .toList()));
    }

    private RateCurve curve(double level, double slope) {
        return new RateCurve(
                start,
                IntStream.of(30, 91, 365, 1095)
                        .mapToObj(days -> new RateCurve.Pillar(day(days), level + slope * Math.log1p(days / 365.0)))
                        .toList());
    }

    private Instant day(int days) {
        return start.plusSeconds(86_400L * days);
    }
}
