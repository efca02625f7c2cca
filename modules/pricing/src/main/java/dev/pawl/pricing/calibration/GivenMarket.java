package dev.pawl.pricing.calibration;

import dev.pawl.domain.Currencies;
import dev.pawl.domain.Limits;
import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.event.Dividends;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.ModelChoice;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.Split;
import dev.pawl.domain.event.SymbolEvent;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.market.Dividend;
import dev.pawl.domain.market.ModelName;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The market data that a calibration takes as given: the latest description, model, tick and dividends of each symbol, and
 * each currency's rates. Not thread-safe. Internal.
 */
public final class GivenMarket {
    private final Map<String, MarketEvent> latest = new HashMap<>();

    /** By currency, the rates that a chain implied. They stand in for given ones, so that a second chain does not replace them. */
    private final Map<String, Implied> impliedRates = new HashMap<>();

    private record Implied(String symbol, Rates rates) {}

    /** Takes an event in. If that changes what is given, returns the event that now stands under its {@link #key}. */
    public Optional<MarketEvent> accept(Event event) {
        MarketEvent kept = null;
        if (event instanceof Dividends more && more.adds()) {
            kept = added(more);
        } else if (event instanceof Split split) {
            latest.remove(key(Tick.class, split.symbol()));
            kept = dividends(split.symbol())
                    .map(old -> afterSplit(old, split.ratio()))
                    .orElse(null);
        } else if (event instanceof Underlying
                || event instanceof Dividends
                || event instanceof Rates
                || event instanceof ModelChoice
                || (event instanceof Tick tick && tick.hasMarket())) {
            kept = (MarketEvent) event;
        }
        if (kept != null) {
            latest.put(key(kept), kept);
        }
        return Optional.ofNullable(kept);
    }

    /** Notes the rates that one symbol's chain implied, which then serve the other symbols of its currency. */
    void implied(String symbol, Rates rates) {
        impliedRates.put(rates.currency(), new Implied(symbol, rates));
    }

    /** An event replaces the last with the same key. */
    public static String key(MarketEvent event) {
        return key(
                event.getClass(),
                event instanceof Rates rates ? Currencies.parentOf(rates.currency()) : ((SymbolEvent) event).symbol());
    }

    public Optional<Underlying> listing(String symbol) {
        return find(Underlying.class, symbol);
    }

    /** A symbol's last tick, unless that is stale at {@code time}. */
    public Optional<Tick> freshTick(Underlying listing, Instant time) {
        return tick(listing.symbol())
                .filter(tick -> !tick.time().on(listing.calendar()).isBefore(time.minus(OptionChain.STALE)));
    }

    Optional<Tick> tick(String symbol) {
        return find(Tick.class, symbol);
    }

    ModelName model(String symbol) {
        return find(ModelChoice.class, symbol).map(ModelChoice::name).orElse(ModelName.BLACK_SCHOLES);
    }

    Optional<Dividends> dividends(String symbol) {
        return find(Dividends.class, symbol);
    }

    Optional<Rates> rates(Underlying listing) {
        String currency = Currencies.parentOf(listing.currency());
        return find(Rates.class, currency)
                .or(() -> Optional.ofNullable(impliedRates.get(currency))
                        .filter(other -> !other.symbol.equals(listing.symbol()))
                        .map(Implied::rates));
    }

    private <T extends MarketEvent> Optional<T> find(Class<T> type, String name) {
        return Optional.ofNullable(type.cast(latest.get(key(type, name))));
    }

    private static String key(Class<?> type, String name) {
        return type.getSimpleName().toLowerCase(Locale.ROOT) + "/" + name;
    }

    private Dividends added(Dividends more) {
        Dividends old = dividends(more.symbol()).orElse(more);
        NavigableMap<LocalDate, Dividend> byDate = new TreeMap<>();
        Stream.of(old, more).flatMap(each -> each.discrete().stream()).forEach(each -> byDate.put(each.exDate(), each));
        return withDiscrete(
                old,
                byDate.values().stream()
                        .skip(Math.max(byDate.size() - Limits.LIST_LENGTH, 0))
                        .toList());
    }

    private static Dividends afterSplit(Dividends old, double ratio) {
        return withDiscrete(
                old,
                old.discrete().stream()
                        .map(each -> new Dividend(
                                each.exDate(), Math.min(each.cash() / ratio, Limits.MAGNITUDE), each.fraction()))
                        .toList());
    }

    private static Dividends withDiscrete(Dividends old, List<Dividend> all) {
        return new Dividends(
                old.time(),
                null,
                old.symbol(),
                old.yield(),
                all.stream()
                        .filter(each -> each.cash() > 0)
                        .map(each -> new Dividends.Cash(each.exDate(), each.cash()))
                        .toList(),
                all.stream()
                        .filter(each -> each.fraction() > 0)
                        .map(each -> new Dividends.Proportional(each.exDate(), each.fraction()))
                        .toList(),
                old.curve(),
                false);
    }
}
