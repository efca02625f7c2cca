package dev.pawl.pricing.quadrature;

import static dev.pawl.pricing.quadrature.Cases.ACME;
import static dev.pawl.pricing.quadrature.Cases.attempt;
import static dev.pawl.pricing.quadrature.Cases.value;
import static dev.pawl.pricing.quadrature.GreekChecks.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.BasketOption;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.BumpedGreeks;
import dev.pawl.pricing.model.Market;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** On seeded cases, independent engines agree within their own error estimates, and prices keep their bounds. */
class AgreementTest {
    /** The last column is how closely Greeks must agree, if they are compared, as a share of their size or of a typical one. */
    @ParameterizedTest
    @CsvSource({
        "EUROPEAN, false, quad, analytic, 60, 0.001",
        "COMPOUND, false, quad, analytic, 60, 0.001",
        "CHOOSER, false, quad, analytic, 60, 0.001",
        "COMPOUND, false, gauss-kronrod, analytic, 60, 0.002",
        "CHOOSER, false, gauss-kronrod, analytic, 60, 0.002",
        "ASIAN, false, conditioning, quad, 200, 0.002",
        "BERMUDAN, true, quad, fd, 12, 0.005",
        "INSTALMENT, true, quad, fd, 12, 0.005",
        "AMERICAN_CALL, true, quad:dates=16, fd, 6,",
        "ASIAN, true, conditioning, monte-carlo:paths=32768, 20, 0.05",
        "EUROPEAN, true, quad, monte-carlo:paths=8192, 20, 0.1",
        "BARRIER, true, quad, monte-carlo:paths=8192, 20,",
        "LOOKBACK, false, quad, monte-carlo:paths=4096, 16,",
        "LOOKBACK, true, quad, monte-carlo:paths=4096, 6,",
        "BERMUDAN, false, quad, lsm:paths=4096, 16,"
    })
    void enginesAgree(Cases.Kind kind, boolean cash, String engine, String other, int count, Double greeks) {
        int compared = 0;
        for (int seed = 0; seed < count; seed++) {
            Cases cases = new Cases(seed);
            Market market = cases.market(cash);
            SingleAssetClaim claim = cases.claim(kind);
            Optional<Estimate> one = attempt(engine, claim, market);
            Optional<Estimate> two = attempt(other, claim, market);
            if (one.isPresent() && two.isPresent()) {
                compared++;
                assertThat(one.get().price())
                        .as("seed %d", seed)
                        .isCloseTo(
                                two.get().price(),
                                within(one.get().error() + two.get().error()));
                // Greeks are compared where the first engine claims its accuracy, and the vol gives them a usual size.
                double vol = market.model(claim).vol(0);
                if (greeks != null && one.get().error() < 1e-3 && vol > 0.01 && vol < 0.5) {
                    assertClose("seed " + seed, one.get().greeks(), two.get().greeks(), greeks);
                }
            }
        }
        assertThat(compared).isGreaterThan(count / 2);
    }

    @Test
    void theDefaultMeetsTheToleranceForAsians() {
        for (int seed = 0; seed < 200; seed++) {
            Cases cases = new Cases(seed);
            Market market = cases.market(false);
            Claim claim = cases.claim(Cases.Kind.ASIAN);
            assertThat(Valuer.best().price(claim, market))
                    .as("seed %d", seed)
                    .isCloseTo(Valuer.of("quad:nodes=3").price(claim, market), within(1e-5 * Cases.SPOT));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3, 6})
    void basketsAgreeWithSimulation(int assets) {
        for (int seed = 0; seed < 8; seed++) {
            Cases cases = new Cases(seed);
            Market market = cases.market(assets, false);
            Claim basket = cases.basket(assets, seed % 3 == 0);
            Estimate exact = value("conditioning", basket, market);
            Estimate simulated = value("monte-carlo:paths=16384", basket, market);
            assertThat(exact.error()).as("seed %d", seed).isLessThan(1e-5 * Cases.SPOT);
            assertThat(exact.price()).as("seed %d", seed).isCloseTo(simulated.price(), within(simulated.error()));
        }
    }

