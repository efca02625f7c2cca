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
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.grid.Cases.Draw;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EarlyExerciseTest {
    private static final Market USUAL = flat(0.05, 0.02, 0.3);
    private static final American PUT = new American(X, Right.PUT, 105, in(1));

    @Test
    void theEnginesAgreeWithinTheirErrorEstimates() {
        Random random = new Random(3);
        int compared = 0;
        for (int i = 0; i < 20; i++) {
            Draw draw = draw(random);
            for (Claim claim : List.of(draw.american(), draw.shout())) {
                Estimate grid = value("fd", claim, draw.market());
                assertThat(grid.error()).as("%s", draw).isLessThan(1e-6 * SPOT);
                for (String engine : List.of(
                        "integral",
                        "body-fitted:steps=100",
                        "binomial:steps=400",
                        "binomial:method=bbsr,steps=400",
                        "trinomial:steps=400")) {
                    if (Valuer.of(engine).value(claim, draw.market()) instanceof Result.Priced priced) {
                        assertWithinErrors(priced.estimate(), grid, engine + " " + claim + draw);
                        compared++;
                    }
                }
            }
        }
        assertThat(compared).isGreaterThan(160);
    }

    @Test
    void noArbitrageBoundsHold() {
        Random random = new Random(4);
        for (int i = 0; i < 150; i++) {
            Draw draw = draw(random);
            Market market = i % 25 == 0 ? flat(random.nextDouble(-0.03, 0.06), 0.01, i * 8e-6) : draw.market();
            double european = price("analytic", draw.european(), market);
            double intrinsic = draw.right().intrinsic(SPOT, draw.strike());
            ContinuousLookback hindsight =
                    new ContinuousLookback(X, draw.right(), draw.strike(), SPOT, draw.expiry(), false, null);
            assertThat(price("best", draw.american(), market))
                    .as("%s", draw)
                    .isGreaterThanOrEqualTo(Math.max(european - 1e-5, intrinsic));
            assertThat(price("best", draw.shout(), market))
                    .as("%s", draw)
                    .isBetween(european - 1e-5, price("analytic", hindsight, market) + 1e-5);
        }
    }

    @Test
    void theIntegralEnginePricesWhatItAcceptsToItsEstimate() {
        Random random = new Random(5);
        int accepted = 0;
        for (int i = 0; i < 1000; i++) {
            Draw draw = draw(random);
            Claim claim = i % 2 == 0 ? draw.american() : draw.shout();
            Result result = Valuer.of("integral").value(claim, draw.market());
            if (result instanceof Result.Priced priced) {
                assertThat(priced.estimate().error()).isLessThan(1e-6 * SPOT);
                if (Valuer.of("integral:nodes=24").value(claim, draw.market()) instanceof Result.Priced fine) {
                    assertWithinErrors(priced.estimate(), fine.estimate(), draw);
                    assertGreeks(priced.estimate(), fine.estimate(), draw, 1e-3);
                    accepted++;
                }
            } else {
                assertThat(((Result.Unpriced) result).reason())
                        .as("%s", draw)
                        .doesNotContain("converge", "fail", "finite");
            }
        }
        assertThat(accepted).isGreaterThan(900);
    }

    @Test
    void theIntegralEnginesGreeksAreDerivativesOfItsPrice() {
        Random random = new Random(6);
        for (int i = 0; i < 40; i++) {
            double rate = random.nextDouble(0.005, 0.06);
            double yield = random.nextDouble(0.005, 0.06);
            double vol = random.nextDouble(0.25, 0.6);
            boolean future = i % 5 == 0;
            Draw draw = new Draw(
                    market(rate, yield, vol, future),
                    List.of(Right.values()).get(i / 2 % 2),
                    random.nextDouble(70, 140),
                    0.8,
                    vol);
            Claim claim = i % 2 == 0 ? draw.american() : draw.shout();
            ToDoubleFunction<Market> price = market -> price("integral:nodes=16", claim, market);
            Market market = draw.market();
            double h = 1e-4;
            Greeks bumped = Greeks.of(
                    X,
                    (price.applyAsDouble(market.withSpot(X, SPOT + h))
                                    - price.applyAsDouble(market.withSpot(X, SPOT - h)))
                            / (2 * h),
                    (price.applyAsDouble(market.withSpot(X, SPOT + 0.05))
                                    + price.applyAsDouble(market.withSpot(X, SPOT - 0.05))
                                    - 2 * price.applyAsDouble(market))
                            / 0.0025,
                    (price.applyAsDouble(market(rate, yield, vol + h, future))
                                    - price.applyAsDouble(market(rate, yield, vol - h, future)))
                            / (2 * h),
                    (price.applyAsDouble(market.at(in(h))) - price.applyAsDouble(market)) / h,
                    (price.applyAsDouble(market(rate + h, yield, vol, future))
                                    - price.applyAsDouble(market(rate - h, yield, vol, future)))
                            / (2 * h));
            assertGreeks(value("integral", claim, market), new Estimate(0, 0, bumped, null), draw, 3e-4);
        }
    }

    @Test
    void pricesAndGreeksHoldRightUpToTheBoundary() {
        for (Claim claim : List.of(PUT, new ShoutOption(X, Right.PUT, 105, in(1)))) {
            double boundary = value("integral", claim, USUAL).boundary().high();
            for (double distance : new double[] {-0.02, 1e-6, 3e-3, 0.02}) {
                Market market = USUAL.withSpot(X, boundary * (1 + distance));
                Estimate integral = value("integral", claim, market);
                Estimate grid = value("fd", claim, market);
                assertThat(grid.price()).isCloseTo(integral.price(), within(1e-6 * boundary));
                assertThat(grid.boundary().high()).isCloseTo(boundary, within(0.01));
                if (Math.abs(distance) > 1e-3) {
                    assertGreeks(grid, integral, new Draw(market, Right.PUT, 105, 1, 0.3), 2e-3);
                }
            }
        }
    }

    @Test
    void aLongPutNearsThePerpetualOne() {
        double power = 2 * 0.1 / (0.2 * 0.2);
        double boundary = 100 * power / (power + 1);
        for (String engine : List.of("integral:nodes=32", "fd")) {
            Estimate put = value(engine, new American(X, Right.PUT, 100, in(60)), flat(0.1, 0, 0.2));
            assertThat(put.price()).isCloseTo((100 - boundary) * Math.pow(boundary / SPOT, power), within(1e-4));
            assertThat(put.boundary().high()).isCloseTo(boundary, within(0.01));
        }
    }

    @Test
    void bodyFittedIsOfSecondOrder() {
        double exact = price("integral:nodes=24", PUT, USUAL);
        double[] errors = IntStream.of(48, 96, 192, 384)
                .mapToDouble(steps -> price("body-fitted:extrapolate=false,steps=" + steps, PUT, USUAL) - exact)
                .toArray();
        for (int i = 1; i < errors.length; i++) {
            assertThat(Math.log(errors[i - 1] / errors[i]) / Math.log(2)).isCloseTo(2, within(0.15));
        }
        assertThat(Math.abs(price("body-fitted:steps=384", PUT, USUAL) - exact)).isLessThan(Math.abs(errors[3]) / 10);
    }

    @Test
    void whatTheBoundaryMethodsRefuseGoesToTheGrid() {
        Market market = paying(USUAL, new Asset.Payout(in(0.5), 1, 0));
        assertThat(refusal("integral", PUT, market)).contains("no discrete dividend");
        assertThat(refusal("body-fitted", PUT, flat(0.05, 0, 0))).contains("above zero");
        assertThat(((Result.Priced) Valuer.best().value(PUT, market)).engine()).isEqualTo("fd");
        assertThat(((Result.Priced) Valuer.best().value(PUT, USUAL)).engine()).isEqualTo("integral");
    }

    private static Market market(double rate, double yield, double vol, boolean future) {
        return flat(rate, 0, vol)
                .with(new Asset(X, SPOT, VolSurface.flat(NOW, vol), future ? 0 : yield, List.of(), future));
    }
}
