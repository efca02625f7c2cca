package dev.pawl.domain.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class VolSurfaceTest {
    private static final Instant NOW = Instant.parse("2026-06-01T21:00:00Z");
    private static final VolSurface SURFACE = new VolSurface(
            NOW,
            List.of(
                    new VolSurface.Smile(Years.after(NOW, 1), List.of(90.0, 110.0), List.of(0.3, 0.1)),
                    VolSurface.Smile.flat(Years.after(NOW, 2), 0.25)));

    @Test
    void volIsLinearInStrikeAndFlatOutside() {
        assertThat(SURFACE.varianceFrom(NOW, 100).total(1)).isCloseTo(0.04, within(1e-15));
        assertThat(SURFACE.varianceFrom(NOW, 10).total(0.5)).isCloseTo(0.045, within(1e-15));
    }

    @Test
    void varianceIsLinearInTimeAndTheLastVolHoldsBeyond() {
        assertThat(SURFACE.varianceFrom(NOW, 100).total(1.5)).isCloseTo((0.04 + 0.125) / 2, within(1e-15));
        assertThat(SURFACE.varianceFrom(NOW, 100).total(4)).isCloseTo(0.25, within(1e-15));
    }

    @Test
    void forwardVarianceIsKeptAsTimePasses() {
        assertThat(SURFACE.varianceFrom(Years.after(NOW, 0.5), 100).total(1.5)).isCloseTo(0.125 - 0.02, within(1e-15));
    }
}
