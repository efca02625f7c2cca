package dev.pawl.pricing.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.chain.DropReason;
import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.chain.OptionQuote;
import dev.pawl.domain.event.Dividends;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.ModelChoice;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.OfficialPrice;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.math.Black;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.BlackScholes;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Models;
import dev.pawl.pricing.model.UnpriceableException;
import dev.pawl.pricing.smile.SmileSpline;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Chains that Pawl's pricing engines make from a known market, which calibration must find again. */
class ChainCalibratorTest {
    private static final Instant NOW = Instant.parse("2026-06-01T21:00:00Z");
    private static final Moment TIME = new Moment.Exact(NOW);
    private static final List<Instant> EXPIRIES = Stream.of(14, 60, 200, 500)
            .map(days -> NOW.plus(Duration.ofDays(days)))
            .toList();
    private static final Market PLAIN = Market.flat(NOW, "A", 100, 0.05, 0.02, 0.3);
    private static final LocalDate EX_DATE = LocalDate.parse("2026-07-20");
    private static final double HALF_SPREAD = 0.02;

    /** Skewed, and free of arbitrage: Gatheral and Jacquier's SSVI. */
    private static double vol(double moneyness, double years) {
        double x = 0.8 * moneyness / Math.sqrt(0.09 * years);
        return Math.sqrt(0.09 / 2 * (1 - 0.6 * x + Math.sqrt((x - 0.6) * (x - 0.6) + 0.64)));
    }

    private static List<OptionQuote> quotes(Market market, ExerciseStyle style, @Nullable ExerciseStyle stated) {
        List<OptionQuote> quotes = new ArrayList<>();
        for (Instant expiry : EXPIRIES) {
            double years = Years.between(NOW, expiry);
            for (double x = -2; x < 1.3; x += 0.25) {
                double moneyness = 0.3 * Math.sqrt(years) * x;
                double strike = market.carry("A").forward(years) * Math.exp(moneyness);
                Market flat = market.with(market.asset("A")
                        .withVols(new VolSurface(
                                NOW, List.of(VolSurface.Smile.flat(expiry, vol(moneyness, years))), Quoted.FORWARD)));
                for (Right right : Right.values()) {
                    double price = Valuer.best()
                            .price(
                                    style == ExerciseStyle.AMERICAN
                                            ? new American("A", right, strike, expiry)
                                            : new European("A", right, strike, expiry),
                                    flat);
                    quotes.add(new OptionQuote(
                            TIME,
                            "A",
                            right,
                            strike,
                            new Moment.Exact(expiry),
                            price - HALF_SPREAD,
                            price + HALF_SPREAD,
                            stated,
                            OfficialPrice.CLOSE,
                            null,
                            null,
                            false));
                }
            }
        }
        return quotes;
    }

    private static List<OptionQuote> europeans() {
        return quotes(PLAIN, ExerciseStyle.EUROPEAN, ExerciseStyle.EUROPEAN);
    }

    private static OptionQuote priced(
            OptionQuote old, @Nullable Double bid, @Nullable Double ask, @Nullable Double spot, boolean inverse) {
        return new OptionQuote(
                old.time(),
                "A",
                old.right(),
                old.strike(),
                old.expiry(),
                bid,
                ask,
                old.exercise(),
                old.settlement(),
                spot,
                null,
                inverse);
    }

    private static OptionQuote scaled(OptionQuote old, double factor, boolean inverse) {
        return priced(
                old,
                factor * Objects.requireNonNull(old.bid()),
                factor * Objects.requireNonNull(old.ask()),
                null,
                inverse);
    }

    private static ChainFit fit(List<OptionQuote> quotes, Event... known) {
        GivenMarket given = new GivenMarket();
        Stream.of(known).forEach(given::accept);
        Underlying listing =
                new Underlying(TIME, null, "A", "USD", ZoneId.of("UTC"), LocalTime.of(21, 0), List.of(), false);
        return ChainCalibrator.fit(new OptionChain(listing, NOW, quotes, Map.of()), given);
    }

    private static void assertFinds(ChainFit fit, Market market, double forwardError, double volError) {
        assertThat(fit.expiries()).map(ExpiryVols::expiry).isEqualTo(EXPIRIES);
        for (int i = 0; i < EXPIRIES.size(); i++) {
            ExpiryVols expiry = fit.expiries().get(i);
            double forward = market.carry("A").forward(expiry.years());
            assertThat(expiry.forward()).isCloseTo(forward, within(forwardError));
            for (double x = -1.5; x <= 1; x += 0.5) {
                double moneyness = 0.3 * Math.sqrt(expiry.years()) * x;
                assertThat(fit.smile(i).vol(forward * Math.exp(moneyness)))
                        .isCloseTo(vol(moneyness, expiry.years()), within(volError));
            }
        }
    }

