package dev.pawl.core.market;

import dev.pawl.domain.Check;
import dev.pawl.domain.Currencies;
import dev.pawl.domain.event.CorporateAction;
import dev.pawl.domain.event.Correlation;
import dev.pawl.domain.event.Fixing;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.Rename;
import dev.pawl.domain.event.RiskLimit;
import dev.pawl.domain.event.SymbolEvent;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A shard's market data: symbols, rate curves, correlations and renames. Builds the markets that trades are priced in.
 */
public final class MarketData {

    private final Changes.Log<Fact> log;
    private final @Nullable ModelName model;
    private final Map<String, SymbolData> bySymbol = new HashMap<>();
    private final Map<String, Fact.Curve> curves = new HashMap<>();
    private final Map<String, Fact.CurveAnchor> curveAnchors = new HashMap<>();
    private final Map<SymbolPair, Fact.Correlated> correlations = new HashMap<>();
    private final Map<String, Fact.Renamed> renames = new HashMap<>();
    private final Map<String, Fact.Limited> limits = new TreeMap<>();
    private final Set<SymbolData> unsaved = new LinkedHashSet<>();
    private Instant nextClose = Instant.MIN;

    /** The symbols that are FX pairs, in order; absent until they are next asked for. */
    private @Nullable List<SymbolData> fxPairs;

    public MarketData(Changes.Log<Fact> log) {
        this(log, null);
    }

    /** {@code model}, if given, replaces every underlying's and every trade's. */
    public MarketData(Changes.Log<Fact> log, @Nullable ModelName model) {
        this.log = log;
        this.model = model;
    }

    public SymbolData symbolData(String symbol) {
        return bySymbol.computeIfAbsent(symbol, each -> new SymbolData(each, log));
    }

    /** The symbol that events for this one go to: itself, unless it has been renamed. */
    public String current(String symbol) {
        String name = symbol;
        for (Fact.Renamed next = renames.get(name); next != null && next.redirects(); next = renames.get(name)) {
            name = next.to();
        }
        return name;
    }

    public SymbolPair current(SymbolPair pair) {
        return SymbolPair.of(current(pair.first()), current(pair.second()));
    }

    public void record(SymbolData data, Print tick, Instant clock) {
        data.record(tick, clock);
        unsaved.add(data);
    }

    /** Notes that a tick at this time was held back or discarded as implausible. */
    public void markSuspect(SymbolData data, Instant time) {
        data.history().markSuspect(time);
        unsaved.add(data);
    }

    /** Sets or clears the tick that waits for confirmation. */
    public void hold(SymbolData data, @Nullable Print tick) {
        data.history().hold(tick);
        unsaved.add(data);
    }

    /** Applies a split or a special dividend. Returns its index in the symbol's adjustments, or -1 for a repeat. */
    public int adjust(SymbolData data, CorporateAction action, Entry entry, Instant clock) {
        Fact.Adjustment next = AdjustmentOrder.of(action, entry, data.calendar());
        if (AdjustmentOrder.isRepeat(next, data.shares().adjustments(), data.calendar())) {
            return -1;
        }
        int place = data.shares().basisAt(next.time(), next.sequence() + 1);
        data.updateListing(AdjustmentOrder.insert(next, data, clock, true), clock);
        unsaved.add(data);
        return place;
    }

    /** Drops the splits that repeat an earlier one. */
    public void dropRepeatedSplits() {
        for (SymbolData data : bySymbol.values()) {
            Fact.Listing repaired = AdjustmentOrder.withoutRepeats(data);
            if (!repaired.equals(data.listing())) {
                data.updateListing(repaired, data.touched());
            }
        }
    }

    /** Whether a user has undone a repeated split with another split, so that the repeat must stay. */
    public boolean hasUndoneRepeat() {
        return bySymbol.values().stream().anyMatch(AdjustmentOrder::hasUndoneRepeat);
    }

