package dev.pawl.codec.bind;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.product.ScriptTerm;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import dev.pawl.domain.time.Tenor;
import java.lang.reflect.Type;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Builds events from parsed JSON or CSV: maps, lists, plain values and {@link TableCell}s. An error gains its field's
 * path as it propagates.
 */
public final class TreeBinder {
    /** The events by their {@code type}. */
    static final Map<String, Class<?>> ALL_EVENTS = byJsonName(Event.class, Set.of());

    /** Those that a cell of a table names by itself. There a type of {@code call} is nearly always an option's right. */
    public static final Map<String, Class<?>> EVENTS = byJsonName(Event.class, Set.of(TradeEvent.Call.class));
    /** The products by their {@code kind}. */
    public static final Map<String, Class<?>> PRODUCTS = byJsonName(Product.class, Set.of());

    /** Fields in which a cell may say 5% for 0.05. A strike of 100% would mean something else. */
    private static final Set<String> FRACTIONS = Set.of(
            "vol",
            "vols",
            "rate",
            "yield",
            "fraction",
            "value",
            "moneyness",
            "cliquet.floor",
            "cliquet.cap",
            "variance-swap.strike");

    private final ValueFormat format;

    public TreeBinder(ValueFormat format) {
        this.format = format;
    }

    /** Reads one event from JSON in UTF-8. */
    public Event event(byte[] json, int length) {
        Check.that(length <= Limits.EVENT_BYTES, "", "is longer than the limit of " + Limits.EVENT_BYTES + " bytes");
        return event(JsonTree.parse(json, length));
    }

    public Event event(@Nullable Object tree) {
        return (Event) member(ALL_EVENTS, "type", tree);
    }

    /** Reads a record that is no event, such as an option's quote. A {@code type} field is passed over. */
    public <T> T untagged(Class<T> type, byte[] json) {
        Check.that(
                json.length <= Limits.EVENT_BYTES, "", "is longer than the limit of " + Limits.EVENT_BYTES + " bytes");
        return type.cast(record(type, expect(Map.class, JsonTree.parse(json, json.length), "an object"), "type"));
    }

    /** The value of a field that the input leaves out. Throws if the field is required. */
    public static @Nullable Object defaultValue(RecordType.Field field) {
        Check.that(!field.isRequired(), field.name(), "is required");
        String fallback = field.fallback();
        Class<?> type = RecordType.raw(field.type());
        if (fallback != null && (type == int.class || type == long.class)) {
            return type == int.class ? (Object) Integer.valueOf(fallback) : (Object) Long.valueOf(fallback);
        }
        if (fallback != null) {
            return type == double.class ? Double.valueOf(fallback) : TextValues.parse(type, fallback);
        }
        return field.nullable() ? null : type == List.class ? List.of() : type == Map.class ? Map.of() : false;
    }

    private Object bind(RecordType.Field field, Type generic, @Nullable Object tree) {
        Class<?> type = RecordType.raw(generic);
        if (type == double.class || type == Double.class) {
            return number(field, tree);
        }
        if (type == boolean.class) {
            return tree instanceof TableCell cell ? cell.flag() : expect(Boolean.class, tree, "true or false");
        }
        if (type == List.class) {
            Type element = RecordType.element(generic);
            return list(field, element, expect(List.class, expandCell(tree, element), "a list"));
        }
        if (type == Map.class) {
            return terms(field, expect(Map.class, expandCell(tree, Product.class), "an object"));
        }
        if (field.name().equals("script") && tree instanceof String script) {
            // Untrimmed, so that errors have the right line and column.
            return script;
        }
        if (type == Product.class) {
            return member(PRODUCTS, "kind", expandCell(tree, type));
        }
        if (type == Schedule.class) {
            Object given = expandCell(tree, Moment.class);
            return given instanceof List<?> moments
                    ? RecordType.of(Schedule.Listed.class).make(new Object[] {list(field, Moment.class, moments)})
                    : record(
                            Schedule.Periodic.class,
                            expect(Map.class, given, "a list of dates, or {from, to, every}"),
                            "");
        }
        if (type.isRecord() && type != Tenor.class) {
            return record(type, expect(Map.class, expandCell(tree, type), "an object"), "");
        }
        if (type == Moment.class) {
            return format.moment(text(tree, "a date or time in quotes"));
        }
        if (type == LocalDate.class) {
            String text = text(tree, "a date in quotes");
            if (format.moment(text) instanceof Moment.Close day) {
                return day.date();
            }
            throw new InvalidInputException("", "must be a date with no time, but is " + TextValues.quoted(text));
        }
        // Ids and numbered tickers are often sent as numbers.
        return TextValues.parse(type, tree instanceof BigInteger whole ? whole.toString() : text(tree, "text"));
    }

