package dev.pawl.core;

import dev.pawl.core.lifecycle.JournalCursor;
import dev.pawl.domain.Check;
import dev.pawl.domain.market.ModelName;
import dev.pawl.pricing.Valuer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link Shard}.
 *
 * @param refresh how often, in event time, trades are repriced although none of their inputs has changed; at most 15
 *     minutes, since the day starts, and dividends go ex, on a quarter hour in every zone
 * @param retention how long in event time a settled or cancelled trade is kept, so that it can still be corrected and
 *     its id cannot be used again; absent, for ever
 * @param reportsMarket whether it reports bad market events and late ticks; every shard sees them, so only one should
 * @param engine an engine for every trade, in place of each trade's own
 * @param streams whether prices on a surface are read from Taylor proxies, which repay their cost only over many ticks
 * @param workLimit the most steps of a path or grid node that one valuation may take; a trade that needs more is
 *     pending
 * @param model a model for every trade, in place of its own and its underlyings'
 */
public record ShardOptions(
        Duration refresh,
        @Nullable Duration retention,
        boolean reportsMarket,
        @Nullable String engine,
        boolean streams,
        long workLimit,
        @Nullable ModelName model) {

    /** For a run over files: a one-minute refresh, and nothing forgotten. */
    public static final ShardOptions OFFLINE = new ShardOptions(Duration.ofMinutes(1), null, true, null);

    /** For a live engine: ended trades are kept for 400 days, and a valuation may take several seconds. */
    public static final ShardOptions LIVE =
            OFFLINE.withRetention(Duration.ofDays(400)).withWorkLimit(2_000_000_000);

    public ShardOptions {
        Check.that(
                refresh.toNanosPart() == 0
                        && refresh.toSeconds() > 0
                        && refresh.compareTo(JournalCursor.QUARTER_HOUR) <= 0,
                "refresh",
                "must be a whole number of seconds, from 1 second to 15 minutes");
        Check.that(retention == null || !retention.isNegative(), "retention", "must not be negative");
        Check.that(workLimit > 0, "workLimit", "must be above zero");
        if (engine != null) {
            Valuer.of(engine);
        }
    }

    /** One that streams, with no limit on work. */
    public ShardOptions(
            Duration refresh, @Nullable Duration retention, boolean reportsMarket, @Nullable String engine) {
        this(refresh, retention, reportsMarket, engine, true, Long.MAX_VALUE, null);
    }

    /** For looking at one moment: trades on a surface are solved afresh. */
    public ShardOptions withoutStreaming() {
        return new ShardOptions(refresh, retention, reportsMarket, engine, false, workLimit, model);
    }

    public ShardOptions withRefresh(Duration interval) {
        return new ShardOptions(interval, retention, reportsMarket, engine, streams, workLimit, model);
    }

    public ShardOptions withRetention(@Nullable Duration kept) {
        return new ShardOptions(refresh, kept, reportsMarket, engine, streams, workLimit, model);
    }

    public ShardOptions withReportsMarket(boolean reports) {
        return new ShardOptions(refresh, retention, reports, engine, streams, workLimit, model);
    }

    public ShardOptions withEngine(@Nullable String choice) {
        return new ShardOptions(refresh, retention, reportsMarket, choice, streams, workLimit, model);
    }

    public ShardOptions withWorkLimit(long steps) {
        return new ShardOptions(refresh, retention, reportsMarket, engine, streams, steps, model);
    }

    public ShardOptions withModel(@Nullable ModelName name) {
        return new ShardOptions(refresh, retention, reportsMarket, engine, streams, workLimit, name);
    }
}
