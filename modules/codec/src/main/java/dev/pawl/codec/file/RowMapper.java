package dev.pawl.codec.file;

import dev.pawl.codec.bind.RecordType;
import dev.pawl.codec.bind.TableCell;
import dev.pawl.codec.bind.TextValues;
import dev.pawl.codec.bind.TreeBinder;
import dev.pawl.codec.bind.ValueFormat;
import dev.pawl.codec.file.FieldNames.EventField;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Fixing;
import dev.pawl.domain.event.TradeEvent;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Maps one CSV row to the nested fields of an event. A row is flat and in traders' terms: it has a side and a positive
 * quantity, and its Type may be a right or a product kind.
 */
final class RowMapper {
    private static final Map<String, String> RIGHTS = Map.of("call", "call", "c", "call", "put", "put", "p", "put");
    private static final Pattern SHARES = Pattern.compile("(?i)stk|stocks?|equity|equities|eq|etf|shares?|cs");
    private static final Pattern OPTIONS =
            Pattern.compile("(?i)opt|optn|(equity |index )?options?|equity and index options");
    private static final Set<String> STYLES = Set.of("european", "american", "bermudan");

    private final ValueFormat format;
    private final Map<String, Object> fields = new LinkedHashMap<>();

    private boolean sideIsBlank;

    RowMapper(ValueFormat format) {
        this.format = format;
    }

    void add(EventField term, String text) {
        if (term.path().size() == 1) {
            String name = fieldFor(term.head(), text);
            put(
                    name,
                    new TableCell(
                            name.equals("right")
                                    ? RIGHTS.getOrDefault(text.toLowerCase(Locale.ROOT), text)
                                    : name.equals("settlement")
                                            ? text.replaceAll("(?i)^am$", "open")
                                                    .replaceAll("(?i)^pm$", "close")
                                            : text));
            return;
        }
        Map<Object, Object> parts = new LinkedHashMap<>();
        Object before = fields.get(term.head());
        Check.that(!(before instanceof TableCell), term.head(), "is given both whole and in parts");
        if (before instanceof Map<?, ?> earlier) {
            parts.putAll(earlier);
        }
        parts.put(term.path().get(1), new TableCell(text));
        fields.put(term.head(), parts);
    }

    /** The table has a column for the side, and this row leaves it empty. */
    void lacksSide() {
        sideIsBlank = true;
    }

    /**
     * Works out what a blotter's row is a trade in, where a listed option's symbol or an asset class says so.
     *
     * @param isFill whether a row that names nothing but a symbol is for shares
     * @param isListed whether an option in columns is a listed contract too
     */
    void identify(String description, boolean isFill, boolean isListed) {
        String assetClass = text("assetClass");
        fields.remove("assetClass");
        OptionSymbol contract = Stream.of(
                        text("symbol"), text("underlying"), isFill && !fields.containsKey("strike") ? description : "")
                .map(OptionSymbol::parse)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        boolean isShare = SHARES.matcher(assetClass).matches();
        boolean isOption = OPTIONS.matcher(assetClass).matches();
        Check.that(
                assetClass.isEmpty() || isShare || isOption || !isFill,
                "assetClass",
                "must be a share or an option, but is " + TextValues.quoted(assetClass));
        if (contract != null) {
            applyContract(contract);
        } else if (isListed && fields.containsKey("right")) {
            applyListedDefaults(text(fields.containsKey("underlying") ? "underlying" : "symbol"));
        } else if (isFill
                && !isOption
                && !fields.containsKey("type")
                && Stream.of("kind", "right", "strike", "expiry").noneMatch(fields::containsKey)) {
            boolean mayBeOption = TradeSide.isOfAnOption(text("side"))
                    || description.matches("(?i).*\\b(call|put)\\b.*\\d.*|.*\\d.*\\b(call|put)\\b.*")
                    || text("symbol").matches(".*[ _].*\\d.*|.*\\d{6}[CP].*");
            Check.that(
                    isShare || !mayBeOption,
                    "symbol",
                    "looks like an option's, but its contract cannot be read; give an OCC symbol, or columns for right, strike and expiry");
            fields.put("kind", "stock");
        }
    }

    private void applyContract(OptionSymbol contract) {
        Check.that(
                !contract.isAdjusted() || (fields.containsKey("multiplier") && fields.containsKey("underlying")),
                "symbol",
                "is of an adjusted contract, " + contract.root()
                        + "; give its underlying and its multiplier in columns");
        Check.that(
                !fields.containsKey("strike") || number("strike").compareTo(contract.strike()) == 0,
                "strike",
                "is " + text("strike") + ", but the symbol's is " + contract.strike());
        Check.that(
                !fields.containsKey("right") || text("right").equals(contract.right()),
                "right",
                "is " + text("right") + ", but the symbol's is " + contract.right());
        fields.values().removeIf(value -> value instanceof TableCell cell && OptionSymbol.parse(cell.text()) != null);
        if (text("kind").matches("(?i)opt(ion)?")) {
            fields.remove("kind");
        }
        fields.put("right", contract.right());
        fields.put("strike", contract.strike());
        fields.putIfAbsent("expiry", new TableCell(contract.expiry().toString()));
        if (contract.settlesAtTheOpen()) {
            fields.putIfAbsent("settlement", "open");
        }
        applyListedDefaults(contract.root());
    }

