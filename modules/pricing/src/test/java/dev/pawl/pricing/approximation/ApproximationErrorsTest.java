package dev.pawl.pricing.approximation;

import static dev.pawl.pricing.analytic.Cases.NOW;
import static dev.pawl.pricing.analytic.Cases.at;
import static dev.pawl.pricing.analytic.Cases.dates;
import static dev.pawl.pricing.analytic.Cases.flat;
import static dev.pawl.pricing.analytic.Cases.integral;
import static dev.pawl.pricing.analytic.Cases.withCash;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.Asian;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.BasketOption;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.math.Black;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.UnpriceableException;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Prints the table in docs/engines/approximations.md, and holds each engine to the accuracy expected of its kind. */
class ApproximationErrorsTest {
    private record Trade(Claim claim, Market market) {}

    private interface Terms {
        Trade of(Right right, double strike, double years, Market market);
    }

    /** Returns each engine's RMS error. */
    private static double[] measure(Terms terms, String... engines) {
        Map<Trade, Double> best = new LinkedHashMap<>();
        for (Right right : Right.values()) {
            for (double strike : new double[] {90, 100, 110}) {
                for (double years : new double[] {0.25, 1}) {
                    for (double vol : new double[] {0.15, 0.35}) {
                        Trade trade = terms.of(right, strike, years, flat(0.05, 0.03, vol));
                        best.put(
                                trade,
                                trade.claim instanceof BasketOption basket
                                        ? integrated(basket, trade.market)
                                        : Valuer.best().price(trade.claim, trade.market));
                    }
                }
            }
        }
        return Stream.of(engines).mapToDouble(engine -> report(engine, best)).toArray();
    }

    /** Given the second share, a basket of two is an option on the first. */
    private static double integrated(BasketOption basket, Market market) {
        Model first = market.model("A", null);
        Model second = market.model("B", null);
        double t = first.years(basket.expiry());
        double shared = market.correlation("A", "B") * Math.sqrt(first.variance(t));
        double other = Math.sqrt(second.variance(t));
        DoubleUnaryOperator given = z -> Normal.pdf(z)
                * Black.price(
                        basket.right().sign(),
                        basket.weights().get(0) * first.forward(t) * Math.exp(shared * (z - shared / 2)),
                        basket.strike()
                                - basket.weights().get(1) * second.forward(t) * Math.exp(other * (z - other / 2)),
                        Math.sqrt(first.variance(t) - shared * shared));
        return first.discount(t) * integral(given, -8, 8, 16);
    }

    private static double report(String engine, Map<Trade, Double> best) {
        DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
        best.forEach((trade, truth) -> {
            try {
                squares.accept(Math.pow(Valuer.of(engine).price(trade.claim, trade.market) - truth, 2));
            } catch (UnpriceableException refused) {
                assertThat(refused).hasMessageContaining("density goes negative");
            }
        });
        double rms = Math.sqrt(squares.getAverage());
        System.out.printf(
                Locale.ROOT,
                "| `%s` | %d | %.4f | %.4f |%n",
                engine,
                squares.getCount(),
                rms,
                Math.sqrt(squares.getMax()));
        assertThat(squares.getCount()).isGreaterThanOrEqualTo(best.size() / 2);
        return rms;
    }

    @Test
    void americans() {
        double[] errors = measure(
                (right, strike, years, market) -> new Trade(new American("A", right, strike, at(years)), market),
                "barone-adesi-whaley",
                "bjerksund-stensland");
        assertThat(errors[0]).isLessThan(0.05);
        assertThat(errors[1]).isLessThan(0.05);
    }

    @Test
    void cashDividends() {
        double[] errors = measure(
                (right, strike, years, market) ->
                        new Trade(new European("A", right, strike, at(years)), withCash(market, 2, 0.15, 0.65)),
                "dividend-moments",
                "equivalent-yield");
        assertThat(errors[0]).isLessThan(errors[1] / 4);
        assertThat(errors[1]).isLessThan(0.2);
    }

    @Test
    void asians() {
        double[] errors = measure(
                (right, strike, years, market) -> new Trade(
                        new AverageOption(
                                "A",
                                right == Right.CALL ? Asian.Payoff.CALL : Asian.Payoff.PUT,
                                Asian.Average.ARITHMETIC,
                                dates(12, years),
                                0,
                                0,
                                strike,
                                at(years)),
                        market),
                "turnbull-wakeman:moments=2",
                "turnbull-wakeman:moments=4");
        assertThat(errors[0]).isLessThan(0.05);
        assertThat(errors[1]).isLessThan(errors[0] / 4);
    }

    @Test
    void baskets() {
        double[] errors = measure(
                (right, strike, years, market) -> new Trade(
                        new BasketOption(List.of("A", "B"), List.of(0.5, 0.5), right, strike, at(years)),
                        market.with(new Asset("B", 100, VolSurface.flat(NOW, 0.25), 0, List.of(), false))
                                .withCorrelation("A", "B", 0.5)),
                "gentle");
        assertThat(errors[0]).isLessThan(0.15);
    }

    @Test
    void discreteBarriers() {
        double[] errors = measure(
                (right, strike, years, market) -> new Trade(
                        new DiscreteBarrier(
                                "A",
                                right,
                                strike,
                                at(years),
                                Direction.DOWN,
                                Knock.OUT,
                                dates(25, years).stream()
                                        .map(date -> new Dated(date, 85))
                                        .toList(),
                                0),
                        market),
                "broadie-glasserman-kou",
                "levy-mantion");
        assertThat(errors[0]).isLessThan(0.05);
        assertThat(errors[1]).isLessThan(0.15);
    }
}
