package dev.pawl.pricing.heston;

/**
 * Heston's characteristic function φ(z) = E exp(izX) of the log return X over its forward, to one time. Its log is
 * κθa + v0 b, in the form of Andersen and Lake (2018), which crosses no branch cut and holds as ξ goes to zero.
 */
record CharacteristicFunction(HestonParameters heston, double time) {
    /** Moments are worked out for no smaller ξ, at which their formula would cancel. They only bound the tails. */
    private static final double MIN_MOMENT_XI = 1e-3;

    /** The terms of the formula at one z. */
    final class Terms {
        private final Complex iz;
        /** z² + iz. */
        private final Complex q;

        private final Complex beta;
        private final Complex root;
        private final Complex perSum;
        private final Complex s;
        private final Complex y;
        private final Complex logTerm;
        private final Complex perDenominator;
        final Complex a;
        final Complex b;

        private Terms(Complex z) {
            double xi = heston.xi();
            iz = new Complex(-z.im(), z.re());
            q = z.times(z).plus(iz);
            beta = iz.times(-heston.rho() * xi).plus(heston.kappa());
            root = beta.times(beta).plus(q.times(xi * xi)).sqrt();
            perSum = beta.plus(root).inverse();
            s = q.times(perSum);
            y = root.times(-time).expm1OverSelf().times(-time / 2);
            Complex w = s.times(y).times(xi * xi);
            logTerm = s.times(y).times(w.log1pOverSelf());
            perDenominator = w.plus(1).inverse();
            a = s.times(-time).minus(logTerm.times(2));
            b = q.times(y).times(perDenominator);
        }

        /** The log of φ. */
        Complex log() {
            return a.times(heston.kappa() * heston.theta()).plus(b.times(heston.v0()));
        }

        /** The log of φ, and its derivatives in a parallel shift of √v0 and √θ and in the time. */
        Complex[] withGreeks() {
            double pull = heston.kappa() * heston.theta();
            Complex growthOfB =
                    b.times(b.times(heston.xi() * heston.xi() / 2).minus(beta)).minus(q.times(0.5));
            return new Complex[] {
                log(),
                a.times(2 * heston.kappa() * Math.sqrt(heston.theta())).plus(b.times(2 * Math.sqrt(heston.v0()))),
                b.times(pull).plus(growthOfB.times(heston.v0()))
            };
        }

        /** The log of φ, and its derivatives in v0, κ, θ, ξ and ρ. */
        Complex[] withGradient() {
            Complex byBeta = derivative(1, 0);
            Complex bySpotTerm = byBeta.times(iz);
            return new Complex[] {
                log(),
                b,
                a.times(heston.theta()).plus(byBeta),
                a.times(heston.kappa()),
                derivative(0, 1).times(2 * heston.xi()).minus(bySpotTerm.times(heston.rho())),
                bySpotTerm.times(-heston.xi())
            };
        }

        /** The change in the log of φ for these changes in β = κ - iρξz and in ξ². */
        private Complex derivative(double dBeta, double dSquare) {
            double square = heston.xi() * heston.xi();
            Complex perRoot = root.inverse();
            Complex dRoot = beta.times(dBeta).plus(q.times(dSquare / 2)).times(perRoot);
            Complex dS = s.times(dRoot.plus(dBeta)).times(perSum).times(-1);
            Complex dY = y.times(root)
                    .plus(0.5)
                    .times(time)
                    .plus(y)
                    .times(dRoot)
                    .times(perRoot)
                    .times(-1);
            Complex dW =
                    s.times(y).times(dSquare).plus(dS.times(y).plus(s.times(dY)).times(square));
            Complex dA = logTerm.times(dSquare)
                    .minus(dW.times(perDenominator))
                    .times(2 / square)
                    .minus(dS.times(time));
            Complex dB = q.times(dY).minus(b.times(dW)).times(perDenominator);
            return dA.times(heston.kappa() * heston.theta()).plus(dB.times(heston.v0()));
        }
    }

    Terms at(Complex z) {
        return new Terms(z);
    }

    /** The log of E exp(pX), for p outside 0 to 1. It is infinite once that explodes (Andersen and Piterbarg, 2007). */
    double logMoment(double p) {
        double xi = Math.max(heston.xi(), MIN_MOMENT_XI);
        double beta = heston.kappa() - heston.rho() * xi * p;
        double discriminant = beta * beta - xi * xi * p * (p - 1);
        double root = Math.max(Math.sqrt(Math.abs(discriminant)), 1e-9);
        double half = root * time / 2;
        // Where they are hyperbolic, the sine and cosine are both divided by exp(half).
        double sine = (discriminant > 0 ? -Math.expm1(-2 * half) / 2 : Math.sin(half)) / root;
        double cosine = discriminant > 0 ? 1 - root * sine : Math.cos(half);
        double denominator = cosine + beta * sine;
        if (!(denominator > 0) || (discriminant <= 0 && half >= Math.PI)) {
            return Double.POSITIVE_INFINITY;
        }
        double a = (beta * time - 2 * (Math.log(denominator) + (discriminant > 0 ? half : 0))) / (xi * xi);
        return heston.kappa() * heston.theta() * a + heston.v0() * p * (p - 1) * sine / denominator;
    }
}
