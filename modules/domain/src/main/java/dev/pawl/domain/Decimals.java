package dev.pawl.domain;

import java.math.BigDecimal;
import java.math.MathContext;

/**
 * Arithmetic on prices as the decimals they were written as. In binary the mid of 89.9 and 90.3 is a hair off 90.1,
 * and a barrier there would be missed. Internal.
 */
public final class Decimals {
    private Decimals() {}

    public static double mid(double bid, double ask) {
        return BigDecimal.valueOf(bid).add(BigDecimal.valueOf(ask)).doubleValue() / 2;
    }

    public static double minus(double a, double b) {
        return BigDecimal.valueOf(a).subtract(BigDecimal.valueOf(b)).doubleValue();
    }

    public static double times(double a, double b) {
        return BigDecimal.valueOf(a).multiply(BigDecimal.valueOf(b)).doubleValue();
    }

    public static double over(double a, double b) {
        return BigDecimal.valueOf(a)
                .divide(BigDecimal.valueOf(b), MathContext.DECIMAL128)
                .doubleValue();
    }
}