    /** A script's terms, each of the kind that its value looks like. */
    private Map<String, Object> terms(RecordType.Field field, Map<?, ?> given) {
        Map<String, Object> terms = new LinkedHashMap<>();
        given.forEach((name, written) -> {
            // Avro wraps each in a record.
            Object value =
                    written instanceof Map<?, ?> wrapper && wrapper.keySet().equals(Set.of("value"))
                            ? wrapper.get("value")
                            : written;
            boolean isNumbers = value instanceof List<?> list && !list.isEmpty() && list.get(0) instanceof Number;
            RecordType kind = RecordType.of(
                    value instanceof Number
                            ? ScriptTerm.NumberTerm.class
                            : isNumbers
                                    ? ScriptTerm.ListTerm.class
                                    : value instanceof String
                                            ? ScriptTerm.DateTerm.class
                                            : ScriptTerm.ScheduleTerm.class);
            try {
                Check.that(
                        value != null && !(value instanceof Boolean),
                        "",
                        "must be a number, a list of numbers, a date or a schedule");
                terms.put((String) name, kind.make(new Object[] {
                    bind(field, kind.fields.get(0).type(), value)
                }));
            } catch (InvalidInputException e) {
                throw e.under(TextValues.clipped((String) name));
            }
        });
        return terms;
    }

    private double number(RecordType.Field field, @Nullable Object tree) {
        String name = field.name();
        if (tree instanceof TableCell cell && cell.text().endsWith("%")) {
            Check.that(
                    FRACTIONS.contains(name)
                            || FRACTIONS.contains(
                                    RecordType.of(field.accessor().getDeclaringClass()).jsonName + "." + name),
                    "",
                    "must be an amount, not a percentage, but is " + TextValues.quoted(cell.text()));
            return format.number(cell.text()).movePointLeft(2).doubleValue();
        }
        Number written =
                tree instanceof TableCell cell ? format.number(cell.text()) : expect(Number.class, tree, "a number");
        return name.equals("vol") || name.equals("vols") ? format.vol(written.doubleValue()) : written.doubleValue();
    }

    /** Expands a cell whose field takes several values. It holds JSON, or a list of plain items. */
    private static @Nullable Object expandCell(@Nullable Object tree, Type element) {
        if (!(tree instanceof TableCell cell)) {
            return tree;
        }
        if (cell.isJson()) {
            byte[] json = cell.text().getBytes(StandardCharsets.UTF_8);
            return JsonTree.parse(json, json.length);
        }
        return element == Product.class || RecordType.raw(element).isRecord()
                ? cell.text()
                : cell.items(element == Double.class);
    }

    private List<Object> list(RecordType.Field field, Type element, List<?> items) {
        List<Object> values = new ArrayList<>(items.size());
        for (Object item : items) {
            try {
                values.add(bind(field, element, item));
            } catch (InvalidInputException e) {
                throw e.under("[" + values.size() + "]");
            }
        }
        return values;
    }

    private Object member(Map<String, Class<?>> family, String tag, @Nullable Object tree) {
        Map<?, ?> object = expect(Map.class, tree, "an object");
        Check.that(object.get(tag) != null, tag, "is required");
        Class<?> type;
        try {
            type = TextValues.choose(family, text(object.get(tag), "text"));
        } catch (InvalidInputException e) {
            throw e.under(tag);
        }
        return record(type, object, tag);
    }

    private Object record(Class<?> type, Map<?, ?> object, String tag) {
        RecordType recordType = RecordType.of(type);
        for (Object key : object.keySet()) {
            String name = (String) key;
            if (recordType.field(name) == null && (tag.isEmpty() || !tag.equals(name))) {
                List<String> names =
                        recordType.fields.stream().map(RecordType.Field::name).toList();
                throw new InvalidInputException(
                        TextValues.clipped(name),
                        "is not a field of " + recordType.jsonName + ", which has " + String.join(", ", names)
                                + TextValues.hint(name, names));
            }
        }
        @Nullable Object[] values = new Object[recordType.fields.size()];
        for (RecordType.Field field : recordType.fields) {
            Object given = object.get(field.name());
            values[field.index()] = given == null ? defaultValue(field) : field(field, given);
        }
        return recordType.make(values);
    }

    private Object field(RecordType.Field field, Object given) {
        try {
            return bind(field, field.type(), given);
        } catch (InvalidInputException e) {
            throw e.under(field.name());
        }
    }

    /** Trims, because spaces around a name would silently make it a different name. */
    private static String text(@Nullable Object tree, String form) {
        return TextValues.composed(
                TextValues.trimmed(tree instanceof TableCell cell ? cell.text() : expect(String.class, tree, form)));
    }

    private static <T> T expect(Class<T> type, @Nullable Object tree, String form) {
        if (!type.isInstance(tree)) {
            String found = tree instanceof String text
                    ? "the text " + TextValues.quoted(text)
                    : tree instanceof Map
                            ? "an object"
                            : tree instanceof List ? "a list" : TextValues.clipped(String.valueOf(tree));
            throw new InvalidInputException("", "must be " + form + ", but is " + found);
        }
        return type.cast(tree);
    }

    private static Map<String, Class<?>> byJsonName(Class<?> family, Set<Class<?>> except) {
        Map<String, Class<?>> members = new LinkedHashMap<>();
        RecordType.members(family).stream()
                .filter(member -> !except.contains(member))
                .forEach(member -> members.put(TextValues.of(member), member));
        return Collections.unmodifiableMap(members);
    }
}
