package dev.pawl.codec;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import dev.pawl.domain.time.Tenor;
import java.lang.reflect.Type;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes domain records from maps, lists and plain values. A refusal gathers its field's path on the way out. */
final class TreeBinder {
    private static final Map<String, Class<?>> EVENTS = byWord(Event.class);
    private static final Map<String, Class<?>> PRODUCTS = byWord(Product.class);

    private TreeBinder() {}

    static Event event(@Nullable Object tree) {
        return (Event) bind(Event.class, tree);
    }

    /** What a field is when it is left out. */
    static @Nullable Object absent(Shape.Field field) {
        Check.that(!field.isRequired(), field.name(), "is required");
        String fallback = field.fallback();
        Class<?> type = Shape.raw(field.type());
        if (fallback != null) {
            return type == double.class ? Double.valueOf(fallback) : Words.parse(type, fallback);
        }
        return field.nullable() ? null : type == List.class ? List.of() : type == Map.class ? Map.of() : false;
    }

    private static Object bind(Type generic, @Nullable Object tree) {
        Class<?> type = Shape.raw(generic);
        if (type == double.class || type == Double.class) {
            return expect(Number.class, tree, "a number").doubleValue();
        }
        if (type == boolean.class) {
            return expect(Boolean.class, tree, "true or false");
        }
        if (type == List.class) {
            return list(Shape.element(generic), expect(List.class, tree, "a list"));
        }
        if (type == Event.class) {
            return member(EVENTS, "type", tree);
        }
        if (type == Product.class) {
            return member(PRODUCTS, "kind", tree);
        }
        if (type == Schedule.class) {
            return tree instanceof List<?> moments
                    ? Shape.of(Schedule.Listed.class).make(new Object[] {list(Moment.class, moments)})
                    : record(
                            Schedule.Periodic.class,
                            expect(Map.class, tree, "a list of dates, or {from, to, every}"),
                            "");
        }
        if (type.isRecord() && type != Tenor.class) {
            return record(type, expect(Map.class, tree, "an object"), "");
        }
        // Ids and numbered tickers are often sent as numbers.
        return Words.parse(
                type, tree instanceof BigInteger whole ? whole.toString() : expect(String.class, tree, "text"));
    }

    private static List<Object> list(Type element, List<?> items) {
        List<Object> values = new ArrayList<>(items.size());
        for (Object item : items) {
            try {
                values.add(bind(element, item));
            } catch (InvalidInputException e) {
                throw e.under("[" + values.size() + "]");
            }
        }
        return values;
    }

    private static Object member(Map<String, Class<?>> family, String tag, @Nullable Object tree) {
        Map<?, ?> object = expect(Map.class, tree, "an object");
        Check.that(object.get(tag) != null, tag, "is required");
        Class<?> type;
        try {
            type = Words.choose(family, expect(String.class, object.get(tag), "text"));
        } catch (InvalidInputException e) {
            throw e.under(tag);
        }
        return record(type, object, tag);
    }

    private static Object record(Class<?> type, Map<?, ?> object, String tag) {
        Shape shape = Shape.of(type);
        for (Object name : object.keySet()) {
            if (shape.field((String) name) == null && (tag.isEmpty() || !tag.equals(name))) {
                throw new InvalidInputException(
                        Words.quoted((String) name).replace("\"", ""),
                        "is not a field of " + Words.of(type) + ", which has "
                                + shape.fields.stream().map(Shape.Field::name).collect(Collectors.joining(", ")));
            }
        }
        @Nullable Object[] values = new Object[shape.fields.size()];
        for (Shape.Field field : shape.fields) {
            Object given = object.get(field.name());
            values[field.index()] = given == null ? absent(field) : field(field, given);
        }
        return shape.make(values);
    }

    private static Object field(Shape.Field field, Object given) {
        try {
            return bind(field.type(), given);
        } catch (InvalidInputException e) {
            throw e.under(field.name());
        }
    }

    private static <T> T expect(Class<T> type, @Nullable Object tree, String form) {
        if (!type.isInstance(tree)) {
            String found = tree instanceof String text
                    ? "the text " + Words.quoted(text)
                    : tree instanceof Map ? "an object" : tree instanceof List ? "a list" : String.valueOf(tree);
            throw new InvalidInputException("", "must be " + form + ", but is " + found);
        }
        return type.cast(tree);
    }

    private static Map<String, Class<?>> byWord(Class<?> family) {
        Map<String, Class<?>> members = new LinkedHashMap<>();
        Shape.members(family).forEach(member -> members.put(Words.of(member), member));
        return members;
    }
}
