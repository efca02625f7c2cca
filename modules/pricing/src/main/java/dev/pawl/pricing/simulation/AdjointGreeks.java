package dev.pawl.pricing.simulation;

import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.engine.StickyStrikeGreeks;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.QuoteKey;
import dev.pawl.pricing.simulation.ProgramSimulation.Bump;
import dev.pawl.pricing.simulation.ProgramSimulation.Gradient;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Every Greek of a {@link ProgrammedClaim} from one simulation. Each first derivative is the adjoint gradient along the change that a bump makes to the coefficients, so quotes stay as they are and a model is fitted again. Second derivatives in the spots are differences of those, on fewer paths.
 */
final class AdjointGreeks {
    /** The spot's bump in standard deviations to the next payment. */
    private static final double SPOT_SHARE = 0.5;

    private static final double MIN_SPOT_STEP = 1e-5;
    private static final double MAX_SPOT_STEP = 1.0 / 32;

    /** Left to the engine, Greeks take their share of no more blocks of paths than this, or half as many where steps are not exact. */
    private static final int MAX_BLOCKS = 1_024;

    private static final double VOL_STEP = 1.0 / 1024;
    private static final double RATE_STEP = 1.0 / 4096;
    private static final double CORRELATION_STEP = 1e-3;

    private final ProgrammedClaim claim;
    private final Market market;
    private final List<Model> models;
    private final ProgramSimulation simulation;
    private final List<String> symbols;
    private final int assets;

    /** By underlying, its bump in the log spot. */
    private final double[] steps;

    private final Gradient base;

    /** For each underlying, down and then up. */
    private final List<Bump> bumps = new ArrayList<>();

    private final SampleStatistics.Mean price;

    private AdjointGreeks(ProgrammedClaim claim, Market market, ProgramSampling sampling) {
        this.claim = claim;
        this.market = market;
        models = market.models(claim);
        simulation = new ProgramSimulation(claim, market, models, sampling);
        symbols = claim.underlyings();
        assets = symbols.size();
        steps = models.stream()
                .mapToDouble(model -> StickyStrikeGreeks.powerOfTwoUpTo(Math.max(
                        MIN_SPOT_STEP,
                        Math.min(
                                SPOT_SHARE * Math.sqrt(model.variance(model.years(simulation.code.nextPayingDate()))),
                                MAX_SPOT_STEP))))
                .toArray();
        for (int a = 0; a < assets; a++) {
            for (int side = -1; side <= 1; side += 2) {
                String symbol = symbols.get(a);
                double spot = models.get(a).spot() * Math.exp(side * steps[a]);
                bumps.add(new Bump(
                        a,
                        bumped(a, model -> model.withSpot(spot), each -> each.withSpot(symbol, spot)),
                        simulation.newGradient()));
            }
        }
        base = simulation.newGradient();
        int share = Integer.highestOneBit(4 * assets - 1);
        int most = simulation.tables.isExact() ? MAX_BLOCKS : MAX_BLOCKS / 2;
        int blocks = sampling.settings().paths() > 0 ? simulation.blocks : Math.min(simulation.blocks, most);
        price = simulation.run(base, Math.max(blocks / 2, 1), bumps, Math.max(blocks / share, 1));
    }

    static ProgramExpansion of(ProgrammedClaim claim, Market market, ProgramSampling sampling) {
        return new AdjointGreeks(claim, market, sampling).expansion();
    }

    private ProgramExpansion expansion() {
        List<ProgramExpansion.Underlying> underlyings =
                IntStream.range(0, assets).mapToObj(this::underlying).toList();
        Map<String, Double> correlation = new TreeMap<>();
        for (int a = 0; a < assets; a++) {
            for (int b = 0; b < a; b++) {
                correlation.put(SymbolPair.of(symbols.get(a), symbols.get(b)).toString(), correlation(a, b));
            }
        }
        double rho = change(
                        model -> model.shiftRate(RATE_STEP),
                        each -> each.shifted(QuoteKey.of(QuoteKey.Kind.RATE), RATE_STEP))
                / RATE_STEP;
        Instant later = models.stream()
                .map(model -> StickyStrikeGreeks.later(model, claim.nextDate(), simulation.tables.firstKey() / 16))
                .min(Comparator.naturalOrder())
                .orElseThrow();
        double theta = later.isAfter(market.now())
                ? change(model -> model.at(later), each -> each.at(later)) / Years.between(market.now(), later)
                : 0;
        return new ProgramExpansion(
                claim,
                simulation.tables,
                underlyings,
                simulation.code.paymentDates(),
                ProgramExpansion.Slope.of(
                        base.byDiscount,
                        base.paths,
                        ProgramSimulation.discounts(simulation.code.paymentDates(), models.get(0))),
                new Estimate(
                        price.value(),
                        price.error(),
                        new Greeks(Map.of(), Map.of(), Map.of(), theta, rho, correlation),
                        null));
    }

