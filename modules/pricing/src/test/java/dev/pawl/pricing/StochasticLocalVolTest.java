package dev.pawl.pricing;

import static dev.pawl.pricing.HestonMarkets.assertAgree;
import static dev.pawl.pricing.HestonMarkets.assertGreeksAgree;
import static dev.pawl.pricing.HestonMarkets.desk;
import static dev.pawl.pricing.HestonMarkets.in;
import static dev.pawl.pricing.HestonMarkets.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.product.Cliquet;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.Dupire;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.StochasticLocalVol;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stochastic local vol on a desk's market, against the surface, local vol, and itself by another method. */
class StochasticLocalVolTest {
    private static final Heston GIVEN = Heston.of(new HestonParameters(0.05, 1.5, 0.06, 0.8, -0.6));

    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1})
    void theGridRepricesTheSurfaceAtAnyMixing(double mixing) {
        for (Heston heston : List.of(GIVEN, Heston.UNFITTED)) {
            Market market = desk(StochasticLocalVol.of(heston, mixing));
            for (European option :
                    List.of(new European("A", Right.PUT, 92, in(0.2)), new European("A", Right.CALL, 115, in(1.5)))) {
                assertThat(Valuer.of("fd").price(option, market))
                        .isCloseTo(Valuer.best().price(option, desk(Dupire.UNFITTED)), within(3e-4 * 100));
            }
        }
    }

    @Test
    void withNoMixingItIsLocalVol() {
        Claim claim = new ContinuousBarrier("A", Right.PUT, 100, in(0.8), Direction.DOWN, Knock.IN, 80, 0);
        Estimate found = value("best", claim, desk(StochasticLocalVol.of(GIVEN, 0)));
        Estimate expected = value("best", claim, desk(Dupire.UNFITTED));
        assertAgree(found, expected);
        assertGreeksAgree(found.greeks(), expected.greeks(), 0.02);
    }

    @Test
    void pathsAgreeWithTheGridAndTheSurface() {
        Market market = desk(StochasticLocalVol.of(GIVEN, 1));
        List<Dated> levels = List.of(new Dated(in(0.2), 112), new Dated(in(0.4), 112));
        Claim barrier = new DiscreteBarrier("A", Right.CALL, 95, in(0.5), Direction.UP, Knock.OUT, levels, 0);
        assertThat(Valuer.of("monte-carlo:paths=32768").price(barrier, market))
                .isCloseTo(Valuer.best().price(barrier, market), within(4e-4 * 100));
        Claim cliquet =
                new CliquetPeriods("A", Cliquet.Style.ADDITIVE, List.of(in(0.1), in(0.3), in(0.5)), 0.97, 1.06, null);
        assertThat(Valuer.of("monte-carlo:paths=32768").price(cliquet, market))
                .isCloseTo(Valuer.best().price(cliquet, market), within(4e-4 * 100));

        Claim put = new European("A", Right.PUT, 90, in(0.5));
        Estimate paths = value("monte-carlo:paths=8192", put, market);
        assertAgree(paths, value("best", put, market));
        assertGreeksAgree(paths.greeks(), value("best", put, market).greeks(), 0.1);
    }

    /** A short call spread on a forward return gains from forward skew, which local vol flattens. */
    @Test
    void itKeepsMoreForwardSkewThanLocalVol() {
        ToDoubleFunction<AssetDynamics> spread = dynamics -> Stream.of(0.95, 1.05)
                .mapToDouble(level -> Math.signum(1 - level)
                        * Valuer.best()
                                .price(
                                        new ForwardStartOption("A", Right.CALL, in(1), in(1.25), level, true),
                                        desk(dynamics)))
                .sum();
        assertThat(spread.applyAsDouble(StochasticLocalVol.of(Heston.UNFITTED, 1)))
                .isGreaterThan(spread.applyAsDouble(Dupire.UNFITTED) + 2e-3);
    }
}
