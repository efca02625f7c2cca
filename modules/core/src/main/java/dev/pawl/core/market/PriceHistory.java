package dev.pawl.core.market;

import dev.pawl.domain.Limits;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.time.OfficialPrice;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.domain.time.Years;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One symbol's price history: each session's first, highest, lowest and last tick and official fixings, and the latest
 * ticks, peaks and troughs. The sessions give the closes. The rest lets a trade that is booked late be checked against
 * the ticks that it missed.
 */
public final class PriceHistory {
    /** No event is earlier. It stands for "never" in stored facts, where {@link Instant#MIN} would not fit. */
    public static final Instant LONG_AGO = Instant.parse("1800-01-01T00:00:00Z");

    /** Sessions kept for each symbol: over forty years of business days. */
    static final int SESSIONS = Limits.LIST_LENGTH;

    private static final int TURNING_POINTS = 12;
    private static final int LATEST = 16;

    private final String symbol;
    private final Changes.Log<Fact> log;
    private final NavigableMap<LocalDate, Fact.Session> sessions = new TreeMap<>();
    private final Deque<Print> peaks = new ArrayDeque<>();
    private final Deque<Print> troughs = new ArrayDeque<>();
    private final List<Print> latest = new ArrayList<>();
    private @Nullable Print unconfirmed;
    private @Nullable Instant suspectAt;
    private @Nullable Print lastFixing;

    /** The last tick at or before some time; {@code print} is absent if there had been none. */
    public record LastTick(@Nullable Print print) {}

    PriceHistory(String symbol, Changes.Log<Fact> log) {
        this.symbol = symbol;
        this.log = log;
    }

    public @Nullable Print last() {
        return latest.isEmpty() ? null : latest.get(latest.size() - 1);
    }

    /** The last tick, or the last official close if no tick has come after it. */
    public @Nullable Print quote() {
        Print tick = last();
        return lastFixing == null || (tick != null && tick.time().isAfter(lastFixing.time())) ? tick : lastFixing;
    }

    /** A tick that does not count unless the next confirms it. */
    public @Nullable Print unconfirmed() {
        return unconfirmed;
    }

    /** Whether a tick from that time or later has been held back or discarded as implausible. */
    public boolean hasSuspectSince(Instant time) {
        return suspectAt != null && !suspectAt.isBefore(time);
    }

    void markSuspect(Instant time) {
        suspectAt = suspectAt == null ? time : Years.later(suspectAt, time);
    }

    void hold(@Nullable Print tick) {
        unconfirmed = tick;
    }

    /** The last few ticks, oldest first. It must not be changed. */
    public List<Print> latest() {
        return latest;
    }

    /** The official close. */
    public @Nullable Print fixing(LocalDate date) {
        return fixing(date, OfficialPrice.CLOSE);
    }

    public @Nullable Print fixing(LocalDate date, OfficialPrice at) {
        Fact.Session session = sessions.get(date);
        return session == null ? null : at == OfficialPrice.CLOSE ? session.fixing() : session.opening();
    }

    /** Empty when {@code time} falls among a session's ticks, of which too few are kept to tell. */
    public Optional<LastTick> lastTickAt(Instant time) {
        for (int i = latest.size() - 1; i >= 0; i--) {
            if (!latest.get(i).time().isAfter(time)) {
                return Optional.of(new LastTick(latest.get(i)));
            }
        }
        for (Fact.Session session : sessions.headMap(utcDate(time).plusDays(2), true)
                .descendingMap()
                .values()) {
            Fact.Bar bar = session.bar();
            if (bar != null && !bar.first().time().isAfter(time)) {
                return bar.last().time().isAfter(time) ? Optional.empty() : Optional.of(new LastTick(bar.last()));
            }
        }
        return Optional.of(new LastTick(null));
    }

    /** Every tick still known that came after {@code start}, in no order and perhaps repeated. */
    public List<Print> ticksAfter(Print start) {
        Print last = last();
        if (last == null || !last.isAfter(start)) {
            return List.of();
        }
        List<Print> known = new ArrayList<>(peaks);
        known.addAll(troughs);
        known.addAll(latest);
        for (Fact.Session session :
                sessions.tailMap(utcDate(start.time()).minusDays(2)).values()) {
            Fact.Bar bar = session.bar();
            if (bar != null) {
                known.addAll(List.of(bar.first(), bar.high(), bar.low(), bar.last()));
            }
        }
        known.removeIf(print -> !print.isAfter(start));
        return known;
    }

