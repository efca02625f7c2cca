package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import org.junit.jupiter.api.Test;

class AmericanPutTest {
    @Test
    void agreesWithADenseTree() {
        // A Cox-Ross-Rubinstein tree gives 4.48668, averaged over 40,000 and 40,001 steps.
        assertEquals(
                4.48668,
                ((Result.Priced) AmericanPut.value(Valuer.best())).estimate().price(),
                2e-5);
    }
}
