package dev.pawl.pricing.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.Asian;
import dev.pawl.domain.product.Binary;
import dev.pawl.domain.product.Cliquet;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Touch;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.DeskQuotes;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.ChooserOption;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.Portfolio;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.live.ClaimFamilies.Draw;
import dev.pawl.pricing.model.BlackScholes;
import dev.pawl.pricing.model.Dupire;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.smile.EuroStoxxQuotes;
import dev.pawl.pricing.smile.SmileQuotes;
import dev.pawl.pricing.solve.ImpliedVol;
import dev.pawl.pricing.solve.Solution;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.assertj.core.data.Percentage;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What must hold under local vol on a desk's surfaces, clean and noisy. {@code -Dwalks=N} multiplies the draws. */
class LocalVolTest {
    private static final Instant START = ClaimFamilies.START;

    private final SoftAssertions all = new SoftAssertions();

    static IntStream seeds() {
        return IntStream.range(0, 4 * Integer.getInteger("walks", 1));
    }

    @AfterEach
    void everyRelationHeld() {
        all.assertAll();
    }

    /** Black-Scholes at one vol breaks the first three on a skew. */
    @ParameterizedTest
    @MethodSource("seeds")
    void boundsThatHoldInAnyModelHold(int seed) {
        Market market = market(seed, "ACME");
        Draw d = Draw.of(new SplittableRandom(seed));
        double low = Math.min(d.barrier(), 1e4 / d.barrier());
        European wing = new European("ACME", Right.PUT, low, d.expiry());
        atLeast(
                "touch",
                value(new OneTouch("ACME", Direction.DOWN, low, d.expiry(), Touch.Pays.AT_EXPIRY), market),
                value(new Digital("ACME", Right.PUT, low, d.expiry(), Binary.Pays.CASH), market));
        atLeast(
                "chooser",
                value(
                        new ChooserOption(
                                "ACME",
                                d.dates().get(1),
                                new European("ACME", Right.CALL, 1.4 * 1e4 / low, d.expiry()),
                                wing),
                        market),
                value(wing, market));
        equal(
                "forward start",
                value(
                        new ForwardStartOption("ACME", Right.PUT, START.plusSeconds(1), d.expiry(), low / 100, false),
                        market),
                value(wing, market));
        Estimate european = value(d.european(), market);
        Estimate bermudan = value(new Bermudan("ACME", d.right(), d.each(d.strike())), market);
        atLeast("Bermudan", bermudan, european);
        atLeast("American", value(new American("ACME", d.right(), d.strike(), d.expiry()), market), bermudan);
        atLeast("shout", value(new ShoutOption("ACME", d.right(), d.strike(), d.expiry()), market), european);
        Estimate watchedOnDates = value(
                new DiscreteBarrier(
                        "ACME", d.right(), d.strike(), d.expiry(), d.direction(), Knock.OUT, d.each(d.barrier()), 0),
                market);
        atLeast("discrete barrier", european, watchedOnDates);
        atLeast(
                "barrier",
                watchedOnDates,
                value(
                        new ContinuousBarrier(
                                "ACME", d.right(), d.strike(), d.expiry(), d.direction(), Knock.OUT, d.barrier(), 0),
                        market));
        equal(
                "Asian parity",
                asian(d, Asian.Payoff.CALL, market),
                asian(d, Asian.Payoff.PUT, market),
                asian(d, Asian.Payoff.FORWARD, market));
    }

    /** At a quote, sticky strike makes a European's price and Greeks those of Black-Scholes. */
    @ParameterizedTest
    @CsvSource({"0, 1, 5", "2, 4, 3", "3, 6, 8", "6, 3, 7"})
    void aGridGivesAQuotedEuropeanItsBlackScholesPriceAndGreeks(int seed, int expiry, int strike) {
        Market market = market(seed, "ACME");
        VolSurface.Smile smile = market.vols("ACME").smiles().get(expiry);
        European option = new European("ACME", Right.PUT, smile.strikes().get(strike), smile.date());
        Estimate expected = value(option, market.with(market.asset("ACME").withDynamics(BlackScholes.DYNAMICS)));
        for (String engine : List.of("analytic", "fd")) {
            Estimate got = value(option, market, engine);
            all.assertThat(got.price()).as(engine).isCloseTo(expected.price(), within(got.error() + 1e-3));
            List<Function<Greeks, Double>> greeks = List.of(
                    each -> each.delta().get("ACME"),
                    each -> each.gamma().get("ACME"),
                    each -> each.vega().get("ACME"),
                    Greeks::theta,
                    Greeks::rho);
            greeks.forEach(greek -> all.assertThat(greek.apply(got.greeks()))
                    .as("%s, Greek %d", engine, greeks.indexOf(greek))
                    .isCloseTo(greek.apply(expected.greeks()), Percentage.withPercentage(3)));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "European",
                "discrete barrier",
                "unstarted Asian",
                "seasoned Asian",
                "forward start",
                "additive cliquet",
                "deferred cliquet"
            })
    void gridsAndPathsAgree(String name) {
        seeds().filter(seed -> seed % 4 == name.length() % 4).forEach(seed -> {
            Market market = market(seed, "ACME");
            Draw d = Draw.of(new SplittableRandom(seed));
            Claim claim = name.startsWith("deferred")
                    ? new CliquetPeriods(
                            "ACME",
                            Cliquet.Style.DEFERRED,
                            d.dates(),
                            0.97,
                            1.08,
                            new CliquetPeriods.Started(95, 102, 1.05))
                    : ClaimFamilies.named(name).maker().apply(d);
            equal(name + ", draw " + seed, value(claim, market, "fd"), value(claim, market, "monte-carlo:paths=8192"));
        });
    }

