package dev.pawl.analytics.alert;

import dev.pawl.domain.result.Alert;
import dev.pawl.domain.state.RiskFact;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.Predicate;

/**
 * What a check found about one subject.
 *
 * @param alert as it would be raised now
 * @param holds whether an alert that stands stays, although it would not be raised. This gap stops flapping.
 * @param pending how many trades the figure leaves out
 */
record Finding(Alert alert, boolean raises, Predicate<RiskFact.Raised> holds, int pending) {
    /** To six figures, for an alert's text. */
    static String plain(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(6))
                .stripTrailingZeros()
                .toPlainString();
    }
}
