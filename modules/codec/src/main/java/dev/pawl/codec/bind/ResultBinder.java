package dev.pawl.codec.bind;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import java.lang.reflect.Type;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reads a result, such as a valuation, back from the JSON that Pawl wrote for it. Fields that its record lacks are
 * passed over: they are derived, as a valuation's value is, or come from a later release.
 */
public final class ResultBinder {
    private ResultBinder() {}

    /** Binds parsed JSON to a record, or throws an {@link InvalidInputException} that names the field. */
    public static <T> T read(Class<T> type, @Nullable Object tree) {
        return type.cast(bind(type, tree));
    }

    private static Object bind(Type generic, @Nullable Object tree) {
        Class<?> type = RecordType.raw(generic);
        if (type == double.class || type == Double.class) {
            // JSON has no NaN or infinity, so those are written as text.
            return tree instanceof String text && text.matches("NaN|-?Infinity")
                    ? Double.valueOf(text)
                    : Double.valueOf(as(Number.class, tree).doubleValue());
        }
        if (type == long.class || type == Long.class) {
            return as(Number.class, tree).longValue();
        }
        if (type == int.class || type == Integer.class) {
            return as(Number.class, tree).intValue();
        }
        if (type == boolean.class || type == Boolean.class) {
            return as(Boolean.class, tree);
        }
        if (type == List.class) {
            List<?> items = as(List.class, tree);
            return items.stream()
                    .map(item -> bind(RecordType.element(generic), item))
                    .toList();
        }
        if (type == Map.class) {
            Map<?, ?> given = as(Map.class, tree);
            Map<Object, Object> entries = new LinkedHashMap<>();
            given.forEach((key, value) -> entries.put(key, bind(RecordType.element(generic), value)));
            return entries;
        }
        if (type.isInterface()) {
            return member(type, tree);
        }
        return type.isRecord() ? record(RecordType.of(type), as(Map.class, tree)) : text(type, as(String.class, tree));
    }

    private static Object record(RecordType type, Map<?, ?> object) {
        @Nullable Object[] values = new Object[type.fields.size()];
        for (RecordType.Field field : type.fields) {
            Object given = object.get(field.name());
            try {
                values[field.index()] = given == null ? null : bind(field.type(), given);
            } catch (InvalidInputException e) {
                throw e.under(field.name());
            }
            if (given == null) {
                values[field.index()] = TreeBinder.defaultValue(field);
            }
        }
        return type.make(values);
    }

    /** The members of a sealed interface are written with no tag: an object shows its own by its fields, and a plain value by its type. */
    private static Object member(Class<?> family, @Nullable Object tree) {
        Class<?> plain = tree instanceof Number ? double.class : tree instanceof Boolean ? boolean.class : String.class;
        for (Class<?> member : RecordType.members(family)) {
            RecordType type = RecordType.of(member);
            if (tree instanceof Map<?, ?> object) {
                if (type.fields.stream().allMatch(field -> !field.isRequired() || object.containsKey(field.name()))) {
                    return record(type, object);
                }
            } else if (type.fields.size() == 1 && type.fields.get(0).type() == plain) {
                return type.make(new Object[] {bind(plain, tree)});
            }
        }
        throw new InvalidInputException("", "is no kind of " + TextValues.of(family));
    }

    private static Object text(Class<?> type, String text) {
        try {
            return type == Instant.class
                    ? Instant.parse(text)
                    : type == LocalDate.class ? LocalDate.parse(text) : TextValues.parse(type, text);
        } catch (DateTimeException e) {
            throw new InvalidInputException("", "must be an ISO date or time, but is " + TextValues.quoted(text));
        }
    }

    private static <T> T as(Class<T> type, @Nullable Object tree) {
        Check.that(type.isInstance(tree), "", "has a value of the wrong type");
        return type.cast(Objects.requireNonNull(tree));
    }
}
