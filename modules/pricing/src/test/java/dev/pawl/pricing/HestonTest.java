package dev.pawl.pricing;

import static dev.pawl.pricing.HestonMarkets.NOW;
import static dev.pawl.pricing.HestonMarkets.assertAgree;
import static dev.pawl.pricing.HestonMarkets.assertGreeksAgree;
import static dev.pawl.pricing.HestonMarkets.desk;
import static dev.pawl.pricing.HestonMarkets.heston;
import static dev.pawl.pricing.HestonMarkets.in;
import static dev.pawl.pricing.HestonMarkets.under;
import static dev.pawl.pricing.HestonMarkets.value;
import static dev.pawl.pricing.HestonMarkets.withDividends;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.ChooserOption;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.CompoundOption;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.DoubleKnockOut;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.claim.InstalmentOption;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.PowerOption;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.engine.BumpedGreeks;
import dev.pawl.pricing.heston.HestonCalibration;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.model.BlackScholes;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.QuoteKey;
import dev.pawl.pricing.solve.ImpliedVol;
import dev.pawl.pricing.solve.Solution;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.util.DoubleComparator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Fourier integrals, grids and paths under Heston, against published prices, Black-Scholes and each other. */
class HestonTest {
    private static final int CASES = Integer.getInteger("pawl.heston.cases", 4);
    private static final HestonParameters SKEWED = new HestonParameters(0.05, 2, 0.07, 0.7, -0.65);

    /** Lewis's prices. */
    @ParameterizedTest
    @CsvSource({
        "80, 7.958878113256768, 26.774758743998854",
        "90, 12.017966707346305, 20.933349000596710",
        "100, 17.055270961270109, 16.070154917028834",
        "110, 23.017825898442801, 12.132211516709845",
        "120, 29.811026202682472, 9.024913483457836"
    })
    void europeansHaveThePublishedPrices(double strike, double put, double call) {
        Market market = heston(100, 0.01, 0.02, new HestonParameters(0.04, 4, 0.25, 1, -0.5));
        assertThat(Valuer.best().price(new European("A", Right.PUT, strike, in(1)), market))
                .isCloseTo(put, within(1e-8));
        assertThat(Valuer.best().price(new European("A", Right.CALL, strike, in(1)), market))
                .isCloseTo(call, within(1e-8));
    }

    /** Ikonen and Toivanen's (2005), which are themselves from a grid. */
    @ParameterizedTest
    @CsvSource({"8, 2", "9, 1.10763", "10, 0.520038", "11, 0.213681", "12, 0.082046"})
    void americansHaveThePublishedPrices(double spot, double price) {
        Market market = heston(spot, 0.1, 0, new HestonParameters(0.0625, 5, 0.16, 0.9, 0.1));
        assertThat(Valuer.best().price(new American("A", Right.PUT, 10, in(0.25)), market))
                .isCloseTo(price, within(1e-4));
    }

    @Test
    void theThreeMethodsAgreeOnRandomParameters() {
        SplittableRandom random = new SplittableRandom(18);
        for (int i = 0; i < CASES; i++) {
            HestonParameters heston = new HestonParameters(
                    random.nextDouble(0.01, 0.15),
                    random.nextDouble(0.3, 5),
                    random.nextDouble(0.02, 0.12),
                    random.nextDouble(0.1, 1.2),
                    random.nextDouble(-0.9, 0.3));
            Market market = heston(100, random.nextDouble(-0.01, 0.08), random.nextDouble(0.04), heston);
            double t = random.nextDouble(0.05, 2);
            double strike = 100 * Math.exp(random.nextGaussian() * Math.sqrt(heston.total(t)) / 2);
            Right right = random.nextBoolean() ? Right.CALL : Right.PUT;
            Claim claim = i % 4 < 3
                    ? new European("A", right, strike, in(t))
                    : new Digital("A", right, strike, in(t), Binary.Pays.CASH);
            Estimate exact = value("analytic", claim, market);
            Estimate grid = value("fd", claim, market);
            assertAgree(grid, exact);
            assertGreeksAgree(grid.greeks(), exact.greeks(), 0.02);
            assertAgree(value("monte-carlo:paths=8192", claim, market), exact);
        }
    }

