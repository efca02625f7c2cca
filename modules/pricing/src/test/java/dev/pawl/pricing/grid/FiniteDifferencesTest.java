package dev.pawl.pricing.grid;

import static dev.pawl.pricing.grid.Cases.NOW;
import static dev.pawl.pricing.grid.Cases.SPOT;
import static dev.pawl.pricing.grid.Cases.X;
import static dev.pawl.pricing.grid.Cases.assertGreeks;
import static dev.pawl.pricing.grid.Cases.assertWithinErrors;
import static dev.pawl.pricing.grid.Cases.draw;
import static dev.pawl.pricing.grid.Cases.flat;
import static dev.pawl.pricing.grid.Cases.in;
import static dev.pawl.pricing.grid.Cases.paying;
import static dev.pawl.pricing.grid.Cases.price;
import static dev.pawl.pricing.grid.Cases.refusal;
import static dev.pawl.pricing.grid.Cases.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.Binary;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Touch;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.ChooserOption;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.CompoundOption;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.InstalmentOption;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.PowerOption;
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.grid.Cases.Draw;
import dev.pawl.pricing.math.Black;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class FiniteDifferencesTest {
    private static final Market USUAL = flat(0.05, 0.02, 0.3);
    private static final American PUT = new American(X, Right.PUT, 105, in(1));

    @Test
    void meetsTheToleranceOfEveryClosedForm() {
        Random random = new Random(1);
        for (int i = 0; i < 12; i++) {
            Draw draw = draw(random);
            for (Claim claim : closedForms(draw, random)) {
                Estimate grid = value("fd", claim, draw.market());
                Estimate exact = value("analytic", claim, draw.market());
                assertWithinErrors(grid, exact, claim);
                assertThat(grid.price()).as("%s", claim).isCloseTo(exact.price(), within(1e-6 * SPOT));
                assertGreeks(grid, exact, draw, 1e-3);
            }
        }
    }

    @Test
    void givesTheClosedFormsLimitsAtNoVolAndNearIt() {
        Random random = new Random(2);
        for (int i = 0; i < 6; i++) {
            Draw draw = draw(random);
            Market still = flat(random.nextDouble(-0.03, 0.08), 0.01, 0);
            for (Claim claim : closedForms(draw, random)) {
                assertThat(price("fd", claim, still))
                        .as("%s", claim)
                        .isCloseTo(price("analytic", claim, still), within(1e-8));
            }
            Market calm = flat(0.04, 0, 1e-4);
            assertWithinErrors(value("fd", draw.european(), calm), value("analytic", draw.european(), calm), draw);
        }
    }

    @Test
    void aLookbacksErrorEstimateHoldsWhenDriftSwampsTheVol() {
        ContinuousLookback put = new ContinuousLookback(X, Right.PUT, null, SPOT, in(1), false, null);
        for (Market market : List.of(flat(0.04, 0, 1e-3), flat(-0.04, 0, 1e-4))) {
            assertWithinErrors(value("fd", put, market), value("analytic", put, market), market);
        }
    }

    @Test
    void aDigitalsRhoDoesNotDependOnWhereTheStrikeFallsBetweenNodes() {
        Digital digital = new Digital(X, Right.CALL, 97, in(0.002), Binary.Pays.ASSET);
        for (double spot : new double[] {96, 98.3, 100}) {
            Market market = flat(0.05, 0.01, 0.6).withSpot(X, spot);
            double exact = value("analytic", digital, market).greeks().rho();
            assertThat(value("fd", digital, market).greeks().rho()).isCloseTo(exact, within(1e-3 * Math.abs(exact)));
        }
    }

    @Test
    void findsTheBestTimeToExerciseWithNoVol() {
        // The discounted gain 100 exp(-0.02 t) - 100 exp(-0.1 t) peaks at t = ln 5 / 0.08.
        double best = Math.log(5) / 0.08;
        American put = new American(X, Right.PUT, 100, in(30));
        for (double vol : new double[] {0, 1e-5}) {
            assertThat(price("fd", put, flat(0.02, 0.1, vol)))
                    .isCloseTo(100 * (Math.exp(-0.02 * best) - Math.exp(-0.1 * best)), within(1e-4));
        }
        Boundary boundary = value("fd", put, flat(0.02, 0.1, 0)).boundary();
        assertThat(boundary.low()).isZero();
        assertThat(boundary.high()).isCloseTo(20, within(0.05));
    }

    @Test
    void everySchemeAndSolverAgreesWithTheIntegralEquation() {
        Estimate expected = value("integral", PUT, USUAL);
        for (String settings : List.of(
                "scheme=explicit,nodes=200",
                "scheme=implicit",
                "solver=psor,steps=100",
                "solver=penalty",
                "steps=24",
                "extrapolate=false,steps=100")) {
            Estimate grid = value("fd:" + settings, PUT, USUAL);
            assertWithinErrors(grid, expected, settings);
            assertThat(grid.error()).as(settings).isLessThan(0.01);
        }
    }

    @Test
    void findsBothBoundariesThatNegativeRatesGive() {
        Market market = flat(-0.01, -0.05, 0.1);
        American put = new American(X, Right.PUT, 110, in(2));
        Estimate grid = value("fd", put, market);
        assertWithinErrors(grid, value("binomial:method=bbsr,steps=4000", put, market), put);
        assertThat(grid.boundary().low()).isBetween(110 * 0.01 / 0.05, 40.0);
        assertThat(grid.boundary().high()).isBetween(80.0, 100.0);
        assertThat(refusal("integral", put, market)).contains("two exercise boundaries");
    }

    @Test
    void dropsTheSpotByACashDividendStoppingAtZero() {
        for (double cash : new double[] {3, 70}) {
            Market market = paying(USUAL, new Asset.Payout(in(0.4), cash, 0));
            DoubleUnaryOperator call = spot -> blackScholes(1, Math.max(spot - cash, 0), 100, 0.6);
            DoubleUnaryOperator put = spot -> blackScholes(-1, Math.max(spot - cash, 0), 100, 0.6);
            assertThat(price("fd", new European(X, Right.CALL, 100, in(1)), market))
                    .isCloseTo(expected(call, 0.4), within(1e-4));
            assertThat(price("fd", new European(X, Right.PUT, 100, in(1)), market))
                    .isCloseTo(expected(put, 0.4), within(5e-4));
        }
    }

    @Test
    void exercisesACallJustBeforeTheExDate() {
        Market market = paying(flat(0.05, 0, 0.3), new Asset.Payout(in(0.4), 6, 0));
        DoubleUnaryOperator best = spot -> Math.max(
                spot - 95,
                Math.exp(-0.05 * 0.6) * Black.price(1, (spot - 6) * Math.exp(0.05 * 0.6), 95, 0.3 * Math.sqrt(0.6)));
        double expected = expected(spot -> best.applyAsDouble(spot * Math.exp(0.02 * 0.4)), 0.4);
        assertThat(price("fd", new American(X, Right.CALL, 95, in(1)), market)).isCloseTo(expected, within(1e-4));
    }

    @Test
    void aShoutJustBeforeACashDividendLocksTheHigherSpot() {
        Market market = paying(USUAL, new Asset.Payout(in(1e-6), 8, 0));
        double locked = Math.exp(-0.05) * (SPOT - 70) + blackScholes(1, SPOT - 8, SPOT, 1);
        assertThat(price("fd:steps=48", new ShoutOption(X, Right.CALL, 70, in(1)), market))
                .isCloseTo(locked, within(5e-4));
    }

    @Test
    void theExtraGridsForCashDividendsChangeNothingWhenTheCashIsNil() {
        Market crumb = paying(USUAL, new Asset.Payout(in(0.7), 1e-9, 0));
        ShoutOption shout = new ShoutOption(X, Right.PUT, 105, in(1));
        assertThat(price("fd", shout, crumb)).isCloseTo(price("integral", shout, USUAL), within(1e-4));
        for (Right right : Right.values()) {
            for (Double strike : new Double[] {null, 105.0}) {
                ContinuousLookback european = new ContinuousLookback(X, right, strike, SPOT, in(1), false, null);
                assertThat(price("fd", european, crumb)).isCloseTo(price("analytic", european, USUAL), within(5e-4));
            }
            ContinuousLookback american = new ContinuousLookback(X, right, null, SPOT, in(1), true, null);
            assertThat(price("fd", american, crumb)).isCloseTo(price("fd", american, USUAL), within(5e-4));
        }
    }

    @Test
    void aBarrierLookbackIsAStripOfKnockOuts() {
        // (K - min)+ while min stays above H is the integral over L in (H, K) of: no touch of H, less no touch of L.
        double sum = 0;
        int strips = 400;
        for (int i = 0; i < strips; i++) {
            sum += (noTouch(75) - noTouch(75 + 20 * (i + 0.5) / strips)) * 20 / strips;
        }
        ContinuousLookback put = new ContinuousLookback(X, Right.PUT, 95.0, SPOT, in(1), false, 75.0);
        assertThat(price("fd", put, USUAL)).isCloseTo(sum, within(1e-4));
    }

    @Test
    void followsTermStructuresAndProportionalDividends() {
        Market market = paying(USUAL, new Asset.Payout(in(0.3), 0, 0.02))
                .withRates(new RateCurve(
                        NOW, List.of(new RateCurve.Pillar(in(0.25), -0.01), new RateCurve.Pillar(in(1), 0.04))));
        market = market.with(market.asset(X)
                .withVols(new VolSurface(
                        NOW, List.of(VolSurface.Smile.flat(in(0.1), 0.5), VolSurface.Smile.flat(in(0.8), 0.25)))));
        Draw draw = new Draw(market, Right.CALL, 104, 1, 0.25);
        for (Claim claim : List.of(draw.european(), new CompoundOption(X, Right.PUT, 9, in(0.5), draw.european()))) {
            Estimate exact = value("analytic", claim, market);
            Estimate grid = value("fd", claim, market);
            assertWithinErrors(grid, exact, claim);
            assertGreeks(grid, exact, draw, 1e-3);
        }
    }

    @Test
    void decisionsOnDatesReduceToClosedForms() {
        European call = new European(X, Right.CALL, 100, in(1));
        assertWithinErrors(
                value("fd", new InstalmentOption(X, Right.CALL, 100, in(1), List.of(new Dated(in(0.4), 8))), USUAL),
                value("analytic", new CompoundOption(X, Right.CALL, 8, in(0.4), call), USUAL),
                "one instalment");

        Bermudan bermudan = new Bermudan(X, Right.PUT, List.of(new Dated(in(0.4), 104), new Dated(in(1), 100)));
        Estimate grid = value("fd", bermudan, USUAL);
        assertThat(grid.price())
                .isCloseTo(expected(spot -> Math.max(104 - spot, blackScholes(-1, spot, 100, 0.6)), 0.4), within(1e-4));
        double critical = grid.boundary().high();
        assertThat(blackScholes(-1, critical, 100, 0.6)).isCloseTo(104 - critical, within(1e-3));

        DiscreteBarrier in = new DiscreteBarrier(
                X, Right.CALL, 100, in(1), Direction.DOWN, Knock.IN, List.of(new Dated(in(0.4), 95)), 2);
        assertThat(price("fd", in, USUAL))
                .isCloseTo(
                        expected(spot -> spot <= 95 ? blackScholes(1, spot, 100, 0.6) : 2 * Math.exp(-0.03), 0.4),
                        within(1e-4));
    }

    @Test
    void aSpotBeyondTheBarrierIsAHitNow() {
        Estimate out =
                value("fd", new ContinuousBarrier(X, Right.CALL, 90, in(1), Direction.UP, Knock.OUT, 99, 3), USUAL);
        assertThat(out.price()).isEqualTo(3);
        assertThat(out.greeks().theta()).isZero();
        assertThat(price(
                        "fd", new ContinuousBarrier(X, Right.CALL, 90, in(1), Direction.DOWN, Knock.IN, 100, 3), USUAL))
                .isCloseTo(blackScholes(1, SPOT, 90, 1), within(1e-4));
    }

    @Test
    void refusesSettingsOutOfBounds() {
        assertThatThrownBy(() -> Valuer.of("fd:steps=1000000")).hasMessageContaining("from 8 to 3200");
        assertThatThrownBy(() -> Valuer.of("fd:solver=newton")).hasMessageContaining("policy, psor, penalty");
        assertThat(refusal(
                        "fd:steps=800", new ContinuousLookback(X, Right.CALL, 100.0, SPOT, in(1), true, null), USUAL))
                .contains("second dimension");
    }

    private static List<Claim> closedForms(Draw draw, Random random) {
        Direction direction = random.nextBoolean() ? Direction.UP : Direction.DOWN;
        double barrier = SPOT * Math.exp(direction.sign() * draw.deviation() * Math.pow(random.nextDouble(), 2));
        Instant early = in(draw.years() * random.nextDouble(0.02, 0.8));
        Right right = draw.right();
        return List.of(
                new European(X, right, draw.strike(), draw.expiry(), random.nextBoolean()),
                new Digital(
                        X,
                        right,
                        draw.strike(),
                        draw.expiry(),
                        List.of(Binary.Pays.values()).get(random.nextInt(2))),
                new PowerOption(X, Right.PUT, draw.strike(), draw.expiry()),
                new OneTouch(
                        X,
                        direction,
                        barrier,
                        draw.expiry(),
                        List.of(Touch.Pays.values()).get(random.nextInt(3))),
                new ContinuousBarrier(
                        X,
                        right,
                        draw.strike(),
                        draw.expiry(),
                        direction,
                        List.of(Knock.values()).get(random.nextInt(2)),
                        barrier,
                        2),
                new CompoundOption(
                        X,
                        List.of(Right.values()).get(random.nextInt(2)),
                        20 * draw.deviation(),
                        early,
                        draw.european()),
                new ChooserOption(
                        X,
                        early,
                        new European(X, Right.CALL, draw.strike(), in(0.9 * draw.years())),
                        new European(X, Right.PUT, SPOT, draw.expiry())),
                new ContinuousLookback(
                        X, right, random.nextBoolean() ? null : draw.strike(), SPOT, draw.expiry(), false, null));
    }

    private static double noTouch(double level) {
        return price("analytic", new OneTouch(X, Direction.DOWN, level, in(1), Touch.Pays.NO_TOUCH), USUAL);
    }

    private static double blackScholes(int sign, double spot, double strike, double years) {
        return Math.exp(-0.05 * years)
                * Black.price(sign, spot * Math.exp(0.03 * years), strike, 0.3 * Math.sqrt(years));
    }

    /** The discounted mean of a function of the spot at a later time, by a very fine midpoint rule. */
    private static double expected(DoubleUnaryOperator later, double years) {
        int points = 400_000;
        double sum = 0;
        for (int i = 0; i < points; i++) {
            double z = -7 + 14 * (i + 0.5) / points;
            sum += Normal.pdf(z)
                    * later.applyAsDouble(SPOT * Math.exp((0.03 - 0.045) * years + 0.3 * Math.sqrt(years) * z));
        }
        return Math.exp(-0.05 * years) * sum * 14 / points;
    }
}
