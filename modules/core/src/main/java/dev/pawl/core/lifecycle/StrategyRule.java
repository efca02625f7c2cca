package dev.pawl.core.lifecycle;

import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.product.Strategy;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.Portfolio;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Strategies. Each leg lives its own life, and a notice reaches every leg that can heed it. */
final class StrategyRule {
    private StrategyRule() {}

    static Optional<Claim> tell(Strategy terms, Story story) {
        List<Portfolio.Holding> holdings = new ArrayList<>();
        Stall stall = null;
        for (int i = 0; i < terms.legs().size(); i++) {
            Strategy.Leg leg = terms.legs().get(i);
            int mark = story.mark();
            try {
                Rules.tell(story.leg(i + 1, leg.product()))
                        .ifPresent(claim -> holdings.add(new Portfolio.Holding(leg.quantity(), claim)));
            } catch (Stall e) {
                // The other legs must still watch their barriers and pay what they owe.
                stall = stall == null ? e : stall;
            } catch (InvalidInputException e) {
                throw e.under("legs[" + i + "].product");
            }
            story.scaleSince(mark, leg.quantity());
        }
        if (stall != null) {
            throw stall;
        }
        return holdings.isEmpty() ? Optional.empty() : Optional.of(new Portfolio(holdings));
    }
}