    private ProgramExpansion.Underlying underlying(int a) {
        double[] centre = simulation.coefficients[a];
        double[] higherVol = bumped(
                a,
                model -> model.shiftVol(VOL_STEP),
                each -> each.shifted(QuoteKey.of(QuoteKey.Kind.VOL, symbols.get(a)), VOL_STEP));
        double[] gammas = new double[assets];
        double[] vannas = new double[assets];
        for (int b = 0; b < assets; b++) {
            gammas[b] = (logGamma(a, b) + logGamma(b, a)) / 2;
            vannas[b] = (bumps.get(2 * b + 1).gradient().along(a, centre, higherVol)
                            - bumps.get(2 * b).gradient().along(a, centre, higherVol))
                    / (2 * steps[b] * VOL_STEP);
        }
        return new ProgramExpansion.Underlying(
                models.get(a).spot(),
                ProgramExpansion.Slope.of(base.byCoefficient[a], base.paths, centre),
                logDelta(a, base, 0),
                (logDelta(a, base, 1) - logDelta(a, base, 0)) / steps[a],
                gammas,
                base.along(a, centre, higherVol) / VOL_STEP,
                vannas);
    }

    /** The derivative in a log spot, where that has moved {@code side} steps. The coefficients are taken to be a parabola in it. */
    private double logDelta(int asset, Gradient gradient, int side) {
        double[] centre = simulation.coefficients[asset];
        double rise = gradient.along(asset, centre, bumps.get(2 * asset + 1).coefficients());
        double fall = gradient.along(asset, centre, bumps.get(2 * asset).coefficients());
        return ((rise - fall) / 2 + side * (rise + fall)) / steps[asset];
    }

    /** How one log delta changes with another log spot. */
    private double logGamma(int asset, int moved) {
        int side = asset == moved ? 1 : 0;
        return (logDelta(asset, bumps.get(2 * moved + 1).gradient(), side)
                        - logDelta(asset, bumps.get(2 * moved).gradient(), -side))
                / (2 * steps[moved]);
    }

    private double correlation(int one, int other) {
        double[][] up = simulation.correlator.moved(one, other, CORRELATION_STEP);
        double[][] down = simulation.correlator.moved(one, other, -CORRELATION_STEP);
        double change = IntStream.range(0, assets)
                .mapToDouble(a -> base.change(base.byMixing[a], down[a], up[a]))
                .sum();
        return change / (ShockCorrelator.correlation(up, one, other) - ShockCorrelator.correlation(down, one, other));
    }

    /** To first order, what a bump of every underlying adds to the price. */
    private double change(UnaryOperator<Model> ofModel, UnaryOperator<Market> ofMarket) {
        List<Instant> dates = simulation.code.paymentDates();
        return base.change(
                        base.byDiscount,
                        ProgramSimulation.discounts(dates, models.get(0)),
                        ProgramSimulation.discounts(dates, ofModel.apply(models.get(0))))
                + IntStream.range(0, assets)
                        .mapToDouble(a -> base.along(a, simulation.coefficients[a], bumped(a, ofModel, ofMarket)))
                        .sum();
    }

    /** A bump is given in two forms. Black-Scholes reads its vols from the market again, at the same strike, and other dynamics follow the model. */
    private double[] bumped(int asset, UnaryOperator<Model> ofModel, UnaryOperator<Market> ofMarket) {
        Model model = models.get(asset);
        return simulation.tables.coefficients(
                asset,
                model.dynamics().isLognormal()
                        ? ofMarket.apply(market)
                                .model(
                                        symbols.get(asset),
                                        Objects.requireNonNullElse(claim.volStrike(asset), model.spot()),
                                        claim.horizon())
                        : ofModel.apply(model));
    }
}