    @Test
    void aWideBasketOfLikeHoldingsIsStillPriced() {
        Market market = Cases.flat(0.03, 0, 0.3);
        List<String> symbols = IntStream.range(0, 40).mapToObj(a -> "S" + a).toList();
        Map<SymbolPair, Double> correlations = new HashMap<>();
        for (String symbol : symbols) {
            market = market.with(
                    Market.flat(Cases.NOW, symbol, 100, 0.03, 0, 0.3).asset(symbol));
            symbols.subList(0, symbols.indexOf(symbol))
                    .forEach(other -> correlations.put(SymbolPair.of(symbol, other), 0.2));
        }
        market = new Market(Cases.NOW, market.currency(), market.rates(), market.assets(), correlations);
        Estimate estimate = value(
                "best",
                new BasketOption(symbols, Collections.nCopies(40, 1.0 / 40), Right.CALL, 100, Cases.in(1)),
                market);
        // Given the common factor the holdings are independent, so this value is from an FFT convolution.
        assertThat(estimate.price()).isCloseTo(7.1374881, within(estimate.error()));
        assertThat(estimate.error()).isLessThan(1e-5 * Cases.SPOT);
    }

    @Test
    void basketGreeksMatchBumpedPrices() {
        for (int seed = 0; seed < 6; seed++) {
            Cases cases = new Cases(seed);
            Market market = cases.market(3, false);
            BasketOption basket = cases.basket(3, seed % 2 == 0);
            Greeks bumped = new BumpedGreeks(
                            market, moved -> Valuer.of("conditioning").price(basket, moved))
                    .greeks(basket.underlyings(), basket.expiry());
            assertClose("seed " + seed, value("conditioning", basket, market).greeks(), bumped, 0.002);
        }
    }

    @Test
    void aSpreadWithNoStrikeIsAnExchange() {
        for (int seed = 0; seed < 20; seed++) {
            Market market = new Cases(seed).market(2, false);
            List<String> symbols = List.of("S0", "S1");
            Claim spread = new BasketOption(symbols, List.of(1.0, -1.0), Right.CALL, 0, Cases.in(1));
            Claim exchange =
                    new RainbowOption(symbols, List.of(1.0, 1.0), Rainbow.Payoff.EXCHANGE, 0, List.of(Cases.in(1)));
            Estimate estimate = value("conditioning", spread, market);
            Estimate exact = value("analytic", exchange, market);
            assertThat(estimate.price()).isCloseTo(exact.price(), within(estimate.error()));
            assertClose("seed " + seed, estimate.greeks(), exact.greeks(), 0.001);
        }
    }

    @Test
    void pricesKeepTheirBounds() {
        Valuer quad = Valuer.of("quad");
        for (int seed = 0; seed < 60; seed++) {
            Cases cases = new Cases(seed);
            Market market = cases.market(seed % 2 == 0);
            Bermudan bermudan = (Bermudan) cases.claim(Cases.Kind.BERMUDAN);
            double price = quad.price(bermudan, market);
            for (Dated strike : List.of(
                    bermudan.strikes().get(0),
                    bermudan.strikes().get(bermudan.strikes().size() - 1))) {
                Claim european = new European(ACME, bermudan.right(), strike.value(), strike.at());
                assertThat(price).as("seed %d", seed).isGreaterThan(quad.price(european, market) - 1e-6);
            }
            DiscreteBarrier any = (DiscreteBarrier) cases.claim(Cases.Kind.BARRIER);
            Claim barrier = new DiscreteBarrier(
                    ACME, any.right(), any.strike(), any.expiry(), any.direction(), any.knock(), any.barriers(), 0);
            double vanilla = quad.price(new European(ACME, any.right(), any.strike(), any.expiry()), market);
            assertThat(quad.price(barrier, market)).as("seed %d", seed).isBetween(-1e-6, vanilla + 1e-6);
        }
    }
}
