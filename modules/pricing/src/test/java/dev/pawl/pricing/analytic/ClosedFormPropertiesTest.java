package dev.pawl.pricing.analytic;

import static dev.pawl.pricing.analytic.Cases.ANALYTIC;
import static dev.pawl.pricing.analytic.Cases.NOW;
import static dev.pawl.pricing.analytic.Cases.assertGreeks;
import static dev.pawl.pricing.analytic.Cases.at;
import static dev.pawl.pricing.analytic.Cases.dates;
import static dev.pawl.pricing.analytic.Cases.estimate;
import static dev.pawl.pricing.analytic.Cases.flat;
import static dev.pawl.pricing.analytic.Cases.price;
import static dev.pawl.pricing.analytic.Cases.randomFlat;
import static dev.pawl.pricing.analytic.Cases.randomTerm;
import static dev.pawl.pricing.analytic.Cases.randomVols;
import static dev.pawl.pricing.analytic.Cases.withCash;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.product.Asian;
import dev.pawl.domain.product.Binary;
import dev.pawl.domain.product.Cliquet;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Touch;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.claim.American;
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
import dev.pawl.pricing.claim.VariancePeriods;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ClosedFormPropertiesTest {
    private static final Instant YEAR = at(1);

    private final SplittableRandom random = new SplittableRandom(11);

    private static List<Claim> termClaims(Right right, double strike) {
        European vanilla = new European("A", right, strike, YEAR);
        Asian.Payoff payoff = right == Right.CALL ? Asian.Payoff.CALL : Asian.Payoff.PUT;
        List<Claim> claims = new ArrayList<>(List.of(
                vanilla,
                new European("A", right, strike, YEAR, true),
                new Digital("A", right, strike, YEAR, Binary.Pays.CASH),
                new Digital("A", right, strike, YEAR, Binary.Pays.ASSET),
                new PowerOption("A", right, strike, YEAR),
                new CompoundOption("A", Right.CALL, strike / 20, at(0.5), vanilla),
                new CompoundOption("A", Right.PUT, strike / 20, at(0.5), vanilla),
                new ChooserOption(
                        "A",
                        at(0.25),
                        new European("A", Right.CALL, strike, YEAR),
                        new European("A", Right.PUT, 95, at(0.75))),
                new ChooserOption(
                        "A",
                        at(0.5),
                        new European("A", Right.CALL, strike, YEAR),
                        new European("A", Right.PUT, 95, at(0.5))),
                new ForwardStartOption("A", right, at(0.25), YEAR, strike / 100, false),
                new ForwardStartOption("A", right, at(0.25), YEAR, strike / 100, true),
                new AverageOption("A", payoff, Asian.Average.GEOMETRIC, dates(3, 0.75), 2, 9.3, strike, YEAR),
                new AverageOption("A", payoff, Asian.Average.GEOMETRIC, dates(3, 0.75), 2, 9.3, null, YEAR),
                new VariancePeriods("A", dates(4, 1), 97.0, 0.01, 0.8, 0.04, Double.POSITIVE_INFINITY, false),
                new VariancePeriods("A", dates(4, 1), 97.0, 0.01, 0.8, 0.04, 0.02 + strike / 1000, true),
                new VariancePeriods("A", dates(4, 1), null, 0, 1.3, 0.04, 0.1, false)));
        for (Cliquet.Style style : Cliquet.Style.values()) {
            claims.add(new CliquetPeriods("A", style, dates(4, 1), strike / 140, 1.1, null));
            claims.add(new CliquetPeriods(
                    "A", style, dates(4, 1), 0.98, Double.POSITIVE_INFINITY, new CliquetPeriods.Started(90, 103, 1.1)));
        }
        return claims;
    }

    private static List<Claim> flatClaims(Right right, double strike) {
        List<Claim> claims = termClaims(right, strike);
        for (Direction direction : Direction.values()) {
            for (double gap : new double[] {15, 2, -5}) {
                double level = 100 + gap * direction.sign();
                for (Knock knock : Knock.values()) {
                    claims.add(new ContinuousBarrier("A", right, strike, YEAR, direction, knock, level, 3));
                }
                for (Touch.Pays pays : Touch.Pays.values()) {
                    claims.add(new OneTouch("A", direction, level, YEAR, pays));
                }
            }
        }
        claims.add(new ContinuousLookback("A", right, strike, 100 + 6.0 * right.sign(), YEAR, false, null));
        claims.add(new ContinuousLookback("A", right, null, 100 - 6.0 * right.sign(), YEAR, false, null));
        return claims;
    }

    @Test
    void greeksMatchBumpedOnes() {
        for (int i = 0; i < 12; i++) {
            Right right = i % 2 == 0 ? Right.CALL : Right.PUT;
            double strike = random.nextDouble(70, 130);
            Market drawn = i < 2 ? flat(-0.02, -0.02, 0.2) : randomFlat(random);
            Asset asset = drawn.asset("A");
            Market flat = i < 10 ? drawn : drawn.with(new Asset("A", 100, asset.vols(), 0, List.of(), true));
            Market term = randomTerm(random);
            flatClaims(right, strike).forEach(claim -> assertGreeks(claim, flat));
            termClaims(right, strike).forEach(claim -> assertGreeks(claim, term));
        }
    }

    @Test
    void zeroStrikeAndVolGiveTheirLimits() {
        for (Right right : Right.values()) {
            for (double rate : new double[] {0.07, 0.01, -0.04}) {
                for (Claim claim : flatClaims(right, 103)) {
                    double limit =
                            estimate(ANALYTIC, claim, flat(rate, 0.01, 0)).price();
                    for (double vol : new double[] {1e-6, 1e-9, 1e-12}) {
                        assertThat(estimate(ANALYTIC, claim, flat(rate, 0.01, vol))
                                        .price())
                                .as("%s at rate %s, vol %s", claim, rate, vol)
                                .isCloseTo(limit, within(1e-9 + 200 * vol));
                    }
                }
            }
            List<Claim> atZero = flatClaims(right, 0);
            List<Claim> nearZero = flatClaims(right, 1e-9);
            for (int i = 0; i < atZero.size(); i++) {
                Market market = flat(0.03, 0.01, 0.3);
                assertThat(estimate(ANALYTIC, atZero.get(i), market).price())
                        .isCloseTo(price(nearZero.get(i), market), within(1e-6));
            }
        }
    }

    @Test
    void aMomentBeforeExpiryThePriceIsThePayoff() {
        Market market = flat(0.03, 0.01, 0.3).at(YEAR.minusNanos(1000));
        Map<Claim, Double> payoffs = Map.of(
                new European("A", Right.CALL, 90, YEAR), 10.0,
                new PowerOption("A", Right.CALL, 90, YEAR), 100.0,
                new OneTouch("A", Direction.UP, 101, YEAR, Touch.Pays.AT_HIT), 0.0,
                new ContinuousBarrier("A", Right.CALL, 90, YEAR, Direction.UP, Knock.OUT, 101, 2), 10.0,
                new ContinuousLookback("A", Right.PUT, null, 104, YEAR, false, null), 4.0);
        payoffs.forEach((claim, payoff) ->
                assertThat(estimate(ANALYTIC, claim, market).price()).isCloseTo(payoff, within(1e-9)));
    }

    @Test
    void paritiesHold() {
        for (int i = 0; i < 50; i++) {
            Market market = randomFlat(random);
            double strike = random.nextDouble(60, 150);
            European call = new European("A", Right.CALL, strike, YEAR);
            European put = new European("A", Right.PUT, strike, YEAR);
            Market term = randomTerm(random);
            assertThat(price(call, term) - price(put, term))
                    .isCloseTo(price(new ForwardContract("A", strike, YEAR), term), within(1e-12));
            assertThat(price(new CompoundOption("A", Right.CALL, 5, at(0.4), put), term)
                            - price(new CompoundOption("A", Right.PUT, 5, at(0.4), put), term))
                    .isCloseTo(price(put, term) - price(new Cash(5, at(0.4)), term), within(1e-12));

            double in =
                    price(new ContinuousBarrier("A", Right.PUT, strike, YEAR, Direction.DOWN, Knock.IN, 85, 0), market);
            double out = price(
                    new ContinuousBarrier("A", Right.PUT, strike, YEAR, Direction.DOWN, Knock.OUT, 85, 0), market);
            assertThat(in + out).isCloseTo(price(put, market), within(1e-12));

            Model model = market.model(call);
            double left = 0.6;
            European earlyPut = new European("A", Right.PUT, strike * Math.exp(-model.growth(left)), at(1 - left));
            assertThat(price(new ChooserOption("A", at(1 - left), call, put), market))
                    .isCloseTo(
                            price(call, market) + Math.exp(-model.yield() * left) * price(earlyPut, market),
                            within(1e-11));
        }
    }

    @Test
    void anAmericanIsAcceptedOnlyIfNeverExercised() {
        American call = new American("A", Right.CALL, 90, YEAR);
        American put = new American("A", Right.PUT, 110, YEAR);
        Estimate held = estimate(ANALYTIC, call, flat(0.05, 0, 0.2));
        assertThat(held.boundary()).isEqualTo(Boundary.NEVER);
        assertThat(held.price()).isEqualTo(price(new European("A", Right.CALL, 90, YEAR), flat(0.05, 0, 0.2)));
        assertThat(estimate(ANALYTIC, put, flat(-0.01, 0.02, 0.2)).boundary()).isEqualTo(Boundary.NEVER);
        RateCurve turnsNegative =
                new RateCurve(NOW, List.of(new RateCurve.Pillar(at(0.5), 0.05), new RateCurve.Pillar(YEAR, 0.01)));
        assertThat(List.of(
                        ANALYTIC.value(call, flat(0.05, 0.001, 0.2)),
                        ANALYTIC.value(call, flat(-0.01, 0, 0.2)),
                        ANALYTIC.value(call, flat(0, 0, 0.2).withRates(turnsNegative)),
                        ANALYTIC.value(call, withCash(flat(0.05, 0, 0.2), 1, 0.5)),
                        ANALYTIC.value(put, flat(-0.01, -0.02, 0.2))))
                .containsOnly(new Result.Unpriced("analytic: has no exact formula where early exercise may pay"));
    }

    @Test
    void refusesWhereItIsNotExact() {
        Market paying = withCash(flat(0.03, 0, 0.2), 2, 0.3);
        for (Claim claim : flatClaims(Right.CALL, 100)) {
            if (!(claim instanceof VariancePeriods)) {
                assertThatThrownBy(() -> price(claim, paying)).hasMessageContaining("dividends");
            }
        }
        Market sloped = paying.with(new Asset("A", 100, randomVols(random), 0, List.of(), false));
        assertThatThrownBy(() -> price(new OneTouch("A", Direction.UP, 120, YEAR, Touch.Pays.AT_HIT), sloped))
                .hasMessageContaining("changes before expiry");
    }
}
