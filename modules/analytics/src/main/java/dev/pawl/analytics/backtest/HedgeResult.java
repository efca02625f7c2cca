package dev.pawl.analytics.backtest;

import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * How the book did with one hedge.
 *
 * @param pnl the final total, which is the sum of {@code attribution}
 * @param maxDrawdown the largest fall from an earlier peak of P&amp;L
 * @param trades how many times the hedge bought or sold
 * @param periods one for each rebalancing; a long run's are joined in pairs so that there are at most 4,096
 */
public record HedgeResult(
        String hedge, double pnl, Attribution attribution, double maxDrawdown, long trades, List<Period> periods) {
    /**
     * The time up to one rebalancing, its trades included.
     *
     * @param cumulative the P&amp;L since the start
     * @param drawdown how far that is below its peak
     * @param shares by symbol, held after rebalancing
     */
    public record Period(
            Instant time,
            double pnl,
            double cumulative,
            double drawdown,
            Attribution attribution,
            Map<String, Double> spots,
            Map<String, Double> shares) {}
}