    @Test
    void parityGivesTheForwardsTheRatesAndTheSpotWhateverTheFeedSays() {
        ChainFit fit = fit(europeans().stream()
                .map(quote -> priced(quote, quote.bid(), quote.ask(), 103.0, false))
                .toList());
        assertFinds(fit, PLAIN, 1e-3, 1e-3);
        assertThat(fit.rates().curve())
                .allSatisfy(point -> assertThat(point.rate()).isCloseTo(0.05, within(1e-4)));
        assertThat(fit.tick().level()).isCloseTo(100, within(1e-3));
        assertThat(fit.notes()).singleElement().asString().contains("in place of 103");
        assertThat(fit.score().inside()).isEqualTo(fit.score().quotes());
    }

    @Test
    void theStyleIsToldFromParityAndAmericansLoseTheirPremium() {
        assertThat(fit(quotes(PLAIN, ExerciseStyle.EUROPEAN, null)).exercise()).isEqualTo(ExerciseStyle.EUROPEAN);
        ChainFit fit = fit(quotes(PLAIN, ExerciseStyle.AMERICAN, null));
        assertThat(fit.exercise()).isEqualTo(ExerciseStyle.AMERICAN);
        assertThat(fit.rates().rate()).isCloseTo(0.05, within(0.005));
        assertFinds(fit, PLAIN, 0.05, 2e-3);
    }

    @Test
    void givenRatesAndCashDividendsAreKept() {
        Market market = Market.flat(NOW, "A", 100, 0.05, 0, 0.3);
        market = market.with(market.asset("A")
                .withPayouts(List.of(new Asset.Payout(TradingCalendar.DEFAULT.startOf(EX_DATE), 2, 0))));
        List<Dividends.Cash> cash = List.of(new Dividends.Cash(EX_DATE, 2));
        ChainFit fit = fit(
                quotes(market, ExerciseStyle.AMERICAN, ExerciseStyle.AMERICAN),
                new Rates(TIME, null, "USD", 0.05, List.of()),
                new Dividends(TIME, null, "A", 0, cash, List.of()));
        assertFinds(fit, market, 0.05, 2e-3);
        assertThat(fit.rates().rate()).isEqualTo(0.05);
        assertThat(fit.dividends().cash()).isEqualTo(cash);
        assertThat(fit.dividends().curve())
                .allSatisfy(point -> assertThat(point.rate()).isCloseTo(0, within(3e-3)));
    }

    /** A long put far out of the money is exercised early after a fall, when short vols are high; one flat vol misses that. */
    @ParameterizedTest
    @EnumSource(names = {"BLACK_SCHOLES", "LOCAL_VOL"})
    void theEventsRepriceLongAmericanPutsUnderTheGivenModel(ModelName model) {
        List<OptionQuote> quotes = quotes(PLAIN, ExerciseStyle.AMERICAN, ExerciseStyle.AMERICAN);
        ChainFit fit = fit(quotes, new Rates(TIME, null, "USD", 0.05, List.of()), ModelChoice.of(NOW, "A", model));
        Asset asset = new Asset(
                "A",
                fit.tick().level(),
                fit.volatility().toSurface(NOW, TradingCalendar.DEFAULT),
                0,
                List.of(),
                false,
                fit.dividends().toCurve(NOW, TradingCalendar.DEFAULT),
                BlackScholes.DYNAMICS);
        Market market = PLAIN.with(asset.withDynamics(Models.dynamics(null, model, asset)));
        Instant last = EXPIRIES.get(EXPIRIES.size() - 1);
        assertThat(quotes)
                .filteredOn(quote -> quote.right() == Right.PUT
                        && quote.strike() < 95
                        && quote.expiry().equals(new Moment.Exact(last)))
                .hasSizeGreaterThan(5)
                .allSatisfy(quote -> assertThat(
                                Valuer.best().price(new American("A", Right.PUT, quote.strike(), last), market))
                        .isBetween(quote.bid(), quote.ask()));
    }

    @Test
    void pricesInCoinsAreSharesOfTheForward() {
        Market market = Market.flat(NOW, "A", 100, 0, -0.1, 0.3);
        ChainFit fit = fit(quotes(market, ExerciseStyle.EUROPEAN, null).stream()
                .map(quote -> scaled(
                        quote,
                        1 / market.carry("A").forward(Years.between(NOW, quote.expiresAt(TradingCalendar.DEFAULT))),
                        true))
                .toList());
        assertFinds(fit, market, 1e-3, 1e-3);
    }

    @Test
    void staleQuotesMoveNeitherTheForwardsNorTheirNeighbours() {
        List<OptionQuote> quotes = new ArrayList<>(europeans());
        List<Integer> stale = List.of(7, 46, 67, 104);
        stale.forEach(i -> quotes.set(i, scaled(quotes.get(i), i % 2 == 0 ? 1.5 : 0.6, false)));
        ChainFit fit = fit(quotes);
        assertFinds(fit, PLAIN, 0.01, 2e-3);
        assertThat(fit.score().quotes() - fit.score().inside()).isEqualTo(stale.size());
    }

