package dev.pawl.core.lifecycle;

import dev.pawl.core.barrier.TickMonitor;
import dev.pawl.core.market.MarketData;
import dev.pawl.domain.Limits;
import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.ExchangeCalendar;
import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What one run of a trade's rules has gathered so far: steps, state, monitors, and which notices it has used. */
final class Evaluation {
    final TradeFacts trade;
    final MarketData market;
    final ObservationReader observations;
    final List<LifecycleStep> steps = new ArrayList<>();
    final Map<String, StateValue> state = new HashMap<>();
    final List<TickMonitor> monitors = new ArrayList<>();
    final List<TradeFacts.Sighting> sightings = new ArrayList<>();
    final List<TradeFacts.Threshold> thresholds;
    final Set<Long> accepted = new HashSet<>();
    final Map<Long, String> refusalReasons = new HashMap<>();
    boolean residual;

    /** The partial exercise whose part of the position is being evaluated; absent for the rest. */
    TradeFacts.@Nullable Notice part;

    /** How many units the claim is for. */
    double quantity;

    /** Whether it follows the rules of the first release, to find what that published. */
    final boolean asFirstRelease;

    private final EventClock clock;
    private @Nullable String calendarLimit;
    private int dates;
    private Instant lastDate;
    private @Nullable Instant nextDate;

    Evaluation(TradeFacts trade, MarketData market, EventClock clock, boolean asFirstRelease) {
        this.asFirstRelease = asFirstRelease;
        quantity = trade.quantity();
        this.trade = trade;
        this.market = market;
        this.clock = clock;
        observations = new ObservationReader(trade, market, asFirstRelease);
        thresholds = new ArrayList<>(trade.memory().thresholds());
        lastDate = trade.bookedAt();
    }

    boolean isDue(Instant time) {
        Instant cancelledAt = trade.cancelledAt();
        return clock.isDue(time) && (cancelledAt == null || time.isBefore(cancelledAt));
    }

    /** Registers one of the trade's dates, so that it is evaluated again then and the tick before it is kept. */
    void registerDate(Instant date, List<String> symbols) {
        dates++;
        for (String symbol : symbols) {
            ExchangeCalendar exchange = market.symbolData(symbol).exchange();
            if (exchange != null && !exchange.covers(exchange.calendar().dateOf(date))) {
                calendarLimit = exchange.limit();
            }
        }
        if (isDue(date)) {
            relyOn(date, symbols);
        } else if (!clock.isDue(date) && (nextDate == null || date.isBefore(nextDate))) {
            nextDate = date;
        }
    }

    /** Makes a trade pending if it has outgrown its limits, before another of its legs is evaluated. */
    void checkSize() {
        if (dates > Limits.TRADE_DATES || steps.size() > Limits.TRADE_STEPS) {
            throw new TradePendingException("its legs have over "
                    + (dates > Limits.TRADE_DATES ? Limits.TRADE_DATES + " dates" : Limits.TRADE_STEPS + " past steps")
                    + ", and the rest are not followed; book them as several trades");
        }
    }

    void relyOn(Instant time, List<String> symbols) {
        lastDate = Years.later(lastDate, time);
        symbols.forEach(symbol -> observations.capture(symbol, time));
    }

    LifecycleResult result(LifecycleStatus evaluated) {
        LifecycleStatus outcome = observations.isFull() && evaluated instanceof LifecycleStatus.Pending
                ? new LifecycleStatus.Pending(
                        "it observes too many ticks between closes to keep them all; book its legs as several trades")
                : evaluated;
        TradeFacts.Memory old = trade.memory();
        // Terms that a new calendar has made invalid may yet be amended, so the trade's whole memory is kept.
        TradeFacts.Memory memory = outcome instanceof LifecycleStatus.InvalidTerms
                ? old
                : old.withTicks(sightings, observations.marks()).withThresholds(thresholds);
        if (calendarLimit != null) {
            state.put(LifecycleResult.CALENDAR, new StateValue.Text(calendarLimit));
        }
        Map<Long, String> refusals = new HashMap<>();
        for (TradeFacts.Notice notice : old.notices()) {
            String refusal = refusalReasons.get(notice.sequence());
            // The evaluation of a pending trade may have stopped before it reached the notice.
            if (!accepted.contains(notice.sequence())
                    && (refusal != null || !(outcome instanceof LifecycleStatus.Pending))) {
                refusals.put(notice.sequence(), refusal != null ? refusal : whyRefused(notice, outcome));
            }
        }
        return new LifecycleResult(
                outcome,
                List.copyOf(steps),
                Map.copyOf(state),
                memory.equals(old) ? old : memory,
                List.copyOf(monitors),
                Map.copyOf(refusals),
                lastDate,
                nextDate,
                quantity);
    }

    private String whyRefused(TradeFacts.Notice notice, LifecycleStatus outcome) {
        String decision = notice.decision().name().toLowerCase(Locale.ROOT).replace("_", " a ");
        return outcome instanceof LifecycleStatus.Ended
                ? "the trade has settled, so it is too late to " + decision
                : "this " + trade.product().kind()
                        + (notice.decision() == TradeFacts.Decision.CALL
                                ? " gives its issuer no right to call on its first observation date after "
                                : " gives its holder no right to " + decision + " at ")
                        + notice.time();
    }
}