    void record(Print tick, TradingCalendar calendar, ShareAdjustments shares) {
        LocalDate date = calendar.sessionOf(tick.time());
        Fact.Session session = session(date);
        Fact.Bar bar = session.bar();
        double price = shares.price(tick);
        boolean counts = calendar.isTrading(tick.time());
        if (bar == null) {
            bar = new Fact.Bar(tick, tick, tick, tick);
        } else {
            boolean isFirst = !calendar.isTrading(bar.high().time());
            bar = new Fact.Bar(
                    bar.first().isAfter(tick) ? tick : bar.first(),
                    counts && (isFirst || price >= shares.price(bar.high())) ? tick : bar.high(),
                    counts && (isFirst || price <= shares.price(bar.low())) ? tick : bar.low(),
                    tick.isAfter(bar.last()) ? tick : bar.last());
        }
        store(new Fact.Session(symbol, date, bar, session.fixing(), session.opening()));
        int place = latest.size();
        while (place > 0 && latest.get(place - 1).isAfter(tick)) {
            place--;
        }
        if (counts && place == latest.size()) {
            updateExtremes(peaks, Direction.UP, tick, shares);
            updateExtremes(troughs, Direction.DOWN, tick, shares);
        }
        latest.add(place, tick);
        if (latest.size() > LATEST) {
            latest.remove(0);
        }
    }

    void fix(LocalDate date, OfficialPrice at, Print price) {
        Fact.Session session = session(date);
        boolean isClose = at == OfficialPrice.CLOSE;
        store(new Fact.Session(
                symbol, date, session.bar(), isClose ? price : session.fixing(), isClose ? session.opening() : price));
    }

    /** Merges in other histories, as after a rename. Where several have the same fixing, the last history wins. */
    void merge(List<PriceHistory> others, TradingCalendar calendar, ShareAdjustments shares) {
        NavigableSet<Print> ticks = new TreeSet<>(Print.ORDER);
        others.forEach(other -> ticks.addAll(other.ticksAfter(new Print(LONG_AGO, 0, 0))));
        ticks.forEach(tick -> record(tick, calendar, shares));
        for (PriceHistory other : others) {
            for (LocalDate date : other.sessions.keySet()) {
                for (OfficialPrice at : OfficialPrice.values()) {
                    Print price = other.fixing(date, at);
                    if (price != null) {
                        fix(date, at, price);
                    }
                }
            }
            if (other.suspectAt != null) {
                markSuspect(other.suspectAt);
            }
            if (other.unconfirmed != null && !ticks.isEmpty() && other.unconfirmed.isAfter(ticks.last())) {
                unconfirmed = other.unconfirmed;
            }
        }
    }

    private Fact.Session session(LocalDate date) {
        Fact.Session known = sessions.get(date);
        return known != null ? known : new Fact.Session(symbol, date, null, null, null);
    }

    Fact.Tape tape(Instant touched) {
        return new Fact.Tape(symbol, touched, latest, List.copyOf(peaks), List.copyOf(troughs), unconfirmed, suspectAt);
    }

    Collection<Fact.Session> sessions() {
        return sessions.values();
    }

    /** Those before a date, the latest first. */
    public Collection<Fact.Session> sessionsBefore(LocalDate date) {
        return sessions.headMap(date, false).descendingMap().values();
    }

    void restore(Fact.Tape tape) {
        latest.addAll(tape.latest());
        peaks.addAll(tape.peaks());
        troughs.addAll(tape.troughs());
        unconfirmed = tape.unconfirmed();
        suspectAt = tape.suspectAt();
    }

    void restore(Fact.Session session) {
        sessions.put(session.date(), session);
        Print fixing = session.fixing();
        if (fixing != null && (lastFixing == null || !fixing.time().isBefore(lastFixing.time()))) {
            lastFixing = fixing;
        }
    }

    private void store(Fact.Session session) {
        restore(session);
        log.put(session);
        if (sessions.size() > SESSIONS) {
            log.remove(sessions.pollFirstEntry().getValue().key());
        }
    }

    /**
     * Updates the peaks or troughs: the ticks that no later one has reached. They give the extreme since any recent
     * time.
     */
    private static void updateExtremes(Deque<Print> points, Direction direction, Print tick, ShareAdjustments shares) {
        double price = shares.price(tick);
        while (!points.isEmpty() && direction.reaches(price, shares.price(points.getLast()))) {
            points.removeLast();
        }
        points.addLast(tick);
        if (points.size() > TURNING_POINTS) {
            points.removeFirst();
        }
    }

    /** Sessions are dated in the symbol's zone, so a search by UTC date allows two days either way. */
    private static LocalDate utcDate(Instant time) {
        return LocalDate.ofInstant(time, ZoneOffset.UTC);
    }
}