    @Test
    void quotesWithArbitrageGiveASurfaceWithNone() {
        SplittableRandom random = new SplittableRandom(3);
        ChainFit fit = fit(europeans().stream()
                .map(quote -> scaled(quote, random.nextDouble(0.85, 1.15), false))
                .toList());
        for (int i = 0; i < fit.expiries().size(); i++) {
            SmileSpline smile = fit.surface().smiles().get(i);
            DoubleUnaryOperator call = strike -> Black.price(
                    1, 1, strike, Math.sqrt(smile.at(Math.log(strike)).value()));
            for (double strike = 0.1; strike < 3; strike += 0.01) {
                assertThat(call.applyAsDouble(strike - 0.01)
                                + call.applyAsDouble(strike + 0.01)
                                - 2 * call.applyAsDouble(strike))
                        .isGreaterThan(-1e-14);
                assertThat(smile.at(Math.log(strike)).value())
                        .isGreaterThan(
                                i == 0
                                        ? 0
                                        : fit.surface()
                                                .smiles()
                                                .get(i - 1)
                                                .at(Math.log(strike))
                                                .value());
            }
        }
    }

    @Test
    void everyQuoteIsFittedOrCountedWithItsReason() {
        List<OptionQuote> quotes = new ArrayList<>(europeans());
        int strikes = quotes.size() / 2;
        OptionQuote any = quotes.get(0);
        quotes.add(any);
        List<List<Double>> odd =
                List.of(List.of(0.0, 1.0), List.of(1.0, 0.0), List.of(2.0, 1.0), List.of(500.0, 501.0));
        for (int i = 0; i < odd.size(); i++) {
            quotes.add(new OptionQuote(
                    TIME,
                    "A",
                    Right.CALL,
                    200 + i,
                    any.expiry(),
                    odd.get(i).get(0),
                    odd.get(i).get(1),
                    null,
                    OfficialPrice.CLOSE,
                    null,
                    null,
                    false));
        }
        for (Instant expiry : List.of(NOW, NOW.plus(Duration.ofDays(30)))) {
            quotes.add(new OptionQuote(
                    TIME,
                    "A",
                    Right.CALL,
                    110,
                    new Moment.Exact(expiry),
                    1.0,
                    1.1,
                    null,
                    OfficialPrice.CLOSE,
                    null,
                    null,
                    false));
        }
        quotes.add(new OptionQuote(
                new Moment.Exact(NOW.minusSeconds(4000)),
                "A",
                Right.CALL,
                300,
                any.expiry(),
                1.0,
                1.1,
                null,
                OfficialPrice.CLOSE,
                null,
                null,
                false));
        ChainFit fit = fit(quotes);
        assertThat(fit.score().quotes()).isEqualTo(strikes);
        assertThat(fit.dropped())
                .isEqualTo(Map.of(
                        DropReason.REPEATED,
                        1,
                        DropReason.NO_BID,
                        1,
                        DropReason.NO_ASK,
                        1,
                        DropReason.CROSSED,
                        1,
                        DropReason.NO_VOL,
                        1,
                        DropReason.EXPIRED,
                        1,
                        DropReason.TOO_FEW,
                        1,
                        DropReason.STALE,
                        1,
                        DropReason.IN_THE_MONEY,
                        strikes));
    }

    @Test
    void aChainThatCannotBeFittedSaysWhy() {
        assertThatThrownBy(() -> fit(europeans().stream()
                        .map(quote -> priced(quote, 0.0, quote.ask(), null, false))
                        .toList()))
                .isInstanceOf(UnpriceableException.class)
                .hasMessageContainingAll("no live option has both a bid and an ask", "112 with no bid");
        SplittableRandom random = new SplittableRandom(5);
        assertThatThrownBy(() -> fit(
                        europeans().stream()
                                .map(quote -> scaled(quote, Math.exp(random.nextDouble(-1.5, 1.5)), false))
                                .toList(),
                        new Rates(TIME, null, "USD", 0.05, List.of())))
                .hasMessageContaining("no surface without arbitrage comes near");
        List<OptionQuote> calls = europeans().stream()
                .filter(quote -> quote.right() == Right.CALL)
                .toList();
        assertThatThrownBy(() -> fit(calls)).hasMessageContaining("give a spot and a rate");
        assertFinds(
                fit(
                        calls,
                        Tick.of(NOW, "A", 100),
                        new Rates(TIME, null, "USD", 0.05, List.of()),
                        new Dividends(TIME, null, "A", 0.02, List.of(), List.of())),
                PLAIN,
                1e-9,
                1e-3);
        assertThatThrownBy(() -> fit(europeans().stream()
                        .map(quote -> scaled(quote, 100, false))
                        .toList()))
                .hasMessageContaining("are the prices per share");
    }
}
