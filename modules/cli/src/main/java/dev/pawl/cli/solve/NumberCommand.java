package dev.pawl.cli.solve;

import dev.pawl.core.TradeView;
import dev.pawl.pricing.solve.Solution;
import java.math.BigDecimal;

/** Prints one number and nothing else, so that a script can use it; or says why there is not exactly one. */
abstract class NumberCommand extends TradeCommand {
    abstract Solution solve(TradeView trade);

    @Override
    final boolean answer(TradeView trade) {
        Solution solution = solve(trade);
        if (solution instanceof Solution.Unique unique) {
            out().println(BigDecimal.valueOf(unique.value()).toPlainString());
        } else if (solution instanceof Solution.None none) {
            err().println("no solution: " + none.reason());
        } else if (solution instanceof Solution.Several several) {
            err().println("several solutions: " + several.reason());
        }
        return solution instanceof Solution.Unique;
    }
}
