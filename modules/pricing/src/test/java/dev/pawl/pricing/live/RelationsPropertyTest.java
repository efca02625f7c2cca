package dev.pawl.pricing.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.product.Asian;
import dev.pawl.domain.product.Binary;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Touch;
import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.DeskQuotes;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.BasketOption;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.ChooserOption;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.CompoundOption;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.DiscreteLookback;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardContract;
import dev.pawl.pricing.claim.InstalmentOption;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.Portfolio;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.live.ClaimFamilies.Draw;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What must hold in any model, for every kind of claim, in seeded random markets and at times up to a minute before a
 * date. Each relation is allowed its terms' error estimates and no more. {@code -Dwalks=N} multiplies the draws.
 */
class RelationsPropertyTest {
    private static final int DRAWS = 6 * Integer.getInteger("walks", 1);
    private static final double ROUNDING = 1e-9;
    private static final List<String> THREE = List.of("ACME", "BOLT", "CORE");

    private final SoftAssertions all = new SoftAssertions();

    @AfterEach
    void everyRelationHeld() {
        all.assertAll();
    }

    private record Case(String name, Draw draw, Market market) {
        /** Flat, curved or with cash dividends; and at the start, or close to {@code date}. */
        static Case of(int seed, Function<Draw, Instant> date) {
            SplittableRandom random = new SplittableRandom(seed);
            Draw draw = Draw.of(random);
            Market market = Markets.random(
                    random, ClaimFamilies.START, List.of(Markets.Kind.values()).get(seed % 3));
            Instant near = date.apply(draw).minusSeconds((long) Math.pow(10, random.nextDouble(1.8, 5)));
            return new Case("draw " + seed, draw, seed % 2 == 0 ? market : market.at(near));
        }

        Estimate value(Claim claim) {
            return value(claim, Valuer.best());
        }

        Estimate value(Claim claim, Valuer valuer) {
            Result result = valuer.value(claim, market);
            assertThat(result).as("%s: %s", name, claim).isInstanceOf(Result.Priced.class);
            return ((Result.Priced) result).estimate();
        }
    }

    @Test
    void callsAndPutsObeyParity() {
        for (Case c : cases(Draw::expiry)) {
            Draw d = c.draw;
            equal(
                    c,
                    "vanilla",
                    c.value(vanilla(d, Right.CALL)),
                    c.value(vanilla(d, Right.PUT)),
                    c.value(new ForwardContract("ACME", d.strike(), d.expiry())));
            equal(
                    c,
                    "binary",
                    c.value(new Cash(1, d.expiry())),
                    c.value(digital(d, Right.CALL)),
                    c.value(digital(d, Right.PUT)));
        }
        for (Case c : cases(d -> d.dates().get(0))) {
            Draw d = c.draw;
            Function<Asian.Payoff, Estimate> asian = payoff -> c.value(new AverageOption(
                    "ACME", payoff, Asian.Average.ARITHMETIC, d.dates(), 1, 98, d.strike(), d.expiry()));
            equal(
                    c,
                    "Asian",
                    asian.apply(Asian.Payoff.CALL),
                    asian.apply(Asian.Payoff.PUT),
                    asian.apply(Asian.Payoff.FORWARD));
            Function<Right, Estimate> compound = right ->
                    c.value(new CompoundOption("ACME", right, 2, d.dates().get(0), d.european()));
            equal(
                    c,
                    "compound",
                    compound.apply(Right.CALL),
                    compound.apply(Right.PUT),
                    c.value(new Portfolio(List.of(
                            new Portfolio.Holding(1, d.european()),
                            new Portfolio.Holding(-1, new Cash(2, d.dates().get(0)))))));
        }
    }

    @Test
    void parityHoldsWhereADividendCanUseUpTheSpot() {
        Market flat = Market.flat(ClaimFamilies.START, "ACME", 100, 0.04, 0, 0.5);
        Instant exAt = Markets.day(ClaimFamilies.START, 180);
        Market market = flat.with(flat.asset("ACME").withPayouts(List.of(new Asset.Payout(exAt, 70, 0))));
        Instant expiry = Markets.day(ClaimFamilies.START, 365);
        // What is left after the drop is a call on the dividend's amount.
        double left = Valuer.best().price(new European("ACME", Right.CALL, 70, exAt), flat) - 20 * Math.exp(-0.04);
        assertThat(Valuer.best().price(new ForwardContract("ACME", 20, expiry), market))
                .isCloseTo(left, within(5e-4));
        Estimate average = new Case("average", null, market)
                .value(new AverageOption(
                        "ACME", Asian.Payoff.FORWARD, Asian.Average.ARITHMETIC, List.of(expiry), 0, 0, 20.0, expiry));
        assertThat(average.price()).isCloseTo(left, within(average.error() + 1e-6));
    }

