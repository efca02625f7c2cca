package dev.pawl.analytics.alert;

import dev.pawl.core.Shard;
import dev.pawl.core.StoredMarket;
import dev.pawl.core.TradeOutlook;
import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.domain.time.Years;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BinaryOperator;

/** Finds the underlyings of live trades that have stopped ticking while their exchange is open. */
final class StaleSpotCheck {
    private final Shard shard;
    private final StoredMarket market;
    private final Duration staleAfter;
    private final Instant now;

    StaleSpotCheck(Shard shard, Duration staleAfter) {
        this.shard = shard;
        this.staleAfter = staleAfter;
        market = shard.storedMarket();
        now = market.clock();
    }

    List<Finding> findings(List<TradeOutlook> trades) {
        Set<String> symbols = new HashSet<>();
        trades.stream()
                .filter(trade -> !trade.hasEnded())
                .forEach(trade -> symbols.addAll(trade.facts().product().underlyings()));
        Map<TradingCalendar, Instant> starts = new HashMap<>();
        for (String symbol : symbols) {
            starts.merge(
                    market.calendar(symbol), sessionStart(symbol), BinaryOperator.minBy(Comparator.naturalOrder()));
        }
        Instant heard = lastCompleteInstant(symbols);
        List<Finding> findings = new ArrayList<>();
        for (String symbol : new TreeSet<>(symbols)) {
            Quote quote = market.quote(symbol, now);
            if (quote != null) {
                findings.add(finding(symbol, quote.time(), starts.getOrDefault(market.calendar(symbol), now), heard));
            }
        }
        return findings;
    }

    /** While the ticks of one instant are coming in, a symbol whose own may be next is not yet late for it. */
    private Instant lastCompleteInstant(Set<String> symbols) {
        NavigableSet<Instant> times = new TreeSet<>();
        symbols.forEach(symbol -> market.latestTicks(symbol).forEach(tick -> times.add(tick.time())));
        return market.isDue(now) || !times.contains(now) ? now : Objects.requireNonNullElse(times.lower(now), now);
    }

    private Finding finding(String symbol, Instant quoted, Instant sessionStart, Instant heard) {
        TradingCalendar calendar = market.calendar(symbol);
        LocalDate session = calendar.sessionOf(heard);
        boolean hasMissedADay = calendar.sessionOf(quoted).isBefore(calendar.rollBack(session.minusDays(1)));
        Duration age = Duration.between(quoted, now);
        Duration silence = hasMissedADay
                ? Duration.between(quoted, heard)
                : calendar.isBusinessDay(session)
                        ? Duration.between(Years.later(quoted, sessionStart), heard)
                        : Duration.ZERO;
        Duration allowed = allowed(symbol, calendar);
        Alert alert = new Alert(
                now,
                shard.sequence(),
                Alert.Kind.STALE_SPOT,
                Alert.State.RAISED,
                null,
                null,
                symbol,
                null,
                null,
                null,
                (double) age.toSeconds(),
                (double) allowed.toSeconds(),
                symbol + " was last quoted at " + quoted);
        // The night stops the count, but only a new quote clears the alert.
        return new Finding(
                alert,
                silence.compareTo(allowed) > 0,
                standing -> quoted.isBefore(standing.alert().time().minus(staleAfter)),
                0);
    }

    /** The open, or where no hours are given the session's first tick. */
    private Instant sessionStart(String symbol) {
        TradingCalendar calendar = market.calendar(symbol);
        LocalDate date = calendar.sessionOf(now);
        Instant open = calendar.openOn(date);
        if (open != null) {
            return open;
        }
        Iterator<Fact.Session> sessions =
                market.sessionsUpTo(symbol, calendar.closeOn(date)).iterator();
        Fact.Session latest = sessions.hasNext() ? sessions.next() : null;
        return latest == null || latest.bar() == null || !latest.date().equals(date)
                ? now
                : latest.bar().first().time();
    }

    /** A thinly traded symbol may be silent for twice its longest recent pause, so that its alert does not come and go all day. */
    private Duration allowed(String symbol, TradingCalendar calendar) {
        List<Print> ticks = market.latestTicks(symbol);
        Duration longest = staleAfter;
        for (int i = 1; i < ticks.size(); i++) {
            Duration twice = Duration.between(
                            ticks.get(i - 1).time(), ticks.get(i).time())
                    .multipliedBy(2);
            if (twice.compareTo(longest) > 0
                    && calendar.sessionOf(ticks.get(i - 1).time())
                            .equals(calendar.sessionOf(ticks.get(i).time()))) {
                longest = twice;
            }
        }
        return longest;
    }
}