    /** Fills in the terms of a listed US contract, where the row does not give its own. */
    private void applyListedDefaults(String root) {
        fields.remove("symbol");
        fields.putIfAbsent("underlying", OptionSymbol.underlyingOf(root));
        fields.putIfAbsent("exercise", OptionSymbol.isEuropean(root) ? "european" : "american");
        fields.putIfAbsent("multiplier", new TableCell(Integer.toString(OptionSymbol.MULTIPLIER)));
    }

    /** The event's tree. In a {@code blotter}, a row with no type books a trade. */
    Map<String, Object> tree(String time, boolean blotter) {
        if (!time.isEmpty()) {
            fields.put("time", new TableCell(time));
        }
        // A shout is both an event and a product, and only the product has an expiry.
        if (text("type").equalsIgnoreCase("shout") && fields.containsKey("expiry") && !fields.containsKey("kind")) {
            rename("type", "kind");
        }
        // A call is both an event and a right, and the event has nothing but its trade.
        if (text("right").equals("call")
                && fields.containsKey("tradeId")
                && Set.of("right", "tradeId", "time", "date", "id").containsAll(fields.keySet())) {
            rename("right", "type");
        }
        if (blotter || fields.containsKey("kind")) {
            fields.putIfAbsent("type", "book");
        }
        Class<?> type = TextValues.find(TreeBinder.EVENTS, text("type"));
        if (type != Fixing.class) {
            fields.remove("date");
        }
        if (type == TradeEvent.Exercise.class && fields.containsKey("quantity")) {
            signQuantity(false);
        }
        if (type != TradeEvent.Book.class && type != TradeEvent.Amend.class) {
            rename("underlying", "symbol");
            return fields;
        }
        signQuantity(type == TradeEvent.Book.class);
        rename("symbol", "underlying");
        Map<String, Object> event = new LinkedHashMap<>();
        for (String name : List.copyOf(fields.keySet())) {
            if (name.equals("type") || RecordType.of(type).field(name) != null) {
                event.put(name, fields.remove(name));
            }
        }
        if (!fields.isEmpty()) {
            Check.that(!event.containsKey("product"), "product", "is given both as JSON and in columns");
            event.put("product", product());
        }
        return event;
    }

    private Map<String, Object> product() {
        // Only a vanilla may go unnamed, and only if it has a right, so that nothing else is taken for one.
        if (fields.containsKey("right")) {
            fields.putIfAbsent("kind", "vanilla");
        }
        Class<?> kind = TextValues.find(TreeBinder.PRODUCTS, text("kind"));
        if (kind != null) {
            RecordType recordType = RecordType.of(kind);
            if (recordType.field("underlyings") != null) {
                rename("underlying", "underlyings");
            }
            // A blotter's Exercise column is filled in for every product.
            if (recordType.field("exercise") == null && text("exercise").equalsIgnoreCase("european")) {
                fields.remove("exercise");
            }
        }
        return fields;
    }

    /** Folds the side and the multiplier into the quantity. */
    private void signQuantity(boolean booking) {
        Check.that(
                !sideIsBlank || !(booking || fields.containsKey("quantity")),
                "side",
                "is required where there is a column for it");
        if (!fields.containsKey("side") && !fields.containsKey("multiplier")) {
            return;
        }
        Check.that(booking || fields.containsKey("quantity"), "quantity", "is required with a side or a multiplier");
        BigDecimal quantity = number("quantity");
        BigDecimal multiplier = number("multiplier");
        Check.positive(multiplier.doubleValue(), "multiplier");
        if (fields.containsKey("side")) {
            int side = TradeSide.inSideColumn(text("side"));
            if (side == 0) {
                throw new InvalidInputException(
                        "side", "must be buy or sell, but is " + TextValues.quoted(text("side")));
            }
            Check.that(side < 0 || quantity.signum() >= 0, "quantity", "is negative, but the side is " + text("side"));
            quantity = side < 0 ? quantity.abs().negate() : quantity;
        }
        fields.keySet().removeAll(Set.of("side", "multiplier"));
        fields.put("quantity", quantity.multiply(multiplier));
    }

    /** The field that a cell belongs to, where its column's name is used for several things. */
    private static String fieldFor(String name, String text) {
        String word = text.toLowerCase(Locale.ROOT);
        return switch (name) {
            case "type" ->
                TextValues.find(TreeBinder.EVENTS, text) != null
                        ? name
                        : RIGHTS.containsKey(word)
                                ? "right"
                                : TradeSide.of(text) != 0
                                        ? "side"
                                        : TextValues.find(TreeBinder.PRODUCTS, text) != null ? "kind" : name;
            case "direction" -> TradeSide.of(text) != 0 ? "side" : name;
            case "style" -> STYLES.contains(word) ? "exercise" : name;
            case "product" -> new TableCell(text).isJson() ? name : "kind";
            default -> name;
        };
    }

    private BigDecimal number(String name) {
        try {
            Check.that(!text(name).endsWith("%"), "", "must be an amount, not a percentage");
            return fields.containsKey(name) ? format.number(text(name)) : BigDecimal.ONE;
        } catch (InvalidInputException e) {
            throw e.under(name);
        }
    }

    private void rename(String from, String to) {
        Object value = fields.remove(from);
        if (value != null) {
            put(to, value);
        }
    }

    private void put(String name, Object value) {
        Object before = fields.put(name, value);
        Check.that(before == null || before.equals(value), name, "is given in two columns, which differ");
    }

    private String text(String name) {
        Object value = fields.get(name);
        return value instanceof TableCell cell ? cell.text() : value instanceof String word ? word : "";
    }
}