    @Test
    void pathsAgreeWithGridsUnderCashDividendsAndWithTheFormulaForAForwardStart() {
        Market market = heston(100, 0.04, 0, SKEWED);
        for (Claim claim : List.of(
                new European("A", Right.PUT, 95, in(0.8)),
                new ContinuousBarrier("A", Right.PUT, 100, in(0.5), Direction.DOWN, Knock.IN, 85, 1))) {
            assertAgree(
                    value("monte-carlo:paths=8192", claim, withDividends(market)),
                    value("fd", claim, withDividends(market)));
        }
        for (boolean onReturn : List.of(false, true)) {
            Claim claim = new ForwardStartOption("A", Right.CALL, in(0.75), in(1), 1.03, onReturn);
            Estimate paths = value("monte-carlo:paths=8192", claim, market);
            Estimate exact = value("analytic", claim, market);
            assertAgree(paths, exact);
            assertGreeksAgree(paths.greeks(), exact.greeks(), 0.03);
            Estimate grid = value("fd", claim, market);
            assertAgree(grid, exact);
            assertGreeksAgree(grid.greeks(), exact.greeks(), 0.01);
        }
    }

    static Stream<Claim> claimsWithAState() {
        List<Instant> dates = List.of(in(0.05), in(0.3), in(0.55));
        return Stream.of(
                new AverageOption("A", Asian.Payoff.PUT, Asian.Average.ARITHMETIC, dates, 2, 190, 99.0, in(0.6)),
                new AverageOption("A", Asian.Payoff.CALL, Asian.Average.ARITHMETIC, dates, 0, 0, null, in(0.7)),
                new CliquetPeriods("A", Cliquet.Style.ADDITIVE, dates, 0.97, 1.06, null),
                new CliquetPeriods(
                        "A", Cliquet.Style.DEFERRED, dates, 0.97, 1.06, new CliquetPeriods.Started(90, 97, 1.1)),
                SampleNotes.phoenix(List.of("A"), 105, SampleNotes.days(30, 60, 4), null, false));
    }

    @ParameterizedTest
    @MethodSource("claimsWithAState")
    void gridsWithAStateAgreeWithPaths(Claim claim) {
        Market market = withDividends(heston(100, 0.04, 0, SKEWED));
        double size = ((ContingentClaim) claim).size(100);

        assertThat(Valuer.best().engineFor(claim, market)).isEqualTo("fd");
        assertThat(Valuer.best().price(claim, market))
                .isCloseTo(Valuer.of("monte-carlo:paths=65536").price(claim, market), within(4e-4 * size));
    }

    /** The second underlying is so far up that it is never the worst. */
    @Test
    void anIssuerCallsOnPathsAsOnTheGrid() {
        Market one = heston(100, 0.04, 0, SKEWED);
        Market both =
                one.with(Market.flat(NOW, "B", 1e4, 0.04, 0, 0.2).asset("B")).withCorrelation("A", "B", 0.3);
        Function<List<String>, Claim> note =
                symbols -> SampleNotes.phoenix(symbols, 110, SampleNotes.days(30, 60, 4), null, true);

        assertThat(Valuer.of("monte-carlo:paths=32768").price(note.apply(List.of("A", "B")), both))
                .isCloseTo(Valuer.best().price(note.apply(List.of("A")), one), within(8e-4));
    }

    static Stream<Claim> claims() {
        List<Instant> dates = List.of(in(0.25), in(0.5), in(0.75));
        European call = new European("A", Right.CALL, 105, in(0.75));
        return Stream.of(
                new European("A", Right.PUT, 95, in(0.75), true),
                new American("A", Right.CALL, 90, in(0.75)),
                new Bermudan(
                        "A",
                        Right.PUT,
                        dates.stream().map(date -> new Dated(date, 105)).toList()),
                new ShoutOption("A", Right.PUT, 100, in(0.75)),
                new Digital("A", Right.CALL, 105, in(0.75), Binary.Pays.ASSET),
                new PowerOption("A", Right.CALL, 105, in(0.75)),
                new OneTouch("A", Direction.UP, 120, in(0.75), Touch.Pays.AT_EXPIRY),
                new ContinuousBarrier("A", Right.CALL, 100, in(0.75), Direction.UP, Knock.OUT, 130, 2),
                new DiscreteBarrier(
                        "A",
                        Right.PUT,
                        100,
                        in(0.75),
                        Direction.DOWN,
                        Knock.IN,
                        dates.stream().map(date -> new Dated(date, 85)).toList(),
                        1),
                new DoubleKnockOut("A", 75, 130, in(0.75), Right.PUT, 105, 0, 1),
                new CompoundOption("A", Right.PUT, 6, in(0.3), call),
                new InstalmentOption("A", Right.CALL, 100, in(0.75), List.of(new Dated(in(0.3), 3))),
                new ChooserOption("A", in(0.3), call, new European("A", Right.PUT, 95, in(0.5))),
                new AverageOption("A", Asian.Payoff.CALL, Asian.Average.ARITHMETIC, dates, 0, 0, 100.0, in(0.75)),
                new CliquetPeriods("A", Cliquet.Style.MULTIPLICATIVE, dates, 1, 1.1, null),
                SampleNotes.phoenix(List.of("A"), 105, SampleNotes.days(30, 60, 4), SampleNotes.days(14, 14, 15), true),
                new ContinuousLookback("A", Right.PUT, null, 105, in(0.25), false, null));
    }

