package dev.pawl.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.pricing.heston.HestonCalibration;
import dev.pawl.pricing.model.Heston;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class DaxSurfaceTest {
    /** Sepp's (2003) sum of squared errors, in vol points, and the parameters that QuantLib finds for it. */
    @Test
    void hestonFitsAsWellAsWasPublished() {
        HestonCalibration.Fit fit = Heston.fit(DaxSurface.market(Instant.parse("2002-07-05T16:00:00Z")), "DAX");
        assertThat(fit.quotes()).isEqualTo(104);
        assertThat(fit.quotes() * Math.pow(100 * fit.rmsError(), 2)).isCloseTo(177.2, within(0.05));
        assertThat(fit.parameters().kappa()).isCloseTo(15.663, within(1e-3));
        assertThat(fit.parameters().xi()).isCloseTo(3.3619, within(1e-4));
        assertThat(fit.parameters().rho()).isCloseTo(-0.5115, within(1e-4));
    }
}
