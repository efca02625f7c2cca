package dev.pawl.pricing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.Cliquet;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Touch;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.BasketOption;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.claim.VariancePeriods;
import dev.pawl.pricing.engine.BumpedGreeks;
import dev.pawl.pricing.math.Black;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.TermMarket;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The engines that a desk's market goes to, each against one that shares no method with it. */
class DeskEnginesTest {
    private static final Instant NOW = Instant.parse("2026-06-01T14:00:00Z");
    private static final List<String> THREE = List.of("A", "B", "C");

    private final SplittableRandom random = new SplittableRandom(12);

    private static Instant day(int days) {
        return NOW.plusSeconds(86_400L * days);
    }

    private static List<Instant> dates(int count, int daysApart) {
        return IntStream.rangeClosed(1, count).mapToObj(i -> day(i * daysApart)).toList();
    }

    private Market desk(List<String> symbols, Quoted quoted) {
        return new DeskQuotes(random, NOW, symbols, quoted, random.nextInt(3) == 0).market();
    }

    private static Estimate estimate(Valuer valuer, Claim claim, Market market, String engine) {
        Result.Priced priced = (Result.Priced) valuer.value(claim, market);
        assertThat(priced.engine()).as("%s", claim).startsWith(engine);
        return priced.estimate();
    }

    @ParameterizedTest
    @ValueSource(strings = {"American", "barrier", "touch", "discrete barrier", "Bermudan", "shout"})
    void theCompactGridAgreesWithTheGeneralOne(String kind) {
        for (int round = 0; round < (kind.equals("shout") ? 2 : 8); round++) {
            Right right = round % 2 == 0 ? Right.PUT : Right.CALL;
            Direction side = round % 4 < 2 ? Direction.DOWN : Direction.UP;
            Knock knock = round < 4 ? Knock.OUT : Knock.IN;
            double strike = random.nextDouble(85, 115);
            double barrier = 100 * Math.exp(side.sign() * random.nextDouble(0.05, 0.4));
            List<Instant> dates = dates(12, random.nextInt(8, 40));
            Instant expiry = dates.get(11);
            ContingentClaim claim = switch (kind) {
                case "American" -> new American("A", right, strike, expiry);
                case "barrier" -> new ContinuousBarrier("A", right, strike, expiry, side, knock, barrier, 1);
                case "touch" -> new OneTouch("A", side, barrier, expiry, Touch.Pays.AT_HIT);
                case "discrete barrier" ->
                    new DiscreteBarrier(
                            "A",
                            right,
                            strike,
                            expiry,
                            side,
                            knock,
                            dates.stream().map(date -> new Dated(date, barrier)).toList(),
                            1);
                case "Bermudan" ->
                    new Bermudan(
                            "A",
                            right,
                            dates.stream().map(date -> new Dated(date, strike)).toList());
                default -> new ShoutOption("A", right, strike, expiry);
            };
            Market market = desk(List.of("A"), Quoted.SPOT);
            Estimate got = estimate(Valuer.best(), claim, market, "compact");
            Estimate expected = estimate(Valuer.of("fd"), claim, market, "fd");
            assertThat(got.error()).isLessThanOrEqualTo(5.01e-6 * claim.size(Math.max(100, strike)));
            assertThat(got.price()).as("%s", claim).isCloseTo(expected.price(), within(got.error() + expected.error()));
            assertGreeks(got.greeks(), expected.greeks(), claim.size(100), 0.01);
        }
    }