    @ParameterizedTest
    @MethodSource("claims")
    void withNoVolOfVarianceItIsBlackScholes(Claim claim) {
        Estimate expected = value("best", claim, withDividends(Market.flat(NOW, "A", 100, 0.04, 0.01, 0.25)));
        Estimate found = value(
                "best",
                claim,
                withDividends(heston(100, 0.04, 0.01, new HestonParameters(0.0625, 1, 0.0625, 0, -0.5))));
        assertAgree(found, expected);
        assertGreeksAgree(found.greeks(), expected.greeks(), 0.04);
    }

    @Test
    void theFormulasGreeksAreItsDerivatives() {
        Market market = heston(100, 0.04, 0.01, SKEWED);
        for (Claim claim : List.of(
                new European("A", Right.CALL, 110, in(0.7)),
                new Digital("A", Right.PUT, 90, in(0.7), Binary.Pays.ASSET))) {
            Greeks greeks = value("best", claim, market).greeks();
            Greeks bumped =
                    new BumpedGreeks(market, moved -> Valuer.best().price(claim, moved)).greeks(List.of("A"), in(0.7));
            DoubleUnaryOperator shifted =
                    shift -> Valuer.best().price(claim, under(market, Heston.of(SKEWED.shiftVol(shift))));
            double vega = (shifted.applyAsDouble(1e-4) - shifted.applyAsDouble(-1e-4)) / 2e-4;
            assertGreeksAgree(
                    greeks,
                    Greeks.of(
                            "A", bumped.delta().get("A"), bumped.gamma().get("A"), vega, bumped.theta(), bumped.rho()),
                    1e-3);
        }
    }

    /** The limits of what a model event allows. Each price must lie within the bounds that any model has. */
    @ParameterizedTest
    @CsvSource({"0, 2, 0.04, 0.5, -0.5", "0.04, 0, 0, 0.5, -1", "0, 0, 0, 0, 0", "0.04, 1000, 0.09, 5, 1"})
    void degenerateParametersStillAgree(double v0, double kappa, double theta, double xi, double rho) {
        Market market = heston(100, 0.03, 0, new HestonParameters(v0, kappa, theta, xi, rho));
        Claim claim = new European("A", Right.CALL, 98, in(0.5));
        Estimate exact = value("analytic", claim, market);
        assertThat(exact.price()).isBetween(100 - 98 * Math.exp(-0.015) - 1e-9, 100.0);
        assertAgree(value("fd:steps=24", claim, market), exact);
        assertAgree(value("monte-carlo:paths=2048", claim, market), exact);
    }

    @Test
    void underlyingsKeepTheirQuotedCorrelation() {
        Market one = heston(100, 0.03, 0, new HestonParameters(0.04, 1, 0.04, 1e-3, -0.7));
        Market flat = Market.flat(NOW, "A", 100, 0.03, 0, 0.2)
                .with(Market.flat(NOW, "B", 95, 0.03, 0, 0.3).asset("B"))
                .withCorrelation("A", "B", 0.6);
        Market both = flat.with(one.asset("A"))
                .with(flat.asset("B").withDynamics(Heston.of(new HestonParameters(0.09, 1, 0.09, 1e-3, -0.4))));
        Claim exchange =
                new RainbowOption(List.of("A", "B"), List.of(1.0, 1.0), Rainbow.Payoff.EXCHANGE, 0, List.of(in(0.5)));
        assertAgree(value("monte-carlo:paths=4096", exchange, both), value("analytic", exchange, flat));
    }

