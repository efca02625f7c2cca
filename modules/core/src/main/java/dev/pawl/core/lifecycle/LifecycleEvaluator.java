package dev.pawl.core.lifecycle;

import dev.pawl.core.market.MarketData;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.pricing.claim.Claim;
import java.util.List;
import java.util.Optional;

/**
 * Works out what has happened to a trade since booking (fixings, barrier hits, exercise, payments) and what is left to
 * price, from its stored state, the market data and the clock. It changes nothing.
 */
public final class LifecycleEvaluator {
    private LifecycleEvaluator() {}

    public static LifecycleResult evaluate(TradeFacts trade, MarketData market, EventClock clock) {
        Evaluation evaluation = new Evaluation(trade, market, clock, false);
        return evaluation.result(status(evaluation));
    }

    /**
     * By the first release's rules, which read all underlyings at the first one's close and a holiday as any other day.
     */
    public static LifecycleResult asFirstRelease(TradeFacts trade, MarketData market, EventClock clock) {
        Evaluation evaluation = new Evaluation(trade, market, clock, true);
        return evaluation.result(status(evaluation));
    }

    private static LifecycleStatus status(Evaluation evaluation) {
        TradeFacts trade = evaluation.trade;
        try {
            trade.memory()
                    .declined()
                    .forEach(notice -> trade.product()
                            .underlyings()
                            .forEach(symbol -> evaluation.observations.capture(symbol, notice.time())));
            Optional<Claim> claim = PartialExercises.evaluate(evaluation);
            if (claim.isEmpty()) {
                return new LifecycleStatus.Ended();
            }
            List<String> currencies = trade.product().underlyings().stream()
                    .map(symbol -> evaluation.market.symbolData(symbol).currency())
                    .distinct()
                    .toList();
            return currencies.size() == 1 || trade.quanto() != null
                    ? new LifecycleStatus.Live(claim.get(), evaluation.residual)
                    : new LifecycleStatus.Pending("its underlyings "
                            + String.join(", ", trade.product().underlyings()) + " are in different currencies ("
                            + String.join(", ", currencies) + "), and it has no quanto currency");
        } catch (TradePendingException pending) {
            return new LifecycleStatus.Pending(String.valueOf(pending.getMessage()));
        } catch (InvalidInputException e) {
            return new LifecycleStatus.InvalidTerms(e.under("product").field(), e.problem());
        } catch (RuntimeException e) {
            // A defect in one rule must not stop a shard, which would meet the same entry again on every restart.
            return new LifecycleStatus.Pending("its lifecycle failed: " + e);
        }
    }
}
