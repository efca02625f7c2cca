package dev.pawl.core.market;

import dev.pawl.domain.event.Correlation;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.SymbolEvent;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.state.Changes;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every symbol, curve and correlation that a shard has heard of. */
public final class MarketData {
    /** No event is earlier. It stands for "never" in stored facts, where {@link Instant#MIN} would not fit. */
    public static final Instant LONG_AGO = Instant.parse("1800-01-01T00:00:00Z");

    private final Changes.Log<Fact> log;
    private final Map<String, Ticker> tickers = new HashMap<>();
    private final Map<String, Fact.Curve> curves = new HashMap<>();
    private final Map<String, Fact.CurveAnchor> curveAnchors = new HashMap<>();
    private final Map<SymbolPair, Fact.Correlated> correlations = new HashMap<>();
    private final Set<Ticker> unsaved = new LinkedHashSet<>();

    public MarketData(Changes.Log<Fact> log) {
        this.log = log;
    }

    public Ticker ticker(String symbol) {
        return tickers.computeIfAbsent(symbol, each -> new Ticker(each, log));
    }

    /** Applies market news, or throws an {@link InvalidInputException} and changes nothing. */
    public void apply(MarketEvent event, Entry entry, Instant clock) {
        if (event instanceof SymbolEvent news) {
            Ticker ticker = ticker(news.symbol());
            ticker.apply(news, entry, clock);
            unsaved.add(ticker);
        } else if (event instanceof Rates rates) {
            Fact.Curve next = new Fact.Curve(rates.currency(), clock, rates.toCurve(entry.time()));
            Fact.Curve held = anchorOf(rates.currency());
            learn(new Fact.CurveAnchor(held != null && Anchors.holds(held, next) ? held : next));
            learn(next);
        } else if (event instanceof Correlation correlation) {
            learn(new Fact.Correlated(correlation.pair(), clock, correlation.value()));
        }
    }

    /** The market of some symbols, in the first one's currency, at {@code earliest} or its last change if later. */
    public Market market(List<String> symbols, Instant earliest) {
        String currency = ticker(symbols.get(0)).currency();
        Fact.Curve curve = curves.get(currency);
        Instant time = curve == null ? earliest : Years.later(earliest, curve.touched());
        Map<SymbolPair, Double> pairs = new HashMap<>();
        for (int i = 0; i < symbols.size(); i++) {
            time = Years.later(time, ticker(symbols.get(i)).touched());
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
            Ticker ticker = ticker(symbol);
            Quote quote = ticker.quote(time);
            if (quote != null) {
                assets.put(symbol, ticker.asset(quote.spot()));
            }
        }
        return new Market(time, currency, curve == null ? null : curve.curve(), assets, pairs);
    }

    /** The earlier data that prices in {@code market} are expanded around; none if its symbols tick too seldom. */
    public @Nullable Market anchor(Market market) {
        boolean isActive = false;
        Map<String, Asset> assets = new HashMap<>();
        for (String symbol : market.assets().keySet()) {
            Ticker ticker = ticker(symbol);
            isActive |= ticker.isActive();
            assets.put(symbol, ticker.anchor());
        }
        Fact.Curve curve = anchorOf(market.currency());
        return isActive && curve != null
                ? new Market(market.now(), market.currency(), curve.curve(), assets, market.correlations())
                : null;
    }

    /** Of those symbols that have had one. */
    public Map<String, Print> lastTicks(List<String> symbols) {
        Map<String, Print> ticks = new HashMap<>();
        symbols.forEach(symbol ->
                ticks.compute(symbol, (key, none) -> ticker(key).history().last()));
        return ticks;
    }

    /** One symbol's market as it is known now, moved to another time and spot. */
    public Market supposing(Ticker ticker, Instant time, double spot) {
        return market(List.of(ticker.symbol()), time).at(time).with(ticker.asset(spot));
    }

    /** Tapes change on every tick, so they are logged only when the log is about to be read. */
    public void save() {
        unsaved.forEach(ticker -> log.put(ticker.tape()));
        unsaved.clear();
    }

    public Stream<Fact> facts() {
        return Stream.of(
                        tickers.values().stream().flatMap(Ticker::facts),
                        curves.values().stream(),
                        curveAnchors.values().stream(),
                        correlations.values().stream())
                .flatMap(facts -> facts);
    }

    /** Takes back a stored fact; one that is not about the market is ignored. */
    public void restore(Fact fact) {
        if (fact instanceof Fact.Listing listing) {
            ticker(listing.symbol()).restore(listing);
        } else if (fact instanceof Fact.ListingAnchor anchor) {
            ticker(anchor.listing().symbol()).restore(anchor);
        } else if (fact instanceof Fact.CurveAnchor anchor) {
            curveAnchors.put(anchor.curve().currency(), anchor);
        } else if (fact instanceof Fact.Tape tape) {
            ticker(tape.symbol()).restore(tape);
        } else if (fact instanceof Fact.Session session) {
            ticker(session.symbol()).history().restore(session);
        } else if (fact instanceof Fact.Curve curve) {
            curves.put(curve.currency(), curve);
        } else if (fact instanceof Fact.Correlated correlated) {
            correlations.put(correlated.pair(), correlated);
        }
    }

    private Fact.@Nullable Curve anchorOf(String currency) {
        Fact.CurveAnchor anchor = curveAnchors.get(currency);
        return anchor == null ? curves.get(currency) : anchor.curve();
    }

    private void learn(Fact fact) {
        restore(fact);
        log.put(fact);
    }
}
