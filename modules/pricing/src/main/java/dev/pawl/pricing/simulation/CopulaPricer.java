package dev.pawl.pricing.simulation;

import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.BasketOption;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.engine.Cancellation;
import dev.pawl.pricing.engine.CorrelationMatrix;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.EngineType;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.engine.StickyStrikeGreeks;
import dev.pawl.pricing.engine.WorkEstimate;
import dev.pawl.pricing.model.Dupire;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.simd.KernelSelector;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The {@code copula} engine, for European rainbows and baskets (West, 2009, section 9.10). Each underlying has the
 * distribution at expiry that its own smile implies, and a Gaussian copula with the quoted correlations joins them.
 * Greeks are sticky strike, on the same Sobol points.
 *
 * @param payoff of a claim, from the underlyings' spots
 */
public record CopulaPricer<C extends ContingentClaim>(int paths, ToDoubleBiFunction<C, double[]> payoff)
        implements Pricer<C> {
    public static final EngineType TYPE = new EngineType(
            "copula",
            "rainbows and baskets, with each underlying's smile and a Gaussian copula",
            null,
            settings -> engine(settings.integer("paths", 1 << 15, SamplingSettings.ROUND, 1 << 17)));

    private static final int MAX_UNDERLYINGS = 10;
    private static final double VOL_STEP = 1.0 / 512;
    private static final double RATE_STEP = 1.0 / 4096;
    private static final double CORRELATION_STEP = 0.02;
    /** The error of the marginals' tables, as a share of the claim's size. */
    private static final double TABLE_ERROR = 5e-5;

    private static Engine engine(int paths) {
        return new Engine()
                .costing(claim -> WorkEstimate.ofPaths(claim, paths, 0))
                .with(
                        RainbowOption.class,
                        new CopulaPricer<RainbowOption>(
                                paths,
                                (option, spots) ->
                                        option.payoff().pays(holdings(option.weights(), spots), option.strike())))
                .with(
                        BasketOption.class,
                        new CopulaPricer<BasketOption>(
                                paths,
                                (option, spots) -> option.right()
                                        .intrinsic(
                                                SampleStatistics.sum(holdings(option.weights(), spots)),
                                                option.strike())));
    }

    @Override
    public Optional<String> refusal(C claim, Market market) {
        if (claim.dateCount() > 1 || claim.underlyings().size() > MAX_UNDERLYINGS) {
            return Optional.of("has no early exercise, and at most " + MAX_UNDERLYINGS + " underlyings");
        }
        return claim.underlyings().stream()
                        .map(market::carry)
                        .allMatch(carry -> carry.forward(carry.years(claim.horizon())) > 0)
                ? Optional.empty()
                : Optional.of("needs positive forwards");
    }

    @Override
    public boolean holdsQuotes() {
        return true;
    }

    @Override
    public Estimate value(C claim, Market market) {
        List<String> symbols = claim.underlyings();
        Market smiles = market;
        for (String symbol : symbols) {
            smiles = smiles.with(market.asset(symbol).withDynamics(Dupire.UNFITTED));
        }
        List<Model> models = smiles.models(claim);
        ShockCorrelator correlator = new ShockCorrelator(CorrelationMatrix.of(symbols, market), symbols.size());
        double[][] mixing = correlator.base();
        SampleStatistics.Mean base = price(claim, models, mixing);
        ToDoubleFunction<UnaryOperator<Model>> withAll = change ->
                price(claim, models.stream().map(change).toList(), mixing).value();
        Map<String, Double> delta = new TreeMap<>();
        Map<String, Double> gamma = new TreeMap<>();
        Map<String, Double> vega = new TreeMap<>();
        Map<String, Double> correlation = new TreeMap<>();
        for (int a = 0; a < symbols.size(); a++) {
            int asset = a;
            Model own = models.get(a);
            ToDoubleFunction<Model> with = moved -> price(
                            claim,
                            IntStream.range(0, models.size())
                                    .mapToObj(i -> i == asset ? moved : models.get(i))
                                    .toList(),
                            mixing)
                    .value();
            double step = 2
                    * own.spot()
                    * StickyStrikeGreeks.spotStep(Math.sqrt(own.variance(own.years(claim.horizon()))) / 16);
            double up = with.applyAsDouble(own.withSpot(own.spot() + step));
            double down = with.applyAsDouble(own.withSpot(own.spot() - step));
            delta.put(symbols.get(a), (up - down) / (2 * step));
            gamma.put(symbols.get(a), (up - 2 * base.value() + down) / (step * step));
            vega.put(
                    symbols.get(a),
                    (with.applyAsDouble(own.shiftVol(VOL_STEP)) - with.applyAsDouble(own.shiftVol(-VOL_STEP)))
                            / (2 * VOL_STEP));
            for (int b = 0; b < a; b++) {
                double[][] higher = correlator.moved(a, b, CORRELATION_STEP);
                double[][] lower = correlator.moved(a, b, -CORRELATION_STEP);
                correlation.put(
                        SymbolPair.of(symbols.get(a), symbols.get(b)).toString(),
                        (price(claim, models, higher).value()
                                        - price(claim, models, lower).value())
                                / (ShockCorrelator.correlation(higher, a, b)
                                        - ShockCorrelator.correlation(lower, a, b)));
            }
        }
        Instant later = models.stream()
                .map(model -> StickyStrikeGreeks.later(model, claim.horizon(), 1))
                .min(Instant::compareTo)
                .orElseThrow();
        double theta = later.equals(market.now())
                ? 0
                : (withAll.applyAsDouble(model -> model.at(later)) - base.value()) / Years.between(market.now(), later);
        double rho = (withAll.applyAsDouble(model -> model.shiftRate(RATE_STEP)) - base.value()) / RATE_STEP;
        double size = claim.size(models.stream().mapToDouble(Model::spot).toArray());
        return new Estimate(
                base.value(),
                base.error() + TABLE_ERROR * size,
                new Greeks(delta, gamma, vega, theta, rho, correlation),
                null);
    }

    private SampleStatistics.Mean price(C claim, List<Model> models, double[][] mixing) {
        double time = models.get(0).years(claim.horizon());
        List<SmileMarginal> marginals =
                models.stream().map(model -> new SmileMarginal(model, time)).toList();
        double[] spots = new double[models.size()];
        ToDoubleFunction<double[]> paid = normals -> {
            for (int a = 0; a < spots.length; a++) {
                spots[a] = marginals.get(a).spot(KernelSelector.scalar().dot(mixing[a], 0, normals, 0, spots.length));
            }
            return payoff.applyAsDouble(claim, spots);
        };
        Cancellation.check();
        SobolRule rule = new SobolRule(spots.length, paid, () -> 0, paths);
        double discount = models.get(0).discount(time);
        return new SampleStatistics.Mean(discount * rule.value(), discount * rule.error());
    }

    private static double[] holdings(List<Double> weights, double[] spots) {
        double[] holdings = new double[spots.length];
        Arrays.setAll(holdings, a -> weights.get(a) * spots[a]);
        return holdings;
    }
}
