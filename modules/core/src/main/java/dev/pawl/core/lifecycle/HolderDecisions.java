package dev.pawl.core.lifecycle;

import dev.pawl.core.market.Quanto;
import dev.pawl.core.market.ShareAdjustments;
import dev.pawl.core.market.SymbolData;
import dev.pawl.core.market.TradeMarket;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.state.TradeFacts.Decision;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * The decisions of one leg's holder: notices given, and choices left to the model. Reading a notice marks it as
 * accepted.
 */
record HolderDecisions(Evaluation evaluation, Product product, String leg, SymbolData underlying) {
    boolean hasNotices() {
        return !evaluation.trade.memory().notices().isEmpty();
    }

    /** The holder's last decision, of those allowed, given after one date and up to the next. */
    Optional<Decision> notice(Instant after, Instant upTo, Decision... allowed) {
        return lastNotice(after, upTo, allowed).map(TradeFacts.Notice::decision);
    }

    /** The spot that the last of those notices agreed on, if it did. */
    @Nullable
    Double agreed(Instant after, Instant upTo, Decision... allowed) {
        return lastNotice(after, upTo, allowed)
                .filter(notice -> notice.spot() != null)
                .map(this::levelOf)
                .orElse(null);
    }

    private Optional<TradeFacts.Notice> lastNotice(Instant after, Instant upTo, Decision... allowed) {
        List<TradeFacts.Notice> given = notices(after, upTo, allowed);
        given.forEach(notice -> evaluation.accepted.add(notice.sequence()));
        return given.stream()
                .max(Comparator.comparing(TradeFacts.Notice::time).thenComparing(TradeFacts.Notice::sequence));
    }

    /**
     * The holder's one use of a right that takes effect at once, at the level agreed or the last tick.
     *
     * @param gain what it would be worth; a use that is worth nothing is refused
     */
    Optional<Observation> immediateDecision(Decision right, Instant upTo, ToDoubleFunction<Observation> gain) {
        Observation used = null;
        for (TradeFacts.Notice notice : notices(Instant.MIN, upTo, right)) {
            Double level = levelOf(notice);
            String refusal = null;
            if (used != null) {
                refusal = "that right was already used at " + used.time();
            } else if (level == null) {
                refusal = "no tick of " + underlying.symbol() + " is known for " + notice.time()
                        + "; give the spot agreed";
            } else if (gain.applyAsDouble(new Observation(notice.time(), level)) <= 0) {
                refusal = "the option is not in the money at " + level + ", so the right would be given up for nothing";
            } else {
                used = new Observation(notice.time(), level);
                evaluation.accepted.add(notice.sequence());
            }
            if (refusal != null) {
                evaluation.refusalReasons.put(notice.sequence(), refusal);
            }
        }
        return Optional.ofNullable(used);
    }

    /**
     * Whether a decision left to the model gains at the observed {@code level}. The break-even spot is remembered, so a
     * corrected fixing decides again by the market of that day and not by today's.
     *
     * @param slope 1 if the gain rises with the spot, -1 if it falls
     */
    boolean gains(Instant at, double level, int slope, ToDoubleFunction<Market> gain) {
        double breakEven = evaluation.thresholds.stream()
                .filter(known -> known.leg().equals(leg) && known.at().equals(at))
                .map(TradeFacts.Threshold::spot)
                .findFirst()
                .orElseGet(() -> solve(at, level, market -> slope * gain.applyAsDouble(market)));
        return slope * (level - breakEven) > 0;
    }

    /** Refuses every notice of one kind, including any already marked as accepted. */
    void refuse(Decision decision, String refusal) {
        for (TradeFacts.Notice notice : notices(Instant.MIN, Instant.MAX, decision)) {
            evaluation.accepted.remove(notice.sequence());
            evaluation.refusalReasons.putIfAbsent(notice.sequence(), refusal);
        }
    }

    private List<TradeFacts.Notice> notices(Instant after, Instant upTo, Decision... allowed) {
        Instant cancelledAt = evaluation.trade.cancelledAt();
        return evaluation.trade.memory().notices().stream()
                .filter(notice -> notice.time().isAfter(after) && !notice.time().isAfter(upTo))
                .filter(notice -> cancelledAt == null || !notice.time().isAfter(cancelledAt))
                .filter(notice -> notice.quantity() == null || notice.equals(evaluation.part))
                .filter(notice -> List.of(allowed).contains(notice.decision()))
                .toList();
    }

    private @Nullable Double levelOf(TradeFacts.Notice notice) {
        Double agreed = notice.spot();
        if (agreed != null) {
            return underlying
                    .shares()
                    .price(
                            new Print(notice.time(), notice.sequence(), agreed),
                            evaluation.observations.basis(underlying));
        }
        evaluation.relyOn(notice.time(), product.underlyings());
        return evaluation.observations.lastTick(underlying, underlying.shares(), notice.time());
    }

    private double solve(Instant at, double level, ToDoubleFunction<Market> gain) {
        ShareAdjustments shares = underlying.shares();
        if (evaluation.observations.basis(underlying) != shares.current()) {
            throw new TradePendingException(
                    "its terms have not yet been adjusted for a corporate action of " + underlying.symbol());
        }
        try {
            double spot = BreakEvenSolver.of(each -> gain.applyAsDouble(marketAt(at, each)), level);
            evaluation.thresholds.add(new TradeFacts.Threshold(leg, at, spot));
            return spot;
        } catch (RuntimeException e) {
            throw new TradePendingException(
                    "the decision on " + underlying.calendar().dateOf(at) + " cannot be valued: " + e.getMessage());
        }
    }

    private Market marketAt(Instant at, double spot) {
        TradeFacts trade = evaluation.trade;
        TradeMarket market = TradeMarket.of(
                evaluation.market,
                List.of(underlying.symbol()),
                evaluation.market.marketAt(underlying, at, spot, trade.model()),
                Quanto.of(trade, null));
        if (market.missing() != null) {
            throw new UnpriceableException(market.missing());
        }
        return market.market().at(at);
    }
}
