package dev.pawl.pricing.heston;

import java.util.function.Function;

/**
 * The Fourier integral for one strike, along a ray that is tilted to turn its oscillation into decay, by the exp-sinh
 * rule: Andersen and Lake (2018). It needs a few hundred points whatever the parameters, but shares none among strikes.
 */
final class TiltedContour {
    private static final double TILT = Math.PI / 12;
    private static final double TOLERANCE = 1e-11;
    private static final int MAX_HALVINGS = 9;
    /** The rule's variable runs to plus and minus this, where the ray has been followed from 1e-15 to 1e15. */
    private static final double RANGE = 3.75;

    private final Function<Complex, Complex[]> exponents;
    private final double logStrike;
    private final Complex direction;
    private final double scale;

    /**
     * For one log strike over the forward.
     *
     * @param exponents the log of the characteristic function, and any derivatives of that
     * @param exposure the initial variance plus κθ times the time, which sets how the function behaves far out
     * @param variance about that of the log return
     */
    TiltedContour(
            Function<Complex, Complex[]> exponents,
            HestonParameters heston,
            double exposure,
            double variance,
            double logStrike) {
        this.exponents = exponents;
        this.logStrike = logStrike;
        // Near the origin the phase turns at the rate -k, and far out at this rate. A tilt must damp both.
        double farTurn = -logStrike - heston.rho() * exposure / heston.xi();
        double angle = farTurn * logStrike < 0 ? Math.copySign(TILT, farTurn) : 0;
        if (angle == 0 && logStrike * logStrike < 4 * variance) {
            // A strike this near leaves too little growth near the origin to matter.
            angle = Math.copySign(TILT, farTurn);
        }
        direction = new Complex(Math.cos(angle), Math.sin(angle));
        scale = Math.pow(variance, -0.25);
    }

    CappedReturn integrate() {
        double[] sums = new double[CappedReturn.FIRST_SENSITIVITY + exponents.apply(new Complex(1, -0.5)).length - 1];
        double step = 0.25;
        addPoints(-RANGE, step, sums);
        double change = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MAX_HALVINGS && (round < 2 || change > TOLERANCE); round++) {
            double value = sums[0] * step;
            double slope = sums[1] * step;
            addPoints(step / 2 - RANGE, step, sums);
            step /= 2;
            change = Math.max(Math.abs(sums[0] * step - value), Math.abs(sums[1] * step - slope) / 100);
        }
        for (int i = 0; i < sums.length; i++) {
            sums[i] *= step;
        }
        return new CappedReturn(sums, change + TOLERANCE);
    }

    private void addPoints(double first, double step, double[] sums) {
        for (double t = first; t <= RANGE; t += step) {
            double distance = scale * Math.exp(Math.PI / 2 * Math.sinh(t));
            Complex z = direction.times(distance).plus(new Complex(0, -0.5));
            Complex power = new Complex(1 + z.im(), -z.re());
            Complex[] logs = exponents.apply(z);
            Complex exponent = logs[0].plus(power.times(logStrike));
            if (exponent.re() < -50 && t > 0) {
                return;
            }
            Complex density = exponent.exp().times(direction).times(distance * Math.cosh(t) / 2);
            Complex value = density.times(power.times(power.times(-1).plus(1)).inverse());
            sums[0] += value.re();
            sums[1] += value.times(power).re();
            sums[2] += density.re();
            for (int i = 1; i < logs.length; i++) {
                sums[CappedReturn.FIRST_SENSITIVITY + i - 1] +=
                        value.times(logs[i]).re();
            }
        }
    }
}
