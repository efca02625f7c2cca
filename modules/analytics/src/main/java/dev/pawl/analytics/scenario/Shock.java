package dev.pawl.analytics.scenario;

import dev.pawl.domain.Check;
import dev.pawl.domain.Limits;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A move of the market. The smile is sticky-strike.
 *
 * @param spot relative: -0.1 is a fall of 10%
 * @param vol added to every implied vol, which stops at zero: 0.05 is five points
 * @param rate added to every zero rate
 * @param dividend relative, on every yield and every dividend that is still to go ex
 * @param skew added to vols for each 10% that their strike is below today's spot, and taken off above it
 * @param correlation added to every correlation, which stops at -1 and 1
 * @param fx relative, by currency: its price in the base currency
 * @param days pass first, with the spots standing still
 */
public record Shock(
        String name,
        Move spot,
        Move vol,
        double rate,
        Move dividend,
        Move skew,
        double correlation,
        Move fx,
        int days) {
    private static final int MAX_DAYS = 366;

    /** A few moves that most desks ask about. */
    public static final List<Shock> STANDARD = Stream.of(
                    "crash:spot=-20%,vol=+15%",
                    "sell-off:spot=-7%,vol=+5%",
                    "rally:spot=+7%,vol=-3%",
                    "vol spike:vol=+10%",
                    "rates up:rate=+1%",
                    "rates down:rate=-1%")
            .map(Shock::parse)
            .toList();

    /** One size for every symbol, except those that have their own. */
    public record Move(double all, Map<String, Double> bySymbol) {
        public Move {
            bySymbol = Collections.unmodifiableMap(new TreeMap<>(bySymbol));
        }

        public static Move of(double all) {
            return new Move(all, Map.of());
        }

        public double on(String symbol) {
            return bySymbol.getOrDefault(symbol, all);
        }

        boolean isNone() {
            return sizes().allMatch(size -> size == 0);
        }

        private Stream<Double> sizes() {
            return Stream.concat(Stream.of(all), bySymbol.values().stream());
        }
    }

    public Shock {
        Check.name(name, "name");
        Check.that(
                spot.sizes().allMatch(size -> size > -1 && Double.isFinite(size)),
                "spot",
                "must be a move above -100%");
        Check.that(vol.sizes().allMatch(size -> Math.abs(size) <= Limits.VOL), "vol", "must be within 500%");
        Check.rate(rate, "rate");
        Check.that(
                dividend.sizes().allMatch(size -> size >= -1 && size <= 10),
                "dividend",
                "must be from -100% to +1000%");
        Check.that(skew.sizes().allMatch(size -> Math.abs(size) <= 1), "skew", "must be within 100%");
        Check.that(Math.abs(correlation) <= 2, "correlation", "must be within 200%");
        Check.that(fx.sizes().allMatch(size -> size > -1 && Double.isFinite(size)), "fx", "must be a move above -100%");
        Check.that(days >= 0 && days <= MAX_DAYS, "days", "must be from 0 to " + MAX_DAYS);
    }

    /** An instant move of spots, vols and rates alone. */
    public Shock(String name, Move spot, Move vol, double rate) {
        this(name, spot, vol, rate, Move.of(0), Move.of(0), 0, Move.of(0), 0);
    }

    /** The same move of spot and of vol for every symbol. */
    public static Shock of(String name, double spot, double vol) {
        return new Shock(name, Move.of(spot), Move.of(vol), 0);
    }

    /** Reads {@code crash:spot=-20%,vol=+15%,rate=-0.5%,ACME.spot=-35%}, with any of {@code dividend}, {@code skew}, {@code correlation}, {@code EUR.fx} and {@code days}. Without a name, the moves are the name. */
    public static Shock parse(String text) {
        int colon = text.indexOf(':');
        boolean named = colon >= 0 && colon < text.indexOf('=');
        Map<String, Double> sizes = new HashMap<>();
        for (String part : text.substring(named ? colon + 1 : 0).split(",", -1)) {
            int equals = part.lastIndexOf('=');
            String key = part.substring(0, Math.max(equals, 0)).strip();
            Check.that(
                    key.matches("rate|correlation|days|(.+\\.)?(spot|vol|dividend|skew|fx)"),
                    "",
                    "\"" + part
                            + "\" is not a move; write spot=-10%, vol=+5%, rate=+1%, dividend=-30%, skew=+1%, correlation=+10%, fx=-5%, days=7, SYMBOL.spot= or EUR.fx=");
            String given = part.substring(equals + 1).strip();
            Check.that(!key.equals("days") || given.matches("\\+?\\d{1,6}"), key, "must be a whole number");
            Check.that(
                    sizes.put(key, key.equals("days") ? Double.parseDouble(given) : size(given, key)) == null,
                    key,
                    "is given twice");
        }
        return new Shock(
                named ? text.substring(0, colon).strip() : text.strip(),
                move(sizes, "spot"),
                move(sizes, "vol"),
                sizes.getOrDefault("rate", 0.0),
                move(sizes, "dividend"),
                move(sizes, "skew"),
                sizes.getOrDefault("correlation", 0.0),
                move(sizes, "fx"),
                sizes.getOrDefault("days", 0.0).intValue());
    }

    /** Reads {@code -10%} or {@code -0.1}. A bare 10 is refused, since it is far more likely to mean 10%. */
    public static double size(String text, String field) {
        String size = text.strip();
        Check.that(
                size.matches("[+-]?(\\d{1,4}(\\.\\d{1,12})?|\\.\\d{1,12})%?"),
                field,
                "must be a size such as -10% or -0.1, but is \"" + size + "\"");
        if (size.endsWith("%")) {
            return new BigDecimal(size.substring(0, size.length() - 1))
                    .movePointLeft(2)
                    .doubleValue();
        }
        double decimal = Double.parseDouble(size);
        Check.that(Math.abs(decimal) < 1, field, "must be a decimal below 1 or a percentage (write " + size + "%)");
        return decimal + 0.0;
    }

    /** Refuses a shock that names a symbol outside {@code known}, which would otherwise do nothing unnoticed. */
    void requireAmong(Set<String> known) {
        Stream.of(spot, vol, dividend, skew)
                .flatMap(move -> move.bySymbol.keySet().stream())
                .forEach(symbol -> Check.that(known.contains(symbol), name, "no live trade depends on " + symbol));
    }

    /** What it does to one symbol's quotes, as a key: shocks with the same differ there in spot alone. */
    List<Double> movesBesideSpot(String symbol) {
        return List.of(vol.on(symbol), rate, dividend.on(symbol), skew.on(symbol), correlation);
    }

    private static Move move(Map<String, Double> sizes, String input) {
        String suffix = "." + input;
        Map<String, Double> bySymbol = new HashMap<>();
        sizes.forEach((key, size) -> {
            if (key.endsWith(suffix)) {
                bySymbol.put(key.substring(0, key.length() - suffix.length()), size);
            }
        });
        return new Move(sizes.getOrDefault(input, 0.0), bySymbol);
    }
}
