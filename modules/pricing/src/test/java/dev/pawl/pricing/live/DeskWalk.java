package dev.pawl.pricing.live;

import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.DeskQuotes;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.BasketOption;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.claim.VariancePeriods;
import dev.pawl.pricing.live.ClaimFamilies.Draw;
import dev.pawl.pricing.live.position.Position;
import dev.pawl.pricing.live.proxy.chebyshev.SolveCache;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;

/**
 * One claim through a desk's ticks and new surfaces, curves and dividends, against an anchor that falls behind. Each
 * streamed result is held to the documented errors of a converged one.
 */
final class DeskWalk {
    static final int STEPS = 12;

    private static final List<String> THREE = List.of("ACME", "BOLT", "CORE");

    record Family(String name, int walks, Function<Draw, ? extends ContingentClaim> maker) {
        @Override
        public String toString() {
            return name;
        }
    }

    private final String name;
    private final boolean pricesSkew;
    private final boolean isStochastic;
    private final SplittableRandom random;
    private final Draw draw;
    private final ContingentClaim claim;
    private final DeskQuotes quotes;

    /** Under a model that prices skew, each gamma's and theta's error as a share of its size. */
    final List<Double> roughErrors = new ArrayList<>();

    DeskWalk(Family family, int seed, AssetDynamics dynamics) {
        pricesSkew = !dynamics.isLognormal();
        isStochastic = dynamics instanceof StochasticVolatility;
        name = family + ", walk " + seed;
        random = new SplittableRandom(37L * family.name.hashCode() + seed);
        draw = Draw.of(random);
        claim = family.maker.apply(draw);
        quotes = new DeskQuotes(
                random,
                ClaimFamilies.START,
                claim.underlyings(),
                seed % 4 == 3 ? Quoted.SPOT : Quoted.FORWARD,
                seed % 3 == 1);
        if (family.name.contains("lookback") || family.name.contains("geometric")) {
            // Under cash dividends they need a second dimension or a simulation, and a walk would take minutes.
            quotes.payInProportion("ACME");
        }
        quotes.use(dynamics);
    }

    static List<Family> families() {
        // A lookback with a barrier needs a second dimension in any market, and a walk would take a minute.
        Stream<Family> single = ClaimFamilies.all().stream()
                .filter(family -> !family.name().equals("lookback with a barrier"))
                .map(family -> new Family(family.name(), family.name().contains("lookback") ? 1 : 4, family.maker()));
        Stream<Family> others = Stream.of(
                new Family(
                        "variance swap",
                        4,
                        d -> new VariancePeriods(
                                "ACME", d.dates(), d.strike(), 0.01, 1, 0.06, Double.POSITIVE_INFINITY, false)),
                new Family(
                        "basket",
                        4,
                        d -> new BasketOption(THREE, List.of(0.5, 0.3, 0.2), d.right(), d.strike(), d.expiry())),
                new Family(
                        "rainbow",
                        4,
                        d -> new RainbowOption(
                                THREE,
                                List.of(1.0, 1.05, 0.95),
                                d.right() == Right.CALL ? Rainbow.Payoff.CALL_ON_MAX : Rainbow.Payoff.PUT_ON_MIN,
                                d.strike(),
                                List.of(d.expiry()))));
        return Stream.concat(single, others).toList();
    }

    /** Returns how many steps were read from the kernel or a proxy. */
    int run(SoftAssertions all, int steps) {
        Position position = new Position(1, claim, Valuer.best(), 3, ClaimFamilies.START);
        PortfolioPricer pricer = new PortfolioPricer(new SolveCache());
        pricer.put(position);
        Market anchor = quotes.market();
        int streamed = 0;
        for (int step = 0; step < steps; step++) {
            Market market = quotes.market();
            Exposure exposure = pricer.reprice(market, anchor, () -> true);
            Result.Priced result = (Result.Priced) pricer.result(1);
            String where =
                    name + ", step " + step + " by " + result.engine() + (pricer.pricedDirectly() > 0 ? " afresh" : "");
            streamed += 1 - pricer.pricedDirectly();
            check(all, where, market, result);
            if (step % 4 == 3) {
                PortfolioPricer restarted = new PortfolioPricer(new SolveCache());
                restarted.put(position);
                all.assertThat(CachePropertyTest.haltingly(restarted, market, anchor))
                        .as(where)
                        .isEqualTo(exposure);
                all.assertThat(restarted.result(1)).as(where).isEqualTo(result);
            }
            if (move(step, result.estimate().boundary())) {
                anchor = quotes.market();
            }
        }
        return streamed;
    }

