package dev.pawl.pricing.analytic;

import static dev.pawl.pricing.analytic.Cases.assertGreeks;
import static dev.pawl.pricing.analytic.Cases.assertSimulated;
import static dev.pawl.pricing.analytic.Cases.at;
import static dev.pawl.pricing.analytic.Cases.dates;
import static dev.pawl.pricing.analytic.Cases.flat;
import static dev.pawl.pricing.analytic.Cases.integral;
import static dev.pawl.pricing.analytic.Cases.price;
import static dev.pawl.pricing.analytic.Cases.randomTerm;
import static dev.pawl.pricing.analytic.Cases.withCash;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.product.Asian;
import dev.pawl.domain.product.Binary;
import dev.pawl.domain.product.Cliquet;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Touch;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.ChooserOption;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.CompoundOption;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardContract;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.PowerOption;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.math.Roots;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each formula against an integral of its payoff, or against simulated paths. */
class ClosedFormValuesTest {
    private static final Instant YEAR = at(1);
    private static final List<Market> HARD = List.of(
            flat(0.05, 0.02, 0.3),
            flat(0.03, 0.03, 0.25),
            flat(0.03, 0.03 - 1e-9, 0.25),
            flat(0.03, 0.0051, 0.25),
            flat(-0.03, -0.035, 0.1),
            flat(-0.5, -0.52, 0.2),
            flat(0.1, 0, 0.004),
            flat(0, 0.1, 0.004),
            flat(0.02, 0, 1.5));

    /** The discounted expectation of a function of the log return to {@code t}, smooth between the kinks. */
    private static double expected(Model model, double t, DoubleUnaryOperator payoff, double... kinks) {
        double deviation = Math.sqrt(model.variance(t));
        double mean = Math.log(model.forward(t) / model.spot()) - deviation * deviation / 2;
        double[] edges = DoubleStream.concat(
                        DoubleStream.of(-13, 13), Arrays.stream(kinks).map(kink -> (kink - mean) / deviation))
                .filter(edge -> Math.abs(edge) <= 13)
                .sorted()
                .toArray();
        return model.discount(t)
                * IntStream.range(1, edges.length)
                        .mapToDouble(i -> integral(
                                z -> Normal.pdf(z) * payoff.applyAsDouble(mean + deviation * z),
                                edges[i - 1],
                                edges[i],
                                400))
                        .sum();
    }

    @Test
    void barriersMatchTheBrownianBridge() {
        for (Market market : HARD) {
            Model model = market.model("A", null);
            for (Direction direction : Direction.values()) {
                double barrier = direction.sign() * 0.098;
                DoubleUnaryOperator alive = x -> direction.reaches(x, barrier)
                        ? 0
                        : -Math.expm1(-2 * barrier * (barrier - x) / model.variance(1));
                for (Right right : Right.values()) {
                    for (double strike : new double[] {80, 101, 125}) {
                        Function<Knock, Claim> option = knock -> new ContinuousBarrier(
                                "A",
                                right,
                                strike,
                                YEAR,
                                direction,
                                knock,
                                100 * Math.exp(barrier),
                                knock == Knock.IN ? 2 : 0);
                        DoubleUnaryOperator payoff = x -> right.intrinsic(100 * Math.exp(x), strike);
                        DoubleUnaryOperator out = x -> alive.applyAsDouble(x) * payoff.applyAsDouble(x);
                        DoubleUnaryOperator in =
                                x -> payoff.applyAsDouble(x) - out.applyAsDouble(x) + 2 * alive.applyAsDouble(x);
                        double[] kinks = {barrier, Math.log(strike / 100)};
                        assertThat(price(option.apply(Knock.OUT), market))
                                .isCloseTo(expected(model, 1, out, kinks), within(1e-10));
                        assertThat(price(option.apply(Knock.IN), market))
                                .isCloseTo(expected(model, 1, in, kinks), within(1e-10));
                    }
                }
            }
        }
    }

