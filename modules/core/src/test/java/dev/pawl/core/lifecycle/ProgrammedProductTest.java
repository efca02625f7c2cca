package dev.pawl.core.lifecycle;

import static dev.pawl.domain.payoff.Expression.number;
import static dev.pawl.domain.payoff.Expression.spot;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.core.market.MarketData;
import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.payoff.ProgrammedProduct;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Stock;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.OpenBarrier;
import dev.pawl.pricing.math.BivariateNormal;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A product with no rule and no pricer: a note that pays 3 on each date above 100, until it is knocked out at 80. */
class ProgrammedProductTest {
    private static final List<Instant> DATES = Stream.of("2026-06-02", "2026-09-01", "2026-12-01")
            .map(day -> TradingCalendar.DEFAULT.closeOn(LocalDate.parse(day)))
            .toList();

    private static final ProgrammedProduct NOTE = new ProgrammedProduct() {
        @Override
        public PayoffProgram payoff(Dates dates) {
            List<Statement> statements = List.of(
                    new Statement.Observe(LifecycleEvent.Type.FIXING, "fixed"),
                    new Statement.CheckBarrier(false, 80, LifecycleEvent.Type.KNOCK_OUT, List.of(new Statement.End())),
                    new Statement.Branch(
                            spot().above(number(100)), List.of(new Statement.Pay(number(3), "coupon")), List.of()));
            return new PayoffProgram(
                    Map.of(),
                    DATES.stream()
                            .map(date -> new PayoffProgram.Step(dates.date(new Moment.Exact(date)), statements))
                            .toList());
        }

        @Override
        public Double volStrike() {
            return 100.0;
        }
    };

    @Test
    void itPaysOnFactsAndWhatIsLeftIsPricedBySimulation() {
        Evaluation evaluation = after(104);
        Claim rest = run(evaluation).orElseThrow();
        assertThat(evaluation.steps)
                .extracting(LifecycleStep::type, LifecycleStep::cash)
                .containsExactly(tuple(LifecycleEvent.Type.FIXING, 0.0), tuple(LifecycleEvent.Type.CASH_FLOW, 3.0));
        assertThat(rest.openBarriers()).containsExactly(new OpenBarrier("A", Direction.DOWN, 80, false, DATES.get(2)));

        // With no carry, the second coupon needs the spot above 80 at the first date and above 100 at the second.
        double vol = 0.5;
        double first = Years.between(DATES.get(0), DATES.get(1));
        double second = Years.between(DATES.get(0), DATES.get(2));
        DoubleBinaryOperator above = (level, t) -> (Math.log(104 / level) - vol * vol * t / 2) / (vol * Math.sqrt(t));
        double expected = 3 * Normal.cdf(above.applyAsDouble(100, first))
                + 3
                        * BivariateNormal.cdf(
                                above.applyAsDouble(80, first),
                                above.applyAsDouble(100, second),
                                Math.sqrt(first / second));
        Estimate found =
                ((Result.Priced) Valuer.best().value(rest, Market.flat(DATES.get(0), "A", 104, 0, 0, vol))).estimate();
        assertThat(found.price()).isCloseTo(expected, within(found.error()));
        assertThat(found.error()).isLessThan(0.02);
    }

    @Test
    void aKnockEndsIt() {
        Evaluation evaluation = after(80);
        assertThat(run(evaluation)).isEmpty();
        assertThat(evaluation.steps)
                .extracting(LifecycleStep::type)
                .containsExactly(LifecycleEvent.Type.FIXING, LifecycleEvent.Type.KNOCK_OUT);
    }

    private static Optional<Claim> run(Evaluation evaluation) {
        return LifecycleRules.programmed(NOTE, new RuleContext(evaluation, evaluation.trade.product(), ""));
    }

    /** Just after the first date, which closed at {@code level}. */
    private static Evaluation after(double level) {
        Instant close = DATES.get(0);
        MarketData market = new MarketData(Changes.Log.discarding());
        market.record(market.symbolData("A"), new Print(close, 2, level), close);
        Instant booked = close.minusSeconds(3600);
        TradeFacts trade = new TradeFacts(
                "T",
                1,
                booked,
                booked,
                "default",
                1,
                null,
                new Stock("A"),
                Map.of(),
                null,
                TradeFacts.Memory.EMPTY,
                null,
                null,
                null,
                null);
        return new Evaluation(trade, market, new EventClock(close, close), false);
    }
}
