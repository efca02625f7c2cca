package dev.pawl.pricing.heston;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** The Fourier integrals where they are hardest, against the Riccati equations and each other. */
class FourierSmileTest {
    private static final int CASES = Integer.getInteger("pawl.heston.cases", 4) * 50;

    /** A formula that crossed a branch cut would part from the equations at long expiries. */
    @Test
    void theCharacteristicFunctionSolvesItsEquations() {
        HestonParameters heston = new HestonParameters(0.04, 0.3, 0.09, 2.5, 0.6);
        for (Complex z :
                List.of(new Complex(0.7, -0.5), new Complex(12, -0.5), new Complex(9, 1.9), new Complex(9, -2.9))) {
            Complex iz = new Complex(-z.im(), z.re());
            Complex beta = iz.times(-heston.rho() * heston.xi()).plus(heston.kappa());
            UnaryOperator<Complex> slope =
                    b -> b.times(b.times(heston.xi() * heston.xi() / 2).minus(beta))
                            .minus(z.times(z).plus(iz).times(0.5));
            Complex a = new Complex(0, 0);
            Complex b = a;
            double h = 30.0 / 40_000;
            for (int step = 0; step < 40_000; step++) {
                Complex middle = b.plus(slope.apply(b).times(h / 2));
                a = a.plus(middle.times(h));
                b = b.plus(slope.apply(middle).times(h));
            }
            Complex expected = a.times(heston.kappa() * heston.theta()).plus(b.times(heston.v0()));
            assertThat(new CharacteristicFunction(heston, 30)
                            .at(z)
                            .log()
                            .minus(expected)
                            .squaredSize())
                    .isLessThan(1e-10);
        }
    }

    @Test
    void theTableAndTheTiltedContourAgreeOverWildParameters() {
        SplittableRandom random = new SplittableRandom(1);
        DoubleBinaryOperator between = (low, high) -> low * Math.pow(high / low, random.nextDouble());
        for (int i = 0; i < CASES; i++) {
            HestonParameters heston = new HestonParameters(
                    between.applyAsDouble(1e-4, 1),
                    between.applyAsDouble(0.01, 20),
                    between.applyAsDouble(1e-4, 1),
                    between.applyAsDouble(0.01, 5),
                    random.nextDouble(-0.99, 0.99));
            double time = between.applyAsDouble(1e-3, 30);
            double logStrike = Math.max(-8, Math.min(3 * random.nextGaussian() * Math.sqrt(heston.total(time)), 8));
            // A forward return that starts now is the same thing, and always takes the contour.
            CappedReturn tilted = FourierSmile.forward(heston, 0, time, false, logStrike);
            assertThat(FourierSmile.withGreeks(heston, time).at(logStrike).value())
                    .as("%s, %s years, log strike %s", heston, time, logStrike)
                    .isCloseTo(tilted.value(), within(1e-9 * Math.max(Math.exp(logStrike / 2), 1)))
                    .isBetween(0.0, Math.min(Math.exp(logStrike), 1) + 1e-9);
        }
    }

    @Test
    void theGradientIsThatOfThePrice() {
        double[] point = {0.05, 1.7, 0.08, 0.9, -0.6};
        Function<double[], CappedReturn> at =
                p -> FourierSmile.withGradient(new HestonParameters(p[0], p[1], p[2], p[3], p[4]), 1.3, 1e-13)
                        .at(-0.2);
        for (int i = 0; i < point.length; i++) {
            double[] up = point.clone();
            double[] down = point.clone();
            up[i] += 1e-5;
            down[i] -= 1e-5;
            assertThat(at.apply(point).sensitivity(i))
                    .isCloseTo((at.apply(up).value() - at.apply(down).value()) / 2e-5, within(1e-7));
        }
    }
}
