package dev.pawl.analytics.scenario;

import dev.pawl.core.OpenPosition;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.QuantoDrift;
import dev.pawl.pricing.model.QuantoMarket;
import dev.pawl.pricing.model.UnpriceableException;
import dev.pawl.pricing.risk.SharedSolves;
import dev.pawl.pricing.risk.SpotLadder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The open trades that share a market, and so are revalued together. */
final class RevaluationGroup {
    private final QuantoMarket parts;
    private final Market market;
    private final List<OpenPosition> positions = new ArrayList<>();

    /** Receives a trade's prices under each shock, NaN where it has none, and whether each shock knocks it. */
    interface Sink {
        void accept(OpenPosition position, double[] prices, IntPredicate isKnocked);
    }

    RevaluationGroup(QuantoMarket parts) {
        this.parts = parts;
        market = parts.withDrifts();
    }

    /** It must have a claim. */
    void add(OpenPosition position) {
        positions.add(position);
    }

    Set<String> symbols() {
        return market.assets().keySet();
    }

    List<OpenPosition> positions() {
        return positions;
    }

    /** By position and then by shock. Several groups may be priced at once. */
    double[][] prices(List<Shock> shocks, MarketShocker shocker, SharedSolves solves) {
        double[][] prices = new double[positions.size()][shocks.size()];
        Map<List<List<Double>>, List<Integer>> alike = new LinkedHashMap<>();
        List<String> symbols = Stream.concat(
                        symbols().stream(), parts.drifts().values().stream().map(QuantoDrift::pair))
                .toList();
        for (int i = 0; i < shocks.size(); i++) {
            alike.computeIfAbsent(
                            symbols.stream().map(shocks.get(i)::movesBesideSpot).toList(), key -> new ArrayList<>())
                    .add(i);
        }
        for (List<Integer> indexes : alike.values()) {
            Market moved = MarketShocker.withQuotes(shocks.get(indexes.get(0)), parts);
            if (symbols().size() == 1) {
                Asset asset = market.assets().values().iterator().next();
                double[] wanted = indexes.stream()
                        .mapToDouble(i -> shocker.spot(shocks.get(i), asset))
                        .toArray();
                alongSpot(moved, asset.symbol(), wanted, indexes, solves, prices);
            } else {
                oneByOne(
                        indexes.stream().collect(Collectors.groupingBy(i -> shocker.withSpots(shocks.get(i), moved))),
                        prices);
            }
        }
        return prices;
    }

    void report(List<Shock> shocks, MarketShocker shocker, double[][] prices, Sink sink) {
        List<Market> spots =
                shocks.stream().map(shock -> shocker.withSpots(shock, market)).toList();
        for (int p = 0; p < positions.size(); p++) {
            List<BarrierLevel> barriers = BarrierLevel.of(claim(p));
            sink.accept(
                    positions.get(p),
                    prices[p],
                    i -> !barriers.isEmpty()
                            && barriers.stream()
                                    .anyMatch(level ->
                                            symbols().contains(level.symbol()) && level.isHitIn(spots.get(i))));
        }
    }

    private void alongSpot(
            Market moved,
            String symbol,
            double[] wanted,
            List<Integer> indexes,
            SharedSolves solves,
            double[][] prices) {
        double[] spots = Arrays.stream(wanted).sorted().distinct().toArray();
        int[] rungs = Arrays.stream(wanted)
                .mapToInt(spot -> Arrays.binarySearch(spots, spot))
                .toArray();
        SpotLadder ladder = new SpotLadder(moved, symbol, spots, solves);
        for (int p = 0; p < positions.size(); p++) {
            double[] found = ladder.prices(claim(p), positions.get(p).valuer());
            for (int k = 0; k < rungs.length; k++) {
                prices[p][indexes.get(k)] = found[rungs[k]];
            }
        }
    }

    private void oneByOne(Map<Market, List<Integer>> markets, double[][] prices) {
        markets.forEach((moved, indexes) -> {
            for (int p = 0; p < positions.size(); p++) {
                double price;
                try {
                    price = positions.get(p).valuer().price(claim(p), moved);
                } catch (UnpriceableException e) {
                    price = Double.NaN;
                }
                for (int i : indexes) {
                    prices[p][i] = price;
                }
            }
        });
    }

    private Claim claim(int position) {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException();
        }
        return Objects.requireNonNull(positions.get(position).claim());
    }
}