    @Test
    void paymentAtTheTouchMatchesTheFirstPassageDensity() {
        for (Market market : HARD) {
            Model model = market.model("A", null);
            for (Direction direction : Direction.values()) {
                double barrier = direction.sign() * 0.098;
                DoubleUnaryOperator density = t -> {
                    double deviation = Math.sqrt(model.variance(t));
                    double score = (barrier - model.growth(t)) / deviation + deviation / 2;
                    return model.discount(t) * Math.abs(barrier) / (t * deviation) * Normal.pdf(score);
                };
                assertThat(price(
                                new OneTouch("A", direction, 100 * Math.exp(barrier), YEAR, Touch.Pays.AT_HIT), market))
                        .isCloseTo(integral(u -> 2 * u * density.applyAsDouble(u * u), 0, 1, 400), within(1e-12));
            }
        }
    }

    @Test
    void aLookbackIsAStripOfTouches() {
        for (Market market : HARD) {
            for (Right right : Right.values()) {
                Direction direction = right == Right.CALL ? Direction.UP : Direction.DOWN;
                double extreme = 100 + 3.0 * right.sign();
                double reach = 0.1 + 12 * market.model("A", null).vol(1);
                DoubleUnaryOperator touch = x -> {
                    double level = extreme * Math.exp(right.sign() * x);
                    double paid = price(new OneTouch("A", direction, level, YEAR, Touch.Pays.AT_EXPIRY), market);
                    return level * paid;
                };
                // At a high vol, touches far above the spot are rounding noise times a huge level.
                double strip = integral(touch, 0, Math.min(reach, 12.5), 60);
                double fixed = price(new ContinuousLookback("A", right, 100.0, extreme, YEAR, false, null), market);
                assertThat(fixed).isCloseTo(strip + price(new Cash(3, YEAR), market), within(1e-7));
                Right other = right == Right.CALL ? Right.PUT : Right.CALL;
                assertThat(price(new ContinuousLookback("A", other, null, extreme, YEAR, false, null), market))
                        .isCloseTo(
                                fixed - right.sign() * price(new ForwardContract("A", 100, YEAR), market),
                                within(1e-11));
            }
        }
    }

    @Test
    void payoffsOnOneDateMatchTheirIntegrals() {
        Market market = randomTerm(new SplittableRandom(3));
        Model model = market.model("A", null);
        double kink = Math.log(1.05);
        for (Right right : Right.values()) {
            DoubleUnaryOperator payoff = x -> right.intrinsic(100 * Math.exp(x), 105);
            Map<Claim, DoubleUnaryOperator> payoffs = Map.of(
                    new European("A", right, 105, YEAR),
                    payoff,
                    new PowerOption("A", right, 105, YEAR),
                    payoff.andThen(paid -> paid * paid),
                    new Digital("A", right, 105, YEAR, Binary.Pays.CASH),
                    payoff.andThen(Math::signum),
                    new Digital("A", right, 105, YEAR, Binary.Pays.ASSET),
                    x -> 100 * Math.exp(x) * Math.signum(payoff.applyAsDouble(x)));
            payoffs.forEach((claim, paid) ->
                    assertThat(price(claim, market)).isCloseTo(expected(model, 1, paid, kink), within(1e-10)));
        }
    }

