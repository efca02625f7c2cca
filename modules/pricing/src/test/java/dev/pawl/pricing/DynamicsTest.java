package dev.pawl.pricing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.product.Asian;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardContract;
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.live.PortfolioPricer;
import dev.pawl.pricing.live.position.Position;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.BlackScholes;
import dev.pawl.pricing.model.LocalVolatility;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Grids and simulation under dynamics other than Black-Scholes. In a displaced diffusion with no carry, the spot plus a
 * constant is lognormal, so each claim equals a Black-Scholes one with that constant added to its levels.
 */
class DynamicsTest {
    private static final Instant NOW = Instant.parse("2026-06-01T20:00:00Z");
    private static final double SHIFT = 60;
    private static final double VOL = 0.25;
    private static final Market LOGNORMAL = market(100 + SHIFT, VOL * 100 / (100 + SHIFT), BlackScholes.DYNAMICS);
    private static final Market DISPLACED = market(100, VOL, new Displaced());

    /** Its vol at a spot of 100 is the quoted one. */
    private record Displaced() implements LocalVolatility {
        @Override
        public String name() {
            return "displaced";
        }

        @Override
        public AssetDynamics fittedTo(Market market, String symbol) {
            return this;
        }

        @Override
        public double vol(Model model, double spot, double time) {
            return model.vol(0) * 100 / (100 + SHIFT) * (spot + SHIFT) / spot;
        }
    }

    private record ConstantAbsoluteVol() implements LocalVolatility {
        @Override
        public String name() {
            return "normal";
        }

        @Override
        public AssetDynamics fittedTo(Market market, String symbol) {
            return this;
        }

        @Override
        public double vol(Model model, double spot, double time) {
            return model.vol(0) * 100 / spot;
        }
    }

    static Stream<Named<DoubleFunction<Claim>>> claims() {
        List<Instant> quarters = List.of(in(0.25), in(0.5), in(0.75), in(1));
        return Stream.of(
                Named.of("European", shift -> new European("A", Right.PUT, 80 + shift, in(1))),
                Named.of("American", shift -> new American("A", Right.PUT, 110 + shift, in(1))),
                Named.of(
                        "barrier",
                        shift -> new ContinuousBarrier(
                                "A", Right.PUT, 100 + shift, in(1), Direction.DOWN, Knock.OUT, 75 + shift, 1)),
                Named.of(
                        "discrete barrier",
                        shift -> new DiscreteBarrier(
                                "A",
                                Right.CALL,
                                95 + shift,
                                in(1),
                                Direction.UP,
                                Knock.IN,
                                quarters.stream()
                                        .map(date -> new Dated(date, 125 + shift))
                                        .toList(),
                                0)),
                Named.of(
                        "Asian",
                        shift -> new AverageOption(
                                "A", Asian.Payoff.PUT, Asian.Average.ARITHMETIC, quarters, 0, 0, 85 + shift, in(1))));
    }

    @ParameterizedTest
    @MethodSource("claims")
    void pricesAndGreeksFollowTheDynamics(DoubleFunction<Claim> claim) {
        Estimate expected = estimate(Valuer.best(), claim.apply(SHIFT), LOGNORMAL);
        Estimate found = estimate(Valuer.best(), claim.apply(0), DISPLACED);
        assertThat(found.price()).isCloseTo(expected.price(), within(found.error() + expected.error()));
        assertThat(Math.abs(estimate(Valuer.best(), claim.apply(0), market(100, VOL, BlackScholes.DYNAMICS))
                                .price()
                        - expected.price()))
                .as("what Black-Scholes would be out by")
                .isGreaterThan(2 * found.error());
        assertThat(found.greeks().delta().get("A"))
                .isCloseTo(expected.greeks().delta().get("A"), within(3e-3));
        assertThat(found.greeks().theta()).isCloseTo(expected.greeks().theta(), within(0.1));
        assertThat(found.greeks().vega().get("A"))
                .isCloseTo(expected.greeks().vega().get("A") * 100 / (100 + SHIFT), within(0.2));
    }