    static List<ContingentClaim> withoutAFormula() {
        List<ContingentClaim> claims = new ArrayList<>();
        for (Cliquet.Style style : Cliquet.Style.values()) {
            claims.add(new CliquetPeriods("A", style, dates(5, 91), 1, 1.1, null));
            claims.add(new CliquetPeriods(
                    "A",
                    style,
                    dates(3, 180),
                    0.95,
                    Double.POSITIVE_INFINITY,
                    new CliquetPeriods.Started(90, 104, 1.1)));
        }
        claims.add(new ForwardStartOption("A", Right.CALL, day(200), day(560), 1.05, false));
        claims.add(new ForwardStartOption("A", Right.PUT, day(200), day(560), 0.9, true));
        claims.add(new BasketOption(THREE, List.of(0.5, 0.3, 0.2), Right.PUT, 95, day(500)));
        claims.add(new BasketOption(List.of("A", "B"), List.of(1.0, -0.9), Right.CALL, 5, day(300)));
        for (Rainbow.Payoff payoff : Rainbow.Payoff.values()) {
            claims.add(
                    payoff == Rainbow.Payoff.EXCHANGE
                            ? new RainbowOption(List.of("A", "B"), List.of(1.0, 0.95), payoff, 0, List.of(day(400)))
                            : new RainbowOption(THREE, List.of(1.0, 1.1, 0.9), payoff, 102, List.of(day(400))));
        }
        return claims;
    }

    @ParameterizedTest
    @MethodSource("withoutAFormula")
    void conditioningUnderCashDividendsAgreesWithSimulation(ContingentClaim claim) {
        Market market =
                TermMarket.of(claim, desk(claim.underlyings(), Quoted.SPOT)).market();
        Estimate got = estimate(Valuer.best(), claim, market, "conditioning");
        Estimate expected = estimate(Valuer.of("monte-carlo:paths=16384"), claim, market, "monte-carlo");
        assertThat(got.price()).isCloseTo(expected.price(), within(got.error() + expected.error()));
        assertThat(got.greeks().rho())
                .isCloseTo(
                        expected.greeks().rho(),
                        within(0.02 * Math.abs(expected.greeks().rho()) + (claim.paysCash() ? 2e-3 : 0.2)));
    }