    /** Whether this change of name has been made already. */
    public boolean isRepeat(Rename rename, Instant time) {
        Fact.Renamed known = renames.get(rename.symbol());
        return known != null
                && current(rename.to()).equals(current(known.to()))
                && (known.redirects() || !time.isAfter(known.time()));
    }

    /**
     * Moves all that is known of one symbol to another, and joins it with whatever has come under that name already.
     */
    public void rename(String from, String to, Instant time, Instant clock) {
        Check.that(
                !correlations.containsKey(SymbolPair.of(from, to)),
                "to",
                to + " has a correlation with " + from + ", so it is another underlying");
        fxPairs = null;
        SymbolData old = symbolData(from);
        SymbolData next = symbolData(to);
        for (SymbolData gone : List.of(old, next)) {
            gone.facts().forEach(fact -> log.remove(fact.key()));
            bySymbol.remove(gone.symbol());
            unsaved.remove(gone);
        }
        SymbolData merged = symbolData(to);
        merged.updateListing(
                ListingUpdates.merged(old.listing(), new SymbolData(to, log).listing(), old.calendar(), clock), clock);
        merged.history()
                .merge(
                        List.of(old.history(), next.history()),
                        next.listing().description() == null ? old.calendar() : next.calendar(),
                        old.shares());
        for (Fact.Adjustment each : next.shares().adjustments()) {
            if (!AdjustmentOrder.isRepeat(each, merged.shares().adjustments(), merged.calendar())) {
                merged.updateListing(AdjustmentOrder.insert(each, merged, clock, false), clock);
            }
        }
        merged.updateListing(ListingUpdates.merged(merged.listing(), next.listing(), old.calendar(), clock), clock);
        unsaved.add(merged);
        for (Fact.Correlated each : List.copyOf(correlations.values())) {
            SymbolPair pair = each.pair();
            if (pair.first().equals(from) || pair.second().equals(from)) {
                correlations.remove(pair);
                log.remove(each.key());
                SymbolPair renamed = SymbolPair.of(to, pair.first().equals(from) ? pair.second() : pair.first());
                if (!correlations.containsKey(renamed)) {
                    store(new Fact.Correlated(renamed, clock, each.value()));
                }
            }
        }
        endRedirect(to);
        store(new Fact.Renamed(from, to, time, true));
    }

    /** Stops redirecting a renamed symbol's events, so that its old name can be used again. */
    private void endRedirect(String symbol) {
        Fact.Renamed known = renames.get(symbol);
        if (known != null && known.redirects()) {
            store(new Fact.Renamed(symbol, known.to(), known.time(), false));
        }
    }

    /**
     * Applies an event other than a tick or a corporate action, or throws an {@link InvalidInputException} and changes
     * nothing.
     */
    public void apply(MarketEvent event, Entry entry, Instant clock) {
        if (event instanceof SymbolEvent symbolEvent) {
            if (symbolEvent instanceof Underlying) {
                nextClose = Instant.MIN;
                fxPairs = null;
            }
            Fact.Renamed known = renames.get(symbolEvent.symbol());
            if (symbolEvent instanceof Underlying
                    && known != null
                    && entry.time().isAfter(known.time())) {
                endRedirect(symbolEvent.symbol());
            }
            SymbolData data = symbolData(current(symbolEvent.symbol()));
            if (symbolEvent instanceof Fixing fixing) {
                data.fix(fixing, entry, clock);
            } else {
                data.updateListing(ListingUpdates.after(symbolEvent, entry.time(), data, clock), clock);
            }
            unsaved.add(data);
        } else if (event instanceof Rates rates) {
            Fact.Curve next = new Fact.Curve(rates.currency(), clock, rates.toCurve(entry.time()));
            Fact.Curve held = anchorOf(rates.currency());
            store(new Fact.CurveAnchor(held != null && AnchorPolicy.canKeep(held, next) ? held : next));
            store(next);
        } else if (event instanceof Correlation correlation) {
            store(new Fact.Correlated(current(correlation.pair()), clock, correlation.value()));
        } else if (event instanceof RiskLimit limit) {
            Fact.Limited fact = new Fact.Limited(limit);
            if (limit.max() != null) {
                store(fact);
            } else {
                Check.that(
                        limits.remove(fact.key()) != null,
                        "max",
                        "is absent, which removes a limit, but the book has no such limit");
                log.remove(fact.key());
            }
        }
    }

