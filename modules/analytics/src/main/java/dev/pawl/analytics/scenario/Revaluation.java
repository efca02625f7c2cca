package dev.pawl.analytics.scenario;

import dev.pawl.analytics.ExchangeRates;
import dev.pawl.core.OpenPosition;
import dev.pawl.core.Shard;
import dev.pawl.core.TradeView;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.pricing.risk.SharedSolves;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Full revaluation of a set of trades under market shocks. An engine values a spot beyond a continuously monitored
 * barrier as a hit, so a shock knocks a trade in that scenario and changes nothing else. Not thread-safe.
 */
public final class Revaluation {
    private static final Shock NONE = Shock.of("none", 0, 0);

    private final List<OpenTrades> shards = new ArrayList<>();
    private final SortedSet<String> symbols = new TreeSet<>();
    private @Nullable String base;
    private int threads = 1;

    /** Takes in the shard's trades that {@code wanted} accepts. Those that have ended carry no risk. */
    public Revaluation add(Shard shard, Predicate<TradeView> wanted) {
        return addTrades(
                shard, trade -> shard.trade(trade.tradeId()).filter(wanted).isPresent());
    }

    /** The same without first valuing every trade. Internal. */
    public Revaluation addTrades(Shard shard, Predicate<TradeFacts> wanted) {
        OpenTrades trades = new OpenTrades(shard, wanted);
        shards.add(trades);
        trades.groups.forEach(group -> symbols.addAll(group.symbols()));
        return this;
    }

    /** Gives every result in this currency, at the last FX ticks as a shock moves them. With none, each stays in its own. */
    public Revaluation convertedTo(@Nullable String currency) {
        base = currency;
        return this;
    }

    /** Shares the work by underlying between so many threads. The results are the same on any number. */
    public Revaluation onThreads(int count) {
        Check.that(count >= 1, "threads", "must be at least 1");
        threads = count;
        return this;
    }

    /** Whether there is no trade, live or pending. */
    public boolean isEmpty() {
        return shards.stream().allMatch(trades -> trades.groups.isEmpty() && trades.pending.isEmpty());
    }

    /** The symbols that the live trades depend on. */
    public SortedSet<String> symbols() {
        return Collections.unmodifiableSortedSet(symbols);
    }

    /**
     * For each book, and each currency that has several, an impact for each shock.
     *
     * @throws CancellationException if the thread is interrupted
     */
    public SortedMap<Scope, List<Impact>> under(List<Shock> shocks) {
        for (Shock shock : shocks) {
            shock.requireAmong(symbols);
            Check.that(
                    base != null || shock.fx().isNone(),
                    shock.name(),
                    "moves currencies against a base, so it needs one");
            shock.fx()
                    .bySymbol()
                    .keySet()
                    .forEach(currency -> Check.that(
                            !currency.equals(base)
                                    && shards.stream()
                                            .allMatch(trades ->
                                                    trades.rates.rate(currency, Objects.requireNonNull(base)) != null),
                            shock.name(),
                            currency + " has no exchange rate against the base currency to move"));
        }
        return under(shocks, symbols);
    }

    /** As {@link #under(List)}, leaving out the trades that depend on a symbol outside {@code covered}. */
    SortedMap<Scope, List<Impact>> under(List<Shock> shocks, Set<String> covered) {
        ImpactSums sums = new ImpactSums(shocks.size());
        SortedMap<Integer, List<Integer>> byDays = new TreeMap<>();
        IntStream.range(0, shocks.size())
                .forEach(i -> byDays.computeIfAbsent(shocks.get(i).days(), days -> new ArrayList<>())
                        .add(i));
        SharedSolves solves = new SharedSolves(shards.stream()
                .flatMap(trades -> trades.groups.stream())
                .mapToInt(group -> group.positions().size())
                .sum());
        for (OpenTrades trades : shards) {
            byDays.forEach((days, indexes) -> new Run(
                            trades, indexes.stream().map(shocks::get).toList(), indexes, solves, sums)
                    .after(days, covered));
        }
        return sums.totals();
    }