    @Test
    void inAndOutMakeTheWhole() {
        for (Case c : cases(Draw::expiry)) {
            Draw d = c.draw;
            Function<Knock, Estimate> barrier = knock -> c.value(new ContinuousBarrier(
                    "ACME", d.right(), d.strike(), d.expiry(), d.direction(), knock, d.barrier(), 0));
            equal(c, "barrier", c.value(d.european()), barrier.apply(Knock.IN), barrier.apply(Knock.OUT));
            Function<Touch.Pays, Estimate> touch =
                    pays -> c.value(new OneTouch("ACME", d.direction(), d.barrier(), d.expiry(), pays));
            equal(
                    c,
                    "touch",
                    c.value(new Cash(1, d.expiry())),
                    touch.apply(Touch.Pays.AT_EXPIRY),
                    touch.apply(Touch.Pays.NO_TOUCH));
        }
        for (Case c : cases(d -> d.dates().get(0))) {
            Draw d = c.draw;
            Function<Knock, Estimate> barrier = knock -> c.value(new DiscreteBarrier(
                    "ACME", d.right(), d.strike(), d.expiry(), d.direction(), knock, d.each(d.barrier()), 0));
            equal(c, "discrete barrier", c.value(d.european()), barrier.apply(Knock.IN), barrier.apply(Knock.OUT));
        }
    }

    @Test
    void aFurtherRightIsWorthNoLess() {
        for (Case c : cases(d -> d.dates().get(0))) {
            Draw d = c.draw;
            Estimate european = c.value(d.european());
            Estimate bermudan = c.value(new Bermudan("ACME", d.right(), d.each(d.strike())));
            atLeast(c, "Bermudan", bermudan, european);
            atLeast(c, "American", c.value(new American("ACME", d.right(), d.strike(), d.expiry())), bermudan);
            atLeast(c, "shout", c.value(new ShoutOption("ACME", d.right(), d.strike(), d.expiry())), european);
            atLeast(
                    c,
                    "chooser",
                    c.value(new ChooserOption("ACME", d.dates().get(0), vanilla(d, Right.CALL), vanilla(d, Right.PUT))),
                    european);
            atLeast(
                    c,
                    "lookback",
                    c.value(new DiscreteLookback(
                            "ACME", d.right(), d.strike(), null, d.dates(), d.expiry(), false, null)),
                    european);
            atLeast(
                    c,
                    "instalment",
                    european,
                    c.value(new InstalmentOption(
                            "ACME", d.right(), d.strike(), d.expiry(), d.each(1).subList(0, 3))));
        }
    }

    /** These pay more as the spot rises, or as it falls, and are convex in it. */
    @ParameterizedTest
    @ValueSource(strings = {"European", "American", "Bermudan", "shout", "power", "instalment", "discrete lookback"})
    void deltaAndGammaHaveTheirSigns(String name) {
        Function<Draw, SingleAssetClaim> maker = ClaimFamilies.named(name).maker();
        for (Case c : cases(d -> maker.apply(d).nextDate())) {
            Greeks greeks = c.value(maker.apply(c.draw)).greeks();
            all.assertThat(c.draw.right().sign() * greeks.delta().get("ACME"))
                    .as("delta, " + c.name)
                    .isGreaterThan(-1e-6);
            all.assertThat(greeks.gamma().get("ACME")).as("gamma, " + c.name).isGreaterThan(-1e-5);
        }
    }

    /** Against another method: a fine grid where one applies, and else simulation. */
    @ParameterizedTest
    @MethodSource("families")
    void theErrorEstimateCoversTheError(ClaimFamilies.Family family) {
        for (Case c : cases(d -> family.maker().apply(d).nextDate())) {
            SingleAssetClaim claim = family.maker().apply(c.draw);
            String own = Valuer.best().choose(claim, c.market).engine();
            Stream.of("quad:nodes=5", "fd", "compact:level=4", "monte-carlo:seed=1")
                    .filter(engine -> !engine.startsWith(own) || engine.contains("seed"))
                    .map(engine -> Valuer.of(engine).value(claim, c.market))
                    .filter(Result.Priced.class::isInstance)
                    .findFirst()
                    .ifPresent(other -> equal(
                            c,
                            own + " against " + ((Result.Priced) other).engine(),
                            c.value(claim),
                            ((Result.Priced) other).estimate()));
        }
    }

    static Stream<ClaimFamilies.Family> families() {
        // These two take seconds a solve. FiniteDifferencesTest holds them to their estimates.
        return ClaimFamilies.all().stream()
                .filter(family -> !family.name().equals("American lookback")
                        && !family.name().equals("lookback with a barrier"));
    }