    /** A smile with one vol at every strike has a flat local vol, for which Black-Scholes' engines give the answers. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "shout",
                "lookback",
                "American lookback",
                "compound",
                "instalment",
                "power",
                "discrete lookback",
                "geometric Asian"
            })
    void withNoSkewItIsBlackScholes(String name) {
        Market flat = Market.flat(START, "ACME", 100, 0.04, 0.01, 0.3);
        Claim claim = ClaimFamilies.named(name).maker().apply(Draw.of(new SplittableRandom(3)));
        String engine =
                name.startsWith("discrete") || name.startsWith("geometric") ? "monte-carlo:paths=4096" : Valuer.BEST;
        equal(
                name,
                value(claim, flat.with(flat.asset("ACME").withDynamics(Dupire.UNFITTED)), engine),
                value(claim, flat));
    }

    /** The best and the worst of two holdings are the two together. */
    @Test
    void eachOfSeveralUnderlyingsKeepsItsSmile() {
        Market market = market(0, "ACME", "BOLT");
        Instant expiry = Markets.day(START, 200);
        List<Estimate> parts = new ArrayList<>();
        for (Rainbow.Payoff payoff : List.of(Rainbow.Payoff.PUT_ON_MAX, Rainbow.Payoff.PUT_ON_MIN)) {
            parts.add(value(
                    new RainbowOption(List.of("ACME", "BOLT"), List.of(1.0, 1.0), payoff, 85, List.of(expiry)),
                    market,
                    "monte-carlo:paths=4096"));
        }
        equal(
                "rainbows",
                value(
                        new Portfolio(Stream.of("ACME", "BOLT")
                                .map(symbol -> new Portfolio.Holding(1, new European(symbol, Right.PUT, 85, expiry)))
                                .toList()),
                        market),
                parts.toArray(Estimate[]::new));
    }

    /** Andreasen and Huge's (2011) surface. Their spline, as QuantLib tests it, is held to 0.0015 in vol on a grid. */
    @Test
    void aGridRepricesTheEuroStoxxQuotes() throws IOException {
        List<SmileQuotes> quotes = EuroStoxxQuotes.read();
        List<VolSurface.Smile> smiles = quotes.stream()
                .map(smile -> new VolSurface.Smile(
                        Years.after(START, smile.time()),
                        smile.points().stream()
                                .map(point -> 100 * Math.exp(point.moneyness()))
                                .toList(),
                        smile.points().stream().map(SmileQuotes.Point::bidVol).toList()))
                .toList();
        Market flat = Market.flat(START, "ACME", 100, 0, 0, 0.2);
        Market market = flat.with(
                flat.asset("ACME").withVols(new VolSurface(START, smiles)).withDynamics(Dupire.UNFITTED));
        for (VolSurface.Smile smile : smiles) {
            for (double strike : smile.strikes()) {
                European option = new European("ACME", strike < 100 ? Right.PUT : Right.CALL, strike, smile.date());
                Solution vol =
                        ImpliedVol.of(option, Valuer.of("fd:steps=100").price(option, market), market, Valuer.best());
                all.assertThat(((Solution.Unique) vol).value())
                        .as("%s at %s", strike, smile.date())
                        .isCloseTo(smile.vol(strike), within(0.0015));
            }
        }
    }

    private static Market market(int seed, String... symbols) {
        DeskQuotes quotes = new DeskQuotes(
                new SplittableRandom(seed),
                START,
                List.of(symbols),
                seed % 4 == 3 ? Quoted.SPOT : Quoted.FORWARD,
                seed % 3 == 1);
        quotes.useLocalVol();
        return quotes.market();
    }

    private static Estimate asian(Draw d, Asian.Payoff payoff, Market market) {
        return value(
                new AverageOption("ACME", payoff, Asian.Average.ARITHMETIC, d.dates(), 1, 98, d.strike(), d.expiry()),
                market);
    }

    private static Estimate value(Claim claim, Market market) {
        return value(claim, market, Valuer.BEST);
    }

    private static Estimate value(Claim claim, Market market, String engine) {
        Result result = Valuer.of(engine).value(claim, market);
        assertThat(result).as("%s", claim).isInstanceOf(Result.Priced.class);
        return ((Result.Priced) result).estimate();
    }

    private void equal(String what, Estimate whole, Estimate... parts) {
        all.assertThat(Stream.of(parts).mapToDouble(Estimate::price).sum())
                .as(what)
                .isCloseTo(
                        whole.price(),
                        within(whole.error()
                                + Stream.of(parts).mapToDouble(Estimate::error).sum()));
    }

    private void atLeast(String what, Estimate more, Estimate less) {
        all.assertThat(more.price() + more.error() + less.error()).as(what).isGreaterThanOrEqualTo(less.price());
    }
}