    /** One shard's trades under the shocks that let the same time pass. */
    private final class Run {
        private final OpenTrades today;
        private final List<Shock> shocks;
        private final List<Integer> indexes;
        private final SharedSolves solves;
        private final ImpactSums sums;
        private final MarketShocker shocker;
        private final Map<String, Double> rates = new HashMap<>();

        Run(OpenTrades today, List<Shock> shocks, List<Integer> indexes, SharedSolves solves, ImpactSums sums) {
            this.today = today;
            this.shocks = shocks;
            this.indexes = indexes;
            this.solves = solves;
            this.sums = sums;
            shocker = new MarketShocker(base, today.fxPairs);
        }

        void after(int days, Set<String> covered) {
            today.pending.forEach(this::leaveOut);
            Map<String, OpenPosition> waiting = new LinkedHashMap<>();
            Map<String, Double> values = new HashMap<>();
            // Today's price comes from the same solves as the shocked ones, so that their errors cancel.
            List<Shock> now =
                    days == 0 ? Stream.concat(shocks.stream(), Stream.of(NONE)).toList() : List.of(NONE);
            Map<Boolean, List<RevaluationGroup>> byCover = today.groups.stream()
                    .collect(Collectors.partitioningBy(group -> covered.containsAll(group.symbols())));
            byCover.getOrDefault(false, List.of())
                    .forEach(group -> group.positions().forEach(this::leaveOut));
            price(byCover.getOrDefault(true, List.of()), now, (position, prices, isKnocked) -> {
                double value = position.quantity() * prices[prices.length - 1];
                if (days == 0) {
                    add(position, value, k -> position.quantity() * prices[k], isKnocked);
                } else {
                    waiting.put(position.facts().tradeId(), position);
                    values.put(position.facts().tradeId(), value);
                }
            });
            if (days > 0) {
                addAged(today.aged(days), waiting, values);
            }
        }

        /** The cash that a trade pays on the way counts with its value. */
        private void addAged(OpenTrades later, Map<String, OpenPosition> waiting, Map<String, Double> values) {
            ToDoubleFunction<String> cash =
                    id -> later.trade(id).paid() - today.trade(id).paid();
            price(later.groups, shocks, (position, prices, isKnocked) -> {
                String id = position.facts().tradeId();
                if (waiting.remove(id) != null) {
                    add(
                            position,
                            Objects.requireNonNull(values.get(id)),
                            k -> position.quantity() * prices[k] + cash.applyAsDouble(id),
                            isKnocked);
                }
            });
            waiting.forEach((id, position) -> add(
                    position,
                    Objects.requireNonNull(values.get(id)),
                    k -> later.trade(id).hasEnded() ? cash.applyAsDouble(id) : Double.NaN,
                    k -> false));
        }

        private void price(List<RevaluationGroup> groups, List<Shock> under, RevaluationGroup.Sink sink) {
            OrderedWork.run(
                    groups,
                    threads,
                    group -> group.prices(under, shocker, solves),
                    (group, prices) -> group.report(under, shocker, prices, sink));
        }

        private void leaveOut(OpenPosition position) {
            add(position, Double.NaN, k -> 0, k -> false);
        }

        private void add(OpenPosition position, double before, IntToDoubleFunction after, IntPredicate isKnocked) {
            String own = position.currency();
            String target = base;
            double rate = target == null
                    ? 1
                    : rates.computeIfAbsent(
                            own,
                            currency -> Optional.ofNullable(today.rates.rate(currency, target))
                                    .orElseThrow(() -> new InvalidInputException(
                                            "base", ExchangeRates.missing(currency, target))));
            sums.add(
                    new Scope(target == null ? own : target, position.facts().book()),
                    indexes,
                    k -> rate
                            * (after.applyAsDouble(k) * (target == null ? 1 : shocker.fxFactor(shocks.get(k), own))
                                    - before),
                    isKnocked);
        }
    }
}