    /** Returns whether it went so far in time that a new anchor is due. */
    private boolean move(int step, Boundary boundary) {
        Instant now = quotes.market().now();
        double toDate = Years.between(now, claim.nextDate());
        boolean isLeap = step == 5 || step == 8;
        double years = isLeap
                ? toDate * random.nextDouble(step == 5 ? 0.1 : 0.9, 0.999)
                : Math.min(toDate / 4, Math.pow(10, random.nextDouble(0, 3.5)) / Years.SECONDS);
        for (String symbol : claim.underlyings()) {
            double spot = quotes.market().asset(symbol).spot();
            double level = boundary == null ? draw.barrier() : boundary.low() > 0 ? boundary.low() : boundary.high();
            if (step % 3 == 2 && random.nextBoolean()) {
                spot = (random.nextBoolean() && level > 50 && level < 200 ? level : draw.strike())
                        * Math.exp(0.02 * random.nextGaussian());
            }
            spot *= Math.exp(0.002 * random.nextGaussian());
            // The lifecycle replaces a claim whose barrier or extreme has been passed.
            if (claim instanceof ContinuousLookback option && option.isPassedBy(spot)) {
                spot = option.extreme() * option.extreme() / spot;
            } else if ((claim instanceof OneTouch || claim instanceof ContinuousBarrier)
                    && draw.direction().sign() * (spot - draw.barrier()) > 0) {
                spot = draw.barrier() * draw.barrier() / spot;
            }
            quotes.tick(Years.after(now, years), symbol, spot);
            if (isLeap || random.nextBoolean()) {
                quotes.requote(symbol);
            }
            if (random.nextInt(8) == 0) {
                quotes.moveDividends(symbol);
            }
        }
        if (random.nextInt(6) == 0) {
            quotes.moveRates();
        }
        return isLeap;
    }

    private void check(SoftAssertions all, String where, Market market, Result.Priced streamed) {
        Valuer converged = streamed.engine().equals("compact") ? Valuer.of("compact:level=5") : Valuer.best();
        Estimate expected = ((Result.Priced) converged.value(claim, market)).estimate();
        Estimate got = streamed.estimate();
        List<Model> models = market.models(claim);
        double size = claim.size(models.stream().mapToDouble(Model::spot).toArray());
        double miss = Math.abs(got.price() - expected.price());
        boolean isSimulated = streamed.engine().equals("monte-carlo");
        double tolerance = !pricesSkew
                ? (claim.paysCash() ? 2e-4 : 2e-5)
                : claim.paysCash() ? 2e-3 : isSimulated ? 4e-4 : isStochastic ? 3e-4 : 1.5e-4;

        all.assertThat(miss / size).as("price of " + where).isLessThanOrEqualTo(tolerance);
        all.assertThat(miss)
                .as("error estimate of " + where)
                .isLessThanOrEqualTo(got.error() + expected.error() + 1e-12 * size);
        double life = Years.between(market.now(), claim.horizon());
        double exposure = models.get(0).spot() * expected.greeks().delta().get("ACME");
        double usual = Math.max(size, Math.abs(exposure)) / 20;
        Greeks a = got.greeks();
        Greeks b = expected.greeks();
        double deviation = 0;
        for (int i = 0; i < models.size(); i++) {
            String symbol = claim.underlyings().get(i);
            double spot = models.get(i).spot();
            double share = usual / models.size();
            deviation = Math.sqrt(models.get(i).variance(life));
            checkGreek(
                    all, "delta of " + where, a.delta().get(symbol), b.delta().get(symbol), share / spot);
            checkGreek(
                    all,
                    "gamma of " + where,
                    a.gamma().get(symbol),
                    b.gamma().get(symbol),
                    share / (spot * spot * deviation));
            checkGreek(all, "vega of " + where, a.vega().get(symbol), b.vega().get(symbol), share * Math.sqrt(life));
        }
        checkGreek(all, "theta of " + where, a.theta(), b.theta(), usual * deviation / life);
        checkGreek(all, "rho of " + where, a.rho(), b.rho(), usual * life);
    }

    /** A Greek may cross zero, so it is held to a share of its own size plus a twentieth of the size usual for its kind. */
    private void checkGreek(SoftAssertions all, String what, double got, double expected, double usual) {
        double error = Math.abs(got - expected) / (Math.abs(expected) + usual);
        if (pricesSkew && (what.startsWith("gamma") || what.startsWith("theta"))) {
            roughErrors.add(error);
        } else {
            all.assertThat(error).as("%s, %s for %s", what, got, expected).isLessThanOrEqualTo(pricesSkew ? 0.1 : 0.01);
        }
    }
}