    @Test
    void aFitRecoversTheParametersOfItsQuotes() {
        Market known = heston(100, 0.03, 0.01, SKEWED);
        List<VolSurface.Smile> smiles = new ArrayList<>();
        for (double t : List.of(0.1, 0.5, 2.0)) {
            List<Double> strikes = IntStream.rangeClosed(-3, 2)
                    .mapToObj(i -> 100 * Math.exp(0.15 * i * Math.sqrt(t)))
                    .toList();
            smiles.add(new VolSurface.Smile(
                    in(t),
                    strikes,
                    strikes.stream()
                            .map(strike -> new European("A", Right.CALL, strike, in(t)))
                            .map(call -> ((Solution.Unique) ImpliedVol.of(
                                            call,
                                            Valuer.best().price(call, known),
                                            under(known, BlackScholes.DYNAMICS),
                                            Valuer.best()))
                                    .value())
                            .toList()));
        }
        Market quoted = known.with(known.asset("A").withVols(new VolSurface(NOW, smiles)));
        HestonCalibration.Fit fit = Heston.fit(quoted, "A");
        assertThat(fit.rmsError()).isLessThan(1e-6);
        assertThat(fit.parameters())
                .usingRecursiveComparison()
                .withComparatorForType(new DoubleComparator(1e-4), Double.class)
                .isEqualTo(SKEWED);
        assertThat(Heston.fit(quoted, "A")).isEqualTo(fit);
    }

    /** A month's put struck at half the spot is three of its own standard deviations away, but ten of those at the money. */
    @Test
    void aFitIsNotRuledByFarPutsWithHighVols() {
        Market flat = Market.flat(NOW, "A", 100, 0, 0, 0);
        BiFunction<List<Double>, List<Double>, HestonParameters> fitted = (strikes, vols) -> Heston.fit(
                        flat.with(flat.asset("A")
                                .withVols(new VolSurface(
                                        NOW,
                                        List.of(
                                                new VolSurface.Smile(in(1.0 / 12), strikes, vols),
                                                new VolSurface.Smile(
                                                        in(1),
                                                        List.of(80.0, 100.0, 120.0),
                                                        List.of(0.29, 0.25, 0.22)))))),
                        "A")
                .parameters();

        assertThat(fitted.apply(List.of(50.0, 90.0, 100.0, 110.0), List.of(0.85, 0.3, 0.24, 0.21)))
                .isEqualTo(fitted.apply(List.of(90.0, 100.0, 110.0), List.of(0.3, 0.24, 0.21)));
    }

    @Test
    void aFitUnderCashDividendsMissesTheQuotesByWhatItReports() {
        Market market = desk(Heston.UNFITTED);
        VolSurface.Smile smile = market.vols("A").smiles().get(4);
        double worst = 0;
        for (int i = 3; i < 11; i += 2) {
            European put = new European("A", Right.PUT, smile.strikes().get(i), smile.date());
            Estimate quoted = value("best", put, under(market, BlackScholes.DYNAMICS));
            worst = Math.max(
                    worst,
                    Math.abs(Valuer.best().price(put, market) - quoted.price())
                            / quoted.greeks().vega().get("A"));
        }
        assertThat(worst).isLessThan(2 * Heston.fit(market, "A").rmsError()).isLessThan(0.015);
    }

    @Test
    void theGreeksOfAFittedModelFollowTheFit() {
        Market market = desk(Heston.UNFITTED);
        Market base = market.with(market.asset("A").withPayouts(List.of()));
        Claim claim = new European("A", Right.PUT, 90, in(0.6));
        ToDoubleFunction<Market> afresh = moved -> Valuer.best()
                .price(claim, under(moved, Heston.of(Heston.fit(moved, "A").parameters())));
        double delta = afresh.applyAsDouble(base.withSpot("A", 100.5)) - afresh.applyAsDouble(base.withSpot("A", 99.5));
        QuoteKey vols = QuoteKey.of(QuoteKey.Kind.VOL, "A");
        double vega = (afresh.applyAsDouble(base.shifted(vols, 1e-3)) - afresh.applyAsDouble(base.shifted(vols, -1e-3)))
                / 2e-3;
        Greeks greeks = value("best", claim, base).greeks();
        assertThat(greeks.delta().get("A")).isCloseTo(delta, within(2e-4));
        assertThat(greeks.vega().get("A")).isCloseTo(vega, within(0.02));
    }
}
