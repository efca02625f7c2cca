package dev.pawl.analytics.scenario;

import dev.pawl.core.TradeView;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.live.PortfolioPricer;
import dev.pawl.pricing.live.position.Position;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.UnpriceableException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.IntStream;

/** One book's live trades that share a market, and so are revalued together. */
final class RevaluationGroup {
    private final Market market;
    private final List<Position> positions = new ArrayList<>();
    private final List<List<BarrierLevel>> barriers = new ArrayList<>();

    RevaluationGroup(Market market) {
        this.market = market;
    }

    void add(TradeView trade) {
        Claim claim = Objects.requireNonNull(trade.claim());
        positions.add(new Position(
                positions.size(), claim, trade.valuer(), trade.valuation().quantity(), market.now()));
        List<BarrierLevel> levels = BarrierLevel.of(claim);
        if (!levels.isEmpty()) {
            barriers.add(levels);
        }
    }

    Set<String> symbols() {
        return market.assets().keySet();
    }

    int size() {
        return positions.size();
    }

    /** An impact for each shock, in their order. */
    List<Impact> under(List<Shock> shocks) {
        Function<Market, double[]> pricing = symbols().size() == 1
                        && market.assets().values().stream()
                                .allMatch(asset -> asset.dynamics().isLognormal())
                ? pricer()
                : this::oneByOne;
        double[] before = pricing.apply(market);
        Impact[] impacts = new Impact[shocks.size()];
        Market last = market;
        double[] after = before;
        for (int i : neighboursTogether(shocks)) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException();
            }
            Market shocked = shocks.get(i).apply(market);
            if (!shocked.equals(last)) {
                after = shocked.equals(market) ? before : pricing.apply(shocked);
                last = shocked;
            }
            impacts[i] = impact(before, after, shocked);
        }
        return List.of(impacts);
    }

    /** A pricer reuses a solution for nearby spots, so shocks that differ only a little in spot are run in a row. */
    private List<Integer> neighboursTogether(List<Shock> shocks) {
        String symbol = Collections.min(symbols());
        return IntStream.range(0, shocks.size())
                .boxed()
                .sorted(Comparator.comparing(
                        shocks::get,
                        Comparator.comparingDouble(Shock::rate)
                                .thenComparingDouble(shock -> shock.vol().on(symbol))
                                .thenComparingDouble(shock -> shock.spot().on(symbol))))
                .toList();
    }

    private Impact impact(double[] before, double[] after, Market shocked) {
        double pnl = 0;
        int leftOut = 0;
        for (int i = 0; i < before.length; i++) {
            double change = after[i] - before[i];
            if (Double.isNaN(change)) {
                leftOut++;
            } else {
                pnl += positions.get(i).quantity() * change;
            }
        }
        int knocked = 0;
        for (List<BarrierLevel> levels : barriers) {
            knocked += levels.stream().anyMatch(level -> level.isHitIn(shocked)) ? 1 : 0;
        }
        return new Impact(pnl, knocked, leftOut);
    }

    /** Prices by position, NaN where there is none. */
    private Function<Market, double[]> pricer() {
        PortfolioPricer pricer = new PortfolioPricer();
        positions.forEach(pricer::put);
        return moved -> {
            pricer.reprice(moved);
            return positions.stream()
                    .mapToDouble(position -> pricer.result(position.order()) instanceof Result.Priced priced
                            ? priced.estimate().price()
                            : Double.NaN)
                    .toArray();
        };
    }

    /** With several underlyings, or a model that is fitted again, there is no solution to reuse, and a pricer's Greeks would cost more than the price. */
    private double[] oneByOne(Market moved) {
        double[] prices = new double[positions.size()];
        Arrays.setAll(prices, i -> {
            try {
                return positions.get(i).valuer().price(positions.get(i).claim(), moved);
            } catch (UnpriceableException e) {
                return Double.NaN;
            }
        });
        return prices;
    }
}