    /** The limits in force, in a fixed order. */
    public List<RiskLimit> limits() {
        return limits.values().stream().map(Fact.Limited::limit).toList();
    }

    public Collection<SymbolData> symbols() {
        return bySymbol.values();
    }

    /** The market of some symbols, in the first one's currency, at {@code earliest} or its last change if later. */
    public Market market(List<String> symbols, Instant earliest) {
        return market(symbols, earliest, null);
    }

    /** The same under a trade's own model, if it has one. */
    public Market market(List<String> symbols, Instant earliest, @Nullable ModelName tradeModel) {
        String currency = symbolData(symbols.get(0)).currency();
        Fact.Curve curve = curve(currency);
        Instant time = curve == null ? earliest : Years.later(earliest, curve.touched());
        Map<SymbolPair, Double> pairs = new HashMap<>();
        for (int i = 0; i < symbols.size(); i++) {
            time = Years.later(time, symbolData(symbols.get(i)).touched());
            for (int j = 0; j < i; j++) {
                Fact.Correlated known = correlations.get(SymbolPair.of(symbols.get(i), symbols.get(j)));
                if (known != null) {
                    pairs.put(known.pair(), known.value());
                    time = Years.later(time, known.touched());
                }
            }
        }
        Map<String, Asset> assets = new HashMap<>();
        for (String symbol : symbols) {
            SymbolData data = symbolData(symbol);
            Quote quote = data.quote(time);
            if (quote != null) {
                assets.put(symbol, data.asset(quote.spot(), modelOr(tradeModel)));
            }
        }
        return new Market(time, currency, curve == null ? null : curve.curve(), assets, pairs);
    }

    /**
     * The anchor market: earlier data that prices in {@code market} are Taylor-expanded around. Null if there is no
     * rate curve or its symbols tick too seldom.
     */
    public @Nullable Market anchor(Market market) {
        boolean isActive = false;
        Map<String, Asset> assets = new HashMap<>();
        for (String symbol : market.assets().keySet()) {
            SymbolData data = symbolData(symbol);
            isActive |= data.isActive();
            AssetDynamics dynamics = market.asset(symbol).dynamics();
            Asset anchor = data.anchor();
            assets.put(symbol, dynamics.equals(anchor.dynamics()) ? anchor : anchor.withDynamics(dynamics));
        }
        Fact.Curve curve = anchorOf(curveOf(market.currency()));
        return isActive && curve != null
                ? new Market(market.now(), market.currency(), curve.curve(), assets, market.correlations())
                : null;
    }

    /** The tick or official close that is the quote, for those symbols that have one. */
    public Map<String, Print> lastTicks(List<String> symbols) {
        Map<String, Print> ticks = new HashMap<>();
        symbols.forEach(symbol ->
                ticks.compute(symbol, (key, none) -> symbolData(key).history().quote()));
        return ticks;
    }

    /** One symbol's market as it is known now, moved to another time and spot. */
    public Market marketAt(SymbolData data, Instant time, double spot, @Nullable ModelName tradeModel) {
        return market(List.of(data.symbol()), time).at(time).with(data.asset(spot, modelOr(tradeModel)));
    }

    /** The currency that a trade pays in. */
    public String currencyOf(TradeFacts trade) {
        return Objects.requireNonNullElse(
                trade.quanto(), symbolData(trade.product().underlyings().get(0)).currency());
    }

