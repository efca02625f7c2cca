package dev.pawl.pricing.quadrature;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.result.Greeks;
import java.util.Map;

/** Compares Greeks on spots near 100. */
public final class GreekChecks {
    private GreekChecks() {}

    /** Each must be within {@code share} of its own size plus a typical one. */
    public static void assertClose(String label, Greeks got, Greeks expected, double share) {
        check(label + " delta", got.delta(), expected.delta(), share, 0.2);
        check(label + " gamma", got.gamma(), expected.gamma(), share, 0.02);
        check(label + " vega", got.vega(), expected.vega(), share, 10);
        check(label + " correlation", got.correlation(), expected.correlation(), share, 3);
        check(label + " theta", Map.of("", got.theta()), Map.of("", expected.theta()), share, 10);
        check(label + " rho", Map.of("", got.rho()), Map.of("", expected.rho()), share, 10);
    }

    private static void check(
            String label, Map<String, Double> got, Map<String, Double> expected, double share, double typical) {
        assertThat(got.keySet()).as(label).isEqualTo(expected.keySet());
        expected.forEach((key, value) -> assertThat(got.get(key))
                .as("%s %s", label, key)
                .isCloseTo(value, within(share * (Math.abs(value) + typical))));
    }
}
