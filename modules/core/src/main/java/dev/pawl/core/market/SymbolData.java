package dev.pawl.core.market;

import dev.pawl.domain.Check;
import dev.pawl.domain.Decimals;
import dev.pawl.domain.event.Fixing;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.time.ExchangeCalendar;
import dev.pawl.domain.time.OfficialPrice;
import dev.pawl.domain.time.Schedule;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.BlackScholes;
import dev.pawl.pricing.model.Models;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One symbol's market data on a shard: its calendar, vols, dividends, share adjustments and price history. */
public final class SymbolData {
    private static final int CACHED_SCHEDULES = 256;

    private final Changes.Log<Fact> log;
    private final PriceHistory history;
    private final Map<Schedule, List<Instant>> schedules = new HashMap<>();
    private Fact.Listing listing;

    /** Absent until the listing first changes, as in the state of a release that kept no anchors. */
    private Fact.@Nullable Listing anchor;

    private @Nullable Asset anchorAsset;
    private TradingCalendar calendar = TradingCalendar.DEFAULT;
    private ShareAdjustments shares = new ShareAdjustments(List.of());
    private List<Asset.Payout> payouts = List.of();
    private Instant touched = PriceHistory.LONG_AGO;

    SymbolData(String symbol, Changes.Log<Fact> log) {
        this.log = log;
        history = new PriceHistory(symbol, log);
        listing = new Fact.Listing(
                symbol, touched, null, null, 0, List.of(), List.of(), List.of(), null, null, List.of(), null);
    }

    public String symbol() {
        return listing.symbol();
    }

    public String currency() {
        Underlying description = listing.description();
        return description == null ? Underlying.DEFAULT_CURRENCY : description.currency();
    }

    /** If it is an FX pair, the currency that it is the price of. */
    public @Nullable String foreign() {
        Underlying description = listing.description();
        return description == null ? null : description.foreign();
    }

    public boolean isFuture() {
        Underlying description = listing.description();
        return description != null && description.future();
    }

    public TradingCalendar calendar() {
        return calendar;
    }

    public ShareAdjustments shares() {
        return shares;
    }

    public PriceHistory history() {
        return history;
    }

    /** Discrete dividends, past and forecast, per current share. */
    public List<Asset.Payout> payouts() {
        return payouts;
    }

    /** A schedule's instants. Trades on one symbol often share their dates, and then share this list. */
    public List<Instant> resolve(Schedule schedule) {
        if (schedules.size() > CACHED_SCHEDULES) {
            schedules.clear();
        }
        return schedules.computeIfAbsent(schedule, each -> each.on(calendar));
    }

    public boolean isClose(Instant time) {
        return time.equals(calendar.closeOn(calendar.dateOf(time)));
    }

    /** The exchange whose calendar it follows, if it names one. */
    public @Nullable ExchangeCalendar exchange() {
        Underlying description = listing.description();
        String mic = description == null ? null : description.exchange();
        return mic == null ? null : ExchangeCalendar.of(mic);
    }

    /** A tick's price carried to a later time: less the dividends gone ex since, in a basis of {@code view}. */
    public double adjustedPrice(Print tick, Instant time, ShareAdjustments view, int basis) {
        return exDividend(tick.price(), view.basisAt(tick.time(), tick.sequence()), tick.time(), time, view, basis);
    }

    /** A price in basis {@code own}, less the dividends that go ex after {@code from} and up to {@code to}. */
    public double exDividend(double price, int own, Instant from, Instant to, ShareAdjustments view, int basis) {
        double reduced = price;
        int reached = own;
        for (int i = firstPayoutAfter(from);
                i < payouts.size() && !payouts.get(i).exAt().isAfter(to);
                i++) {
            Asset.Payout payout = payouts.get(i);
            int then = view.basisAt(payout.exAt());
            double before = view.restate(reduced, reached, then);
            reduced = Math.max(
                    Decimals.minus(
                            before * (1 - payout.fraction()), view.perShare(payout.cash(), view.current(), then)),
                    0);
            reached = then;
        }
        return view.restate(reduced, reached, basis);
    }

    /** The spot at {@code time}, which is no earlier than the last tick. */
    public @Nullable Quote quote(Instant time) {
        Print last = history.quote();
        return last == null ? null : quote(last, time);
    }

    /**
     * The spot at {@code time}, if {@code print} was the last by then. An official close may be sent before its time.
     */
    public Quote quote(Print print, Instant time) {
        return new Quote(
                Math.max(adjustedPrice(print, time, shares, shares.current()), 0),
                print.time().isAfter(time) ? time : print.time());
    }