    Fact.@Nullable Curve curve(String currency) {
        return curves.get(curveOf(currency));
    }

    Fact.@Nullable Correlated correlation(String one, String other) {
        return correlations.get(SymbolPair.of(one, other));
    }

    /** The symbols that are FX pairs, in alphabetical order. */
    public List<SymbolData> fxPairs() {
        if (fxPairs == null) {
            fxPairs = bySymbol.values().stream()
                    .filter(data -> data.foreign() != null)
                    .sorted(Comparator.comparing(SymbolData::symbol))
                    .toList();
        }
        return fxPairs;
    }

    private @Nullable ModelName modelOr(@Nullable ModelName tradeModel) {
        return model != null ? model : tradeModel;
    }

    /**
     * The first close at or after the clock, on any symbol's calendar or the default one. The clock must not go back.
     */
    public Instant nextClose(Instant clock) {
        if (nextClose.isBefore(clock)) {
            nextClose = Stream.concat(
                            Stream.of(TradingCalendar.DEFAULT),
                            bySymbol.values().stream().map(SymbolData::calendar))
                    .map(calendar -> calendar.closeOn(calendar.sessionOf(clock)))
                    .min(Comparator.naturalOrder())
                    .orElseThrow();
        }
        return nextClose;
    }

    /** Writes recent ticks to the change log. They change so often that this waits until the log is to be read. */
    public void save() {
        unsaved.forEach(data -> log.put(data.tape()));
        unsaved.clear();
    }

    public Stream<Fact> facts() {
        return Stream.of(
                        bySymbol.values().stream().flatMap(SymbolData::facts),
                        curveAnchors.values().stream(),
                        limits.values().stream(),
                        sharedFacts())
                .flatMap(facts -> facts);
    }

    /** What a fresh price needs, but for the history of prices. */
    public Stream<Fact> quoteFacts() {
        return Stream.concat(
                bySymbol.values().stream().flatMap(data -> Stream.of(data.listing(), data.tape())), sharedFacts());
    }

    private Stream<Fact> sharedFacts() {
        return Stream.of(curves.values(), renames.values(), correlations.values())
                .flatMap(Collection::stream);
    }

    /** Restores a stored fact, ignoring any that is not about the market. */
    public void restore(Fact fact) {
        if (fact instanceof Fact.Listing listing) {
            symbolData(listing.symbol()).restore(listing);
            fxPairs = null;
        } else if (fact instanceof Fact.ListingAnchor anchor) {
            symbolData(anchor.listing().symbol()).restore(anchor);
        } else if (fact instanceof Fact.CurveAnchor anchor) {
            curveAnchors.put(anchor.curve().currency(), anchor);
        } else if (fact instanceof Fact.Renamed renamed) {
            renames.put(renamed.symbol(), renamed);
        } else if (fact instanceof Fact.Tape tape) {
            symbolData(tape.symbol()).restore(tape);
        } else if (fact instanceof Fact.Session session) {
            symbolData(session.symbol()).history().restore(session);
        } else if (fact instanceof Fact.Curve curve) {
            curves.put(curve.currency(), curve);
        } else if (fact instanceof Fact.Correlated correlated) {
            correlations.put(correlated.pair(), correlated);
        } else if (fact instanceof Fact.Limited limited) {
            limits.put(limited.key(), limited);
        }
    }

    /** The currency whose curve to use. A minor unit, such as pence, uses its parent's unless it has its own. */
    private String curveOf(String currency) {
        return curves.containsKey(currency) ? currency : Currencies.parentOf(currency);
    }

    private Fact.@Nullable Curve anchorOf(String currency) {
        Fact.CurveAnchor anchor = curveAnchors.get(currency);
        return anchor == null ? curves.get(currency) : anchor.curve();
    }

    private void store(Fact fact) {
        restore(fact);
        log.put(fact);
    }
}