    /** The figure is from a backward recursion on 120 spots, with a double Gaussian integral across each dividend. */
    @Test
    void aCliquetUnderQuarterlyCashDividendsMatchesDirectIntegration() {
        Market flat = Market.flat(NOW, "A", 100, 0.04, 0, 0.25);
        Market market = flat.with(flat.asset("A")
                .withPayouts(IntStream.range(0, 9)
                        .mapToObj(i -> new Asset.Payout(day(20 + 91 * i), 0.9, 0))
                        .toList()));
        Claim cliquet = new CliquetPeriods(
                "A",
                Cliquet.Style.MULTIPLICATIVE,
                IntStream.range(0, 9).mapToObj(i -> day(55 + 91 * i)).toList(),
                1,
                1.1,
                null);
        assertThat(estimate(Valuer.best(), cliquet, market, "conditioning").price())
                .isCloseTo(0.2794366, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource(Rainbow.Payoff.class)
    void withNoDividendsTheRainbowIntegralIsTheClosedForm(Rainbow.Payoff payoff) {
        for (double correlation : new double[] {-0.3, 0.5, 0.85, 0.99}) {
            List<String> symbols = payoff == Rainbow.Payoff.EXCHANGE ? List.of("A", "B") : THREE;
            Market market = desk(THREE, Quoted.SPOT)
                    .withCorrelation("A", "B", correlation)
                    .withCorrelation("A", "C", correlation)
                    .withCorrelation("B", "C", correlation);
            for (String symbol : THREE) {
                market = market.with(market.asset(symbol).withPayouts(List.of()));
            }
            Claim claim = new RainbowOption(
                    symbols,
                    List.of(1.0, 1.1, 0.9).subList(0, symbols.size()),
                    payoff,
                    payoff == Rainbow.Payoff.EXCHANGE ? 0 : random.nextDouble(60, 150),
                    List.of(day(random.nextInt(5, 700))));
            Estimate got = estimate(Valuer.of("conditioning"), claim, market, "conditioning");
            Estimate expected = estimate(Valuer.best(), claim, market, "analytic");
            assertThat(got.price()).as("%s", claim).isCloseTo(expected.price(), within(got.error()));
            assertGreeks(got.greeks(), expected.greeks(), 100, 0.005);
        }
    }

    @Test
    void spotVolsGiveAGridTheEuropeansThatTheForwardsVolsGiveBlack() {
        for (int round = 0; round < 12; round++) {
            Market market = desk(List.of("A"), Quoted.FORWARD);
            European option = new European(
                    "A",
                    round % 2 == 0 ? Right.PUT : Right.CALL,
                    random.nextDouble(70, 130),
                    day(random.nextInt(95, 740)));
            Model quoted = market.quotedModel("A", option.strike(), option.expiry());
            double t = quoted.years(option.expiry());
            double black = quoted.discount(t)
                    * Black.price(
                            option.right().sign(), quoted.forward(t), option.strike(), Math.sqrt(quoted.variance(t)));
            Estimate formula = estimate(Valuer.best(), option, market, "analytic");
            Estimate grid = estimate(Valuer.of("fd"), option, market, "fd");
            assertThat(formula.price()).isCloseTo(black, within(1e-10));
            assertThat(grid.price()).isCloseTo(black, within(5e-4));
            assertGreeks(grid.greeks(), formula.greeks(), 100, 0.005);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void aVarianceSwapIsTheSameOnEitherQuotingOfOneSurface(int seed) {
        Market market = new DeskQuotes(new SplittableRandom(seed), NOW, List.of("A"), Quoted.FORWARD, false)
                .market()
                .withSpot("A", 100.3);
        // Greeks hold the vols at the money fixed and bumps do not, so the spot is off the strikes and the first period
        // short.
        List<Instant> fixings = Stream.concat(Stream.of(NOW.plusSeconds(7_200)), dates(52, 14).stream())
                .toList();
        VariancePeriods swap = new VariancePeriods("A", fixings, 100.0, 0, 0.5, 0.06, Double.POSITIVE_INFINITY, true);
        List<Double> strikes = DoubleStream.iterate(-3, k -> k < 2, k -> k + 0.004)
                .mapToObj(k -> 100 * Math.exp(k))
                .toList();
        List<Double> vols = strikes.stream()
                .map(strike -> market.model("A", strike, swap.horizon()).vol(Years.between(NOW, swap.horizon())))
                .toList();
        Market ofSpot = market.with(market.asset("A")
                .withVols(new VolSurface(NOW, List.of(new VolSurface.Smile(swap.horizon(), strikes, vols)))));
        Estimate got = estimate(Valuer.best(), swap, market, "analytic");
        assertThat(got.price()).isCloseTo(Valuer.best().price(swap, ofSpot), within(got.error()));
        assertThat(got.error()).isLessThan(5.2e-4 * (got.price() + 0.06));
        assertGreeks(
                got.greeks(),
                new BumpedGreeks(market, moved -> Valuer.best().price(swap, moved))
                        .greeks(List.of("A"), swap.nextDate()),
                1,
                0.01);
    }

    private static void assertGreeks(Greeks got, Greeks expected, double size, double share) {
        expected.delta().forEach((symbol, delta) -> {
            assertThat(got.delta().get(symbol))
                    .as("delta")
                    .isCloseTo(delta, within(share * (Math.abs(delta) + size / 2_000)));
            assertThat(got.gamma().get(symbol))
                    .as("gamma")
                    .isCloseTo(
                            expected.gamma().get(symbol),
                            within(share * (Math.abs(expected.gamma().get(symbol)) + size / 50_000)));
            assertThat(got.vega().get(symbol))
                    .as("vega")
                    .isCloseTo(
                            expected.vega().get(symbol),
                            within(share * (Math.abs(expected.vega().get(symbol)) + size / 20)));
        });
        assertThat(got.theta())
                .as("theta")
                .isCloseTo(expected.theta(), within(share * (Math.abs(expected.theta()) + size / 50)));
        assertThat(got.rho())
                .as("rho")
                .isCloseTo(expected.rho(), within(share * (Math.abs(expected.rho()) + size / 20)));
    }
}