    /** {@code model}, if given, replaces the symbol's own. */
    Asset asset(double spot, @Nullable ModelName model) {
        Asset asset = new Asset(
                symbol(),
                spot,
                listing.vols(),
                listing.yield(),
                payouts,
                isFuture(),
                listing.yieldCurve(),
                BlackScholes.DYNAMICS);
        return model == null && listing.model() == null
                ? asset
                : asset.withDynamics(Models.dynamics(listing.model(), model, asset));
    }

    /** The vols, yield and dividends of the symbol's anchor; see {@link AnchorPolicy}. The spot is a placeholder. */
    Asset anchor() {
        if (anchorAsset == null) {
            Fact.Listing held = anchor == null ? listing : anchor;
            anchorAsset = new Asset(
                    symbol(),
                    1,
                    held.vols(),
                    held.yield(),
                    payouts(held),
                    isFuture(),
                    held.yieldCurve(),
                    BlackScholes.DYNAMICS);
        }
        return anchorAsset;
    }

    boolean isActive() {
        return AnchorPolicy.isActive(history.latest(), listing.vols());
    }

    Instant touched() {
        return touched;
    }

    Fact.Listing listing() {
        return listing;
    }

    void record(Print tick, Instant clock) {
        history.record(tick, calendar, shares);
        touched = clock;
    }

    void fix(Fixing fixing, Entry entry, Instant clock) {
        LocalDate date = fixing.date();
        Check.that(!date.isAfter(calendar.dateOf(entry.time())), "date", "must not be after the event's time");
        // A correction keeps the first fixing's sequence number, and so its share basis if a split has the same
        // instant.
        Print first = history.fixing(date, fixing.at());
        Instant time = fixing.at() == OfficialPrice.CLOSE
                ? calendar.closeOn(date)
                : Objects.requireNonNullElse(calendar.openOn(date), calendar.startOf(date));
        history.fix(
                date,
                fixing.at(),
                new Print(time, first == null ? entry.sequence() : first.sequence(), fixing.price()));
        touched = clock;
    }

    /** Stores a new listing, which also becomes the anchor unless the old anchor is still close enough. */
    void updateListing(Fact.Listing next, Instant clock) {
        Fact.Listing held = anchor == null ? listing : anchor;
        Fact.Listing kept = AnchorPolicy.canKeep(held, next, quote(clock)) ? held : next;
        if (!kept.equals(anchor)) {
            restore(new Fact.ListingAnchor(kept));
            log.put(new Fact.ListingAnchor(kept));
        }
        restore(next);
        log.put(listing);
        touched = clock;
    }

    Fact.Tape tape() {
        return history.tape(touched);
    }

    Stream<Fact> facts() {
        return Stream.of(
                        Stream.of(listing, tape()),
                        Stream.ofNullable(anchor).map(Fact.ListingAnchor::new),
                        history.sessions().stream())
                .flatMap(facts -> facts);
    }

    void restore(Fact.Tape tape) {
        touched = tape.touched();
        history.restore(tape);
    }

    void restore(Fact.ListingAnchor fact) {
        anchor = fact.listing();
        anchorAsset = null;
    }

    void restore(Fact.Listing next) {
        anchorAsset = changesDescription(next) || anchor == null ? null : anchorAsset;
        Underlying description = next.description();
        boolean descriptionChanged = changesDescription(next);
        boolean dividendsChanged = descriptionChanged || !next.dividends().equals(listing.dividends());
        listing = next;
        shares = new ShareAdjustments(next.adjustments());
        if (descriptionChanged && description != null) {
            calendar = description.calendar().after(next.earlierHours());
            schedules.clear();
        }
        if (dividendsChanged) {
            payouts = payouts(next);
        }
    }

    private boolean changesDescription(Fact.Listing next) {
        return !Objects.equals(next.description(), listing.description())
                || !next.earlierHours().equals(listing.earlierHours());
    }

    private List<Asset.Payout> payouts(Fact.Listing of) {
        return isFuture()
                ? List.of()
                : List.copyOf(of.dividends().stream()
                        .map(each -> new Asset.Payout(calendar.startOf(each.exDate()), each.cash(), each.fraction()))
                        .toList());
    }

    private int firstPayoutAfter(Instant time) {
        int found = Collections.binarySearch(
                payouts, new Asset.Payout(time, 0, 0), Comparator.comparing(Asset.Payout::exAt));
        return found >= 0 ? found + 1 : -found - 1;
    }
}
