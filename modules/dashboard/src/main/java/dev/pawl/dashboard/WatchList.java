package dev.pawl.dashboard;

import dev.pawl.analytics.scenario.BarrierLevel;
import dev.pawl.analytics.scenario.Occasion;
import dev.pawl.core.StoredMarket;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Lists the live trades that need attention: due for exercise, near a barrier, or with a date coming up. Thread-safe.
 */
final class WatchList {

    private final DashboardState dashboard;
    private final UpcomingDates upcoming;
    private final QueryCache<Question, Lists> cache;

    private record Question(@Nullable String book, int limit) {}

    /** The first few of {@code count}. */
    public record Top<T>(int count, List<T> items) {
        static <T> Top<T> of(List<T> all, Comparator<T> order, int limit) {
            return new Top<>(all.size(), all.stream().sorted(order).limit(limit).toList());
        }
    }

    /** Each list has the most pressing first. */
    public record Lists(
            long version, Top<Act> act, Top<Near> barriers, Top<Due> decisions, Top<Due> fixings, Top<Due> expiries) {}

    /** A position, as each list names it. */
    public record Trade(
            String tradeId, String book, String kind, String terms, List<String> underlyings, double quantity) {}

    /**
     * The holder does best to exercise or shout.
     *
     * @param at the next date on which that can be done; absent if it is now
     */
    public record Act(
            Trade trade,
            @Nullable Double spot,
            @Nullable Double boundary,
            @Nullable Instant at) {}

    /**
     * The distance to a barrier. It is negative beyond the barrier, which a discretely monitored one allows between
     * dates.
     *
     * @param deviations the log distance over the standard deviation to the last time it is monitored; absent at zero
     *     vol
     * @param dailyDeviations the same in standard deviations of one trading day, at the same vol
     */
    public record Near(
            Trade trade,
            BarrierLevel barrier,
            double spot,
            @Nullable Double deviations,
            @Nullable Double dailyDeviations) {}

    /** A trade's next date. */
    public record Due(Trade trade, Occasion occasion, Instant at) {}

    WatchList(DashboardState dashboard) {
        this.dashboard = dashboard;
        upcoming = new UpcomingDates(dashboard.mirror);
        cache = new QueryCache<>(dashboard, question -> make(question.book, question.limit));
    }

    Lists lists(@Nullable String book, int limit) {
        return cache.get(new Question(book, limit), false);
    }

    private Lists make(@Nullable String book, int limit) {
        long version = dashboard.version();
        StoredMarket data = upcoming.open();
        Map<String, Market> markets = new HashMap<>();
        List<Act> act = new ArrayList<>();
        List<Near> near = new ArrayList<>();
        List<Due> due = new ArrayList<>();
        for (Valuation valuation : dashboard.valuations()) {
            StateMirror.Booked booked = dashboard.mirror.trade(valuation.tradeId());
            boolean wanted = valuation.status() == Status.LIVE && (book == null || book.equals(valuation.book()));
            UpcomingDates.Upcoming ahead = booked != null && wanted ? upcoming.of(booked.facts) : null;
            if (booked == null || ahead == null) {
                continue;
            }
            Trade trade = new Trade(
                    valuation.tradeId(),
                    valuation.book(),
                    valuation.kind(),
                    booked.summary(),
                    booked.facts.product().underlyings(),
                    valuation.quantity());
            Due next = ahead.nextDate() == null
                    ? null
                    : new Due(trade, Occasion.of(ahead.claim(), ahead.nextDate()), ahead.nextDate());
            if (next != null) {
                due.add(next);
            }
            if (Blotter.isSet(valuation, "actNow")) {
                act.add(act(trade, valuation, next));
            }
            for (BarrierLevel barrier : ahead.barriers()) {
                Market market = markets.computeIfAbsent(barrier.symbol(), data::market);
                Asset asset = market.assets().get(barrier.symbol());
                if (asset != null) {
                    near.add(near(trade, barrier, asset, market.now()));
                }
            }
        }
        Comparator<Trade> byId = Comparator.comparing(Trade::tradeId, Blotter::compareNaturally);
        return new Lists(
                version,
                Top.of(
                        act,
                        Comparator.comparing(Act::at, Comparator.nullsFirst(Comparator.<Instant>naturalOrder()))
                                .thenComparing(Act::trade, byId),
                        limit),
                Top.of(
                        near,
                        Comparator.comparing(Near::deviations, Comparator.nullsLast(Comparator.<Double>naturalOrder()))
                                .thenComparing(Near::trade, byId),
                        limit),
                soonest(due, EnumSet.of(Occasion.DECISION), byId, limit),
                soonest(due, EnumSet.of(Occasion.RESET, Occasion.BARRIER_DATE, Occasion.FIXING), byId, limit),
                soonest(due, EnumSet.of(Occasion.EXPIRY), byId, limit));
    }

    private static Top<Due> soonest(List<Due> all, Set<Occasion> wanted, Comparator<Trade> byId, int limit) {
        return Top.of(
                all.stream().filter(due -> wanted.contains(due.occasion)).toList(),
                Comparator.comparing(Due::at).thenComparing(Due::occasion).thenComparing(Due::trade, byId),
                limit);
    }

    private static Act act(Trade trade, Valuation valuation, @Nullable Due next) {
        return new Act(
                trade,
                valuation.quotes().values().stream()
                        .map(Quote::spot)
                        .findFirst()
                        .orElse(null),
                valuation.state().get("boundary") instanceof StateValue.Decimal level ? level.value() : null,
                next != null && next.occasion == Occasion.DECISION ? next.at : null);
    }

    private static Near near(Trade trade, BarrierLevel barrier, Asset asset, Instant now) {
        double deviations = barrier.deviationsFrom(asset, now);
        return Double.isFinite(deviations)
                ? new Near(trade, barrier, asset.spot(), deviations, barrier.dailyDeviationsFrom(asset, now))
                : new Near(trade, barrier, asset.spot(), null, null);
    }
}