    @Test
    void decisionsMatchTheirIntegrals() {
        Market market = randomTerm(new SplittableRandom(4));
        Model model = market.model("A", null);
        European call = new European("A", Right.CALL, 105, YEAR);
        European put = new European("A", Right.PUT, 98, at(0.45));
        Function<European, DoubleUnaryOperator> then =
                option -> x -> price(option, market.at(at(0.4)).withSpot("A", 100 * Math.exp(x)));
        DoubleUnaryOperator callThen = then.apply(call);
        DoubleUnaryOperator putThen = then.apply(put);
        double turn = Roots.between(x -> callThen.applyAsDouble(x) - putThen.applyAsDouble(x), -2, 2, 1e-14);
        assertThat(price(new ChooserOption("A", at(0.4), call, put), market))
                .isCloseTo(
                        expected(model, 0.4, x -> Math.max(callThen.applyAsDouble(x), putThen.applyAsDouble(x)), turn),
                        within(1e-10));
        for (European option : List.of(call, put)) {
            DoubleUnaryOperator worth = then.apply(option);
            double kink = Roots.between(x -> worth.applyAsDouble(x) - 6, -2, 2, 1e-14);
            for (Right right : Right.values()) {
                assertThat(price(new CompoundOption("A", right, 6, at(0.4), option), market))
                        .isCloseTo(
                                expected(model, 0.4, worth.andThen(value -> right.intrinsic(value, 6)), kink),
                                within(1e-10));
            }
        }
    }

    @Test
    void averagesMatchSimulation() {
        Market market = randomTerm(new SplittableRandom(5));
        Model model = market.model("A", null);
        ToDoubleFunction<double[]> average = s -> Math.exp((9.3 + Math.log(s[0] * s[1] * s[2])) / 5);
        Function<Double, Claim> put = strike ->
                new AverageOption("A", Asian.Payoff.PUT, Asian.Average.GEOMETRIC, dates(3, 0.75), 2, 9.3, strike, YEAR);
        assertSimulated(
                price(put.apply(102.0), market) / model.discount(1),
                model,
                dates(4, 1),
                s -> Math.max(102 - average.applyAsDouble(s), 0));
        assertSimulated(
                price(put.apply(null), market) / model.discount(1),
                model,
                dates(4, 1),
                s -> Math.max(average.applyAsDouble(s) - s[3], 0));
    }

    @Test
    void cashDividendsReachWhatIsLinearInTheSpot() {
        Market market = withCash(flat(0.06, 0, 0.2), 4, 0.1, 0.2);
        Model model = market.model("A", null);
        Claim forward = new AverageOption(
                "A", Asian.Payoff.FORWARD, Asian.Average.ARITHMETIC, dates(2, 0.3), 1, 97, 90.0, YEAR);
        assertThat(price(forward, market))
                .isCloseTo(
                        ((97 + model.forward(0.15) + model.forward(0.3)) / 3 - 90) * model.discount(1), within(1e-12));
        Claim later = new ForwardStartOption("A", Right.CALL, at(0.5), YEAR, 0.9, false);
        assertSimulated(
                price(later, market) / model.discount(1), model, dates(2, 1), s -> Math.max(s[1] - 0.9 * s[0], 0));
        assertGreeks(forward, market);
        assertGreeks(later, market);
    }

    @Test
    void cliquetsMatchSimulation() {
        Market market = randomTerm(new SplittableRandom(6));
        Model model = market.model("A", null);
        for (Cliquet.Style style : Cliquet.Style.values()) {
            for (boolean started : new boolean[] {false, true}) {
                Claim cliquet = new CliquetPeriods(
                        "A", style, dates(4, 1), 1, 1.2, started ? new CliquetPeriods.Started(80, 104, 1.3) : null);
                assertSimulated(price(cliquet, market), model, dates(4, 1), s -> {
                    double basket = started ? 1.3 : 1;
                    double paid = 0;
                    for (int i = started ? 0 : 1; i < 4; i++) {
                        double before = i == 0 ? 104 : s[i - 1];
                        double clamped = Math.min(Math.max(s[i] / before, 1), 1.2);
                        paid += (style == Cliquet.Style.ADDITIVE ? before : basket)
                                * (clamped - s[i] / before)
                                * model.discount((i + 1) / 4.0);
                        basket *= clamped;
                    }
                    return style == Cliquet.Style.DEFERRED
                            ? (basket - s[3] / (started ? 80 : s[0])) * model.discount(1)
                            : paid;
                });
            }
        }
    }
}
