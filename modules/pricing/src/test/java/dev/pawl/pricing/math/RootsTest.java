package dev.pawl.pricing.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class RootsTest {
    @Test
    void findsARootAmongTinyValues() {
        assertThat(Roots.ofRising(x -> 1e-200 * (x - 3), 100)).isCloseTo(3, within(1e-14));
    }

    @Test
    void aFunctionOfOneSignHasItsRootAtAnEnd() {
        assertThat(Roots.ofRising(x -> x, 1)).isZero();
        assertThat(Roots.ofRising(x -> -1 / x, 1)).isInfinite();
    }
}