    @Test
    void simulationAgreesWithinItsError() {
        Estimate found = estimate(Valuer.of("monte-carlo"), new European("A", Right.PUT, 80, in(1)), DISPLACED);
        assertThat(found.price())
                .isCloseTo(
                        Valuer.best().price(new European("A", Right.PUT, 80 + SHIFT, in(1)), LOGNORMAL),
                        within(found.error()));
        assertThat(found.error()).isLessThan(0.05);
    }

    /** With no carry and a constant absolute vol, the spot is a Brownian motion that stops at zero. */
    @ParameterizedTest
    @ValueSource(strings = {"fd", "monte-carlo:paths=16384"})
    void aVolThatExplodesTowardsZeroIsFollowedThere(String engine) {
        Estimate found = estimate(
                Valuer.of(engine),
                new European("A", Right.CALL, 60, in(5)),
                market(100, VOL, new ConstantAbsoluteVol()));
        double deviation = 100 * VOL * Math.sqrt(5);
        DoubleUnaryOperator bachelier = spot ->
                (spot - 60) * Normal.cdf((spot - 60) / deviation) + deviation * Normal.pdf((spot - 60) / deviation);
        double byReflection = Math.exp(-0.04 * 5) * (bachelier.applyAsDouble(100) - bachelier.applyAsDouble(-100));
        assertThat(found.price()).isCloseTo(byReflection, within(found.error()));
    }

    @Test
    void anEngineRefusesDynamicsThatItDoesNotServe() {
        assertThat(Valuer.of("analytic").value(new European("A", Right.PUT, 80, in(1)), DISPLACED))
                .isEqualTo(new Result.Unpriced("analytic: cannot price this under displaced"));
        assertThat(Valuer.of("fd:scheme=explicit").value(new ShoutOption("A", Right.PUT, 80, in(1)), DISPLACED))
                .isInstanceOf(Result.Unpriced.class);
        assertThat(Valuer.best().engineFor(new European("A", Right.PUT, 80, in(1)), DISPLACED))
                .isEqualTo("fd");
        assertThat(Valuer.best().engineFor(new ForwardContract("A", 80, in(1)), DISPLACED))
                .isEqualTo("analytic");
    }

    @Test
    void aPortfolioSharesNoSolveAndUsesNoKernelOnceTheDynamicsChange() {
        List<Claim> claims = List.of(
                new American("A", Right.PUT, 90, in(1)),
                new American("A", Right.PUT, 110, in(1)),
                new European("A", Right.PUT, 80, in(1)));
        PortfolioPricer pricer = new PortfolioPricer();
        for (int i = 0; i < claims.size(); i++) {
            pricer.put(new Position(i, claims.get(i), Valuer.best(), 1, NOW));
        }
        Instant later = NOW.plusSeconds(60);
        Market changed = DISPLACED.at(later);
        pricer.reprice(changed.with(changed.asset("A").withDynamics(BlackScholes.DYNAMICS)));
        pricer.reprice(changed);
        for (int i = 0; i < claims.size(); i++) {
            assertThat(pricer.result(i)).isEqualTo(Valuer.best().value(claims.get(i), changed));
        }
        // With an anchor they are read from coarse proxies, to the model's tolerance.
        pricer.reprice(changed.at(later.plusSeconds(1)), changed, () -> true);
        for (int i = 0; i < claims.size(); i++) {
            assertThat(((Result.Priced) pricer.result(i)).estimate().price())
                    .isCloseTo(Valuer.best().price(claims.get(i), changed), within(1.5e-4 * 100));
        }
    }

    private static Market market(double spot, double vol, AssetDynamics dynamics) {
        Market flat = Market.flat(NOW, "A", spot, 0.04, 0.04, vol);
        return flat.with(flat.asset("A").withDynamics(dynamics));
    }

    private static Instant in(double years) {
        return Years.after(NOW, years);
    }

    private static Estimate estimate(Valuer valuer, Claim claim, Market market) {
        return ((Result.Priced) valuer.value(claim, market)).estimate();
    }
}