    @ParameterizedTest
    @EnumSource(
            value = Rainbow.Payoff.class,
            names = {"PUT_ON_MIN", "CALL_ON_MAX"})
    void aBermudanRainbowKeepsItsSignsAndItsBoundNearADate(Rainbow.Payoff payoff) {
        int sign = payoff == Rainbow.Payoff.CALL_ON_MAX ? 1 : -1;
        for (int seed = 0; seed < DRAWS / 3; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            Draw d = Draw.of(random);
            Market market = new DeskQuotes(random, ClaimFamilies.START, THREE, Quoted.SPOT, false).market();
            Case c = new Case("draw " + seed, d, market.at(d.dates().get(0).minusSeconds(random.nextInt(60, 86_400))));
            List<Double> weights = random.doubles(3, 0.8, 1.2).boxed().toList();
            Estimate early = c.value(new RainbowOption(THREE, weights, payoff, d.strike(), d.dates()));
            atLeast(
                    c,
                    "rainbow",
                    early,
                    c.value(new RainbowOption(THREE, weights, payoff, d.strike(), List.of(d.expiry()))));
            for (String symbol : THREE) {
                all.assertThat(sign * early.greeks().delta().get(symbol))
                        .as("delta, " + c.name)
                        .isGreaterThan(-ROUNDING);
                all.assertThat(early.greeks().gamma().get(symbol))
                        .as("gamma, " + c.name)
                        .isGreaterThan(-ROUNDING);
            }
            Function<Right, Estimate> basket =
                    right -> c.value(new BasketOption(THREE, weights, right, 3 * d.strike(), d.expiry()));
            List<Portfolio.Holding> forwards = IntStream.range(0, 3)
                    .mapToObj(i -> new Portfolio.Holding(
                            weights.get(i), new ForwardContract(THREE.get(i), d.strike() / weights.get(i), d.expiry())))
                    .toList();
            equal(c, "basket", basket.apply(Right.CALL), basket.apply(Right.PUT), c.value(new Portfolio(forwards)));
        }
    }

    /** The figures are from backward induction on a lattice of three independent factors, by Gaussian convolution. */
    @ParameterizedTest
    @CsvSource({"28, 14, 16.7916", "1, 365, 16.838"})
    void aBermudanRainbowIsWithinItsEstimateOfALattice(int gap, int count, double lattice) {
        Market market = Market.flat(ClaimFamilies.START, "ACME", 100, 0.04, 0, 0.25)
                .with(Market.flat(ClaimFamilies.START, "BOLT", 100, 0.04, 0, 0.35)
                        .asset("BOLT"))
                .with(Market.flat(ClaimFamilies.START, "CORE", 100, 0.04, 0, 0.2)
                        .asset("CORE"))
                .withCorrelation("ACME", "BOLT", 0.5)
                .withCorrelation("ACME", "CORE", 0.3)
                .withCorrelation("BOLT", "CORE", 0.4);
        List<Instant> dates = IntStream.range(0, count)
                .mapToObj(i -> Markets.day(ClaimFamilies.START, 1 + gap * i))
                .toList();
        Estimate got = new Case("lattice", null, market)
                .value(new RainbowOption(THREE, List.of(1.0, 1.0, 1.0), Rainbow.Payoff.PUT_ON_MIN, 100, dates));
        assertThat(got.price()).isCloseTo(lattice, within(got.error()));
        assertThat(got.error()).isLessThan(0.02 * lattice);
    }

    private static List<Case> cases(Function<Draw, Instant> date) {
        return IntStream.range(0, DRAWS).mapToObj(seed -> Case.of(seed, date)).toList();
    }

    private void equal(Case c, String what, Estimate whole, Estimate... parts) {
        all.assertThat(Stream.of(parts).mapToDouble(Estimate::price).sum())
                .as(what + ", " + c.name)
                .isCloseTo(
                        whole.price(),
                        within(whole.error()
                                + Stream.of(parts).mapToDouble(Estimate::error).sum()
                                + ROUNDING));
    }

    private void atLeast(Case c, String what, Estimate more, Estimate less) {
        all.assertThat(more.price() + more.error() + less.error() + ROUNDING)
                .as(what + ", " + c.name)
                .isGreaterThanOrEqualTo(less.price());
    }

    private static European vanilla(Draw d, Right right) {
        return new European("ACME", right, d.strike(), d.expiry());
    }

    private static Digital digital(Draw d, Right right) {
        return new Digital("ACME", right, d.strike(), d.expiry(), Binary.Pays.CASH);
    }
}
