package dev.pawl.dashboard;

import dev.pawl.analytics.ModelComparison;
import dev.pawl.analytics.explain.PricingInputs;
import dev.pawl.analytics.scenario.Closes;
import dev.pawl.analytics.scenario.HistoricalVar;
import dev.pawl.analytics.scenario.Impact;
import dev.pawl.analytics.scenario.Ladder;
import dev.pawl.analytics.scenario.Occasion;
import dev.pawl.analytics.scenario.Revaluation;
import dev.pawl.analytics.scenario.Scope;
import dev.pawl.analytics.scenario.Shock;
import dev.pawl.analytics.scenario.TradeProfile;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.core.StoredMarket;
import dev.pawl.core.TradeView;
import dev.pawl.domain.Check;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import dev.pawl.domain.state.Fact;
import dev.pawl.pricing.Result;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The requests that need pricing: a trade's details, its profile, and scenarios. Each restores temporary shards from
 * the mirrored state.
 */
final class TradeAnalyses {
    private static final ShardOptions OPTIONS =
            ShardOptions.OFFLINE.withoutStreaming().withWorkLimit(ShardOptions.LIVE.workLimit());
    private static final Shard.Listener NO_LISTENER = new Shard.Listener() {};

    private final DashboardState dashboard;

    /** {@code valuation} is the published one, and the steps in {@code history} are as corrected. */
    public record TradePage(
            Valuation valuation,
            Product product,
            String terms,
            Instant bookedAt,
            @Nullable Instant nextDate,
            @Nullable Occasion occasion,
            List<LifecycleEvent> history,
            @Nullable PricingInputs inputs,
            @Nullable Pnl pnl) {}

    /** A trade under each model, at this event time. */
    public record ModelRisk(Instant time, List<ModelPrice> models) {}

    /** Per unit. A model that has no price has a {@code reason} instead. */
    public record ModelPrice(
            String model,
            @Nullable String engine,
            @Nullable Double price,
            @Nullable Double errorEstimate,
            @Nullable Greeks greeks,
            @Nullable String reason) {
        static ModelPrice of(ModelComparison row) {
            return row.result() instanceof Result.Priced priced
                    ? new ModelPrice(
                            row.model().text(),
                            priced.engine(),
                            priced.estimate().price(),
                            priced.estimate().error(),
                            priced.estimate().greeks(),
                            null)
                    : new ModelPrice(
                            row.model().text(), null, null, null, null, ((Result.Unpriced) row.result()).reason());
        }
    }

    /** The trades of a scenario. A null filter matches every trade. */
    record Selection(@Nullable String book, @Nullable String symbol) {}

    /** {@code time} is the event time of the trades and the market. */
    public record LadderResult(Instant time, Ladder ladder, List<Ladder.Grid> grids) {}

    /** Each scope has an impact for each shock. */
    public record ShockResult(Instant time, List<Shock> shocks, List<Impacts> scopes) {}

    /** One scope's part of a {@link ShockResult}. */
    public record Impacts(Scope scope, List<Impact> impacts) {}

    /** {@code time} is the event time of the trades and the market. */
    public record VarResult(Instant time, HistoricalVar.Report report) {}

    TradeAnalyses(DashboardState dashboard) {
        this.dashboard = dashboard;
    }

    TradePage trade(String tradeId) {
        TradeView view = Shard.restore(OPTIONS, NO_LISTENER, factsOf(tradeId))
                .trade(tradeId)
                .orElseThrow();
        StateMirror.Booked booked =
                Optional.ofNullable(dashboard.mirror.trade(tradeId)).orElseThrow(() -> unknown(tradeId));
        return new TradePage(
                Objects.requireNonNullElse(dashboard.valuation(tradeId), view.valuation()),
                view.product(),
                booked.summary(),
                booked.facts.bookedAt(),
                view.nextDate(),
                occasion(view),
                Stream.concat(view.history().stream(), dashboard.extraEvents(tradeId).stream())
                        .sorted(Comparator.comparing(LifecycleEvent::time))
                        .toList(),
                PricingInputs.of(view).orElse(null),
                dashboard.risk.ofTrade(tradeId));
    }

    TradeProfile profile(String tradeId, @Nullable String symbol) {
        return TradeProfile.of(OPTIONS, factsOf(tradeId), tradeId, symbol, TradeProfile.Detail.SKETCH);
    }

    ModelRisk models(String tradeId) {
        Shard shard = Shard.restore(OPTIONS, NO_LISTENER, factsOf(tradeId));
        TradeView view = shard.trade(tradeId).orElseThrow();
        Check.that(view.valuation().status() == Status.LIVE, "id", tradeId + " is not live, so it has no model risk");
        return new ModelRisk(
                view.market().now(),
                ModelComparison.of(shard, view, List.of(ModelName.values())).stream()
                        .map(ModelPrice::of)
                        .toList());
    }

    LadderResult ladder(Selection selection, Ladder ladder) {
        return new LadderResult(clock(), ladder, ladder.run(trades(selection), selection.symbol));
    }

    ShockResult shocks(Selection selection, List<Shock> shocks) {
        return new ShockResult(
                clock(),
                shocks,
                trades(selection).under(shocks).entrySet().stream()
                        .map(each -> new Impacts(each.getKey(), each.getValue()))
                        .toList());
    }

    VarResult valueAtRisk(Selection selection, HistoricalVar method) {
        return new VarResult(
                clock(), method.run(trades(selection), Closes.keptIn(dashboard.mirror.marketAndHistory())));
    }

    /** What happens on the trade's next date. Null if that date is now, since the claim has already moved past it. */
    private static @Nullable Occasion occasion(TradeView view) {
        Instant date = view.nextDate();
        return view.claim() == null
                        || date == null
                        || !date.isAfter(view.market().now())
                ? null
                : Occasion.of(view.claim(), date);
    }

    private Revaluation trades(Selection selection) {
        // An engine may share this machine.
        Revaluation trades =
                new Revaluation().onThreads(Math.max(1, Runtime.getRuntime().availableProcessors() / 2));
        for (List<Fact> facts : dashboard.mirror.factsOf(trade -> (selection.book == null
                        || selection.book.equals(trade.book()))
                && (selection.symbol == null || trade.product().underlyings().contains(selection.symbol)))) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException();
            }
            trades.addTrades(Shard.restore(OPTIONS, NO_LISTENER, facts), trade -> true);
        }
        Check.that(!trades.isEmpty(), "", "there is no live or pending trade to revalue");
        return trades;
    }

    private Instant clock() {
        return dashboard.mirror.clock().orElse(StoredMarket.LONG_AGO);
    }

    private List<Fact> factsOf(String tradeId) {
        return dashboard.mirror.factsOf(tradeId).orElseThrow(() -> unknown(tradeId));
    }

    private static RequestRefusedException unknown(String tradeId) {
        return new RequestRefusedException(404, "there is no trade " + tradeId);
    }
}
