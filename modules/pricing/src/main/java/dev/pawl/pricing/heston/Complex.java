package dev.pawl.pricing.heston;

/** A complex number. The library's checks every operand for NaN and infinity, which costs several times the sum. */
record Complex(double re, double im) {
    Complex plus(Complex other) {
        return new Complex(re + other.re, im + other.im);
    }

    Complex plus(double real) {
        return new Complex(re + real, im);
    }

    Complex minus(Complex other) {
        return new Complex(re - other.re, im - other.im);
    }

    Complex times(Complex other) {
        return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
    }

    Complex times(double real) {
        return new Complex(re * real, im * real);
    }

    Complex inverse() {
        double scale = 1 / squaredSize();
        return new Complex(re * scale, -im * scale);
    }

    double squaredSize() {
        return re * re + im * im;
    }

    /** The root whose real part is not negative. */
    Complex sqrt() {
        double larger = Math.sqrt((Math.sqrt(squaredSize()) + Math.abs(re)) / 2);
        double smaller = im / (2 * larger);
        return new Complex(re >= 0 ? larger : Math.abs(smaller), re >= 0 ? smaller : Math.copySign(larger, im));
    }

    Complex exp() {
        double size = Math.exp(re);
        return new Complex(size * Math.cos(im), size * Math.sin(im));
    }

    /** (exp(z) - 1) / z, without cancellation near zero. */
    Complex expm1OverSelf() {
        if (squaredSize() < 1e-6) {
            return times(1.0 / 120)
                    .plus(1.0 / 24)
                    .times(this)
                    .plus(1.0 / 6)
                    .times(this)
                    .plus(0.5)
                    .times(this)
                    .plus(1);
        }
        return exp().plus(-1).times(inverse());
    }

    /** log(1 + z) / z, on the principal branch, without cancellation near zero. */
    Complex log1pOverSelf() {
        if (squaredSize() < 1e-6) {
            return times(0.2)
                    .plus(-0.25)
                    .times(this)
                    .plus(1.0 / 3)
                    .times(this)
                    .plus(-0.5)
                    .times(this)
                    .plus(1);
        }
        double angle = re > -1 ? Math.atan(im / (1 + re)) : Math.atan2(im, 1 + re);
        return new Complex(Math.log(plus(1).squaredSize()) / 2, angle).times(inverse());
    }
}
