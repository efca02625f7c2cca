package dev.pawl.codec.bind;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.time.Schedule;
import java.io.IOException;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.avro.LogicalType;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Reads an event that was written under someone else's Avro schema into the tree that its JSON would give, for
 * {@link TreeBinder}. It resolves as Avro does: fields match by name, absent ones take their defaults, unknown ones are
 * passed over, and numbers widen. Avro's own resolution ignores logical types, and would read milliseconds as
 * microseconds; this converts them.
 */
public final class AvroTree {
    /** As many as the longest event in JSON can hold. A value may take no bytes, so the record's length is no bound. */
    private static final int MAX_VALUES = Limits.EVENT_BYTES / 2;

    /** The most bytes in a decimal, and the most places: Kafka Connect's 64 digits fit. */
    private static final int DECIMAL_SIZE = 64;

    private final AvroInput in;
    private int values;

    private AvroTree(AvroInput in) {
        this.in = in;
    }

    /** The event in the rest of {@code bytes}, or an {@link InvalidInputException}. */
    public static Object event(Schema writer, byte[] bytes, int offset) {
        AvroInput in = new AvroInput(bytes, offset, bytes.length - offset);
        Object tree = in.read(new Binding(
                input -> {
                    AvroTree reader = new AvroTree(input);
                    Schema branch = reader.branch(writer);
                    Check.that(
                            branch.getType() == Schema.Type.RECORD, "", "is not an Avro record, as an event must be");
                    return reader.record(branch, "type", TreeBinder.ALL_EVENTS);
                },
                (value, out) -> {}));
        Check.that(in.isEnd(), "", "has bytes left over after its Avro record");
        return Objects.requireNonNull(known(tree, Event.class));
    }

    private Schema branch(Schema schema) throws IOException {
        return schema.isUnion()
                ? schema.getTypes().get(in.index(schema.getTypes().size()))
                : schema;
    }

    private @Nullable Object value(Schema written) throws IOException {
        Check.that(++values <= MAX_VALUES, "", "has more than " + MAX_VALUES + " values");
        Schema schema = branch(written);
        return switch (schema.getType()) {
            case RECORD -> record(schema, "kind", TreeBinder.PRODUCTS);
            case ARRAY, MAP -> items(schema);
            case ENUM ->
                schema.getEnumSymbols().get(in.index(schema.getEnumSymbols().size()));
            case STRING -> in.text();
            case BYTES -> decimal(schema, in.bytes());
            case FIXED -> {
                Check.that(schema.getFixedSize() <= in.left(), "", "is cut short");
                byte[] bytes = new byte[schema.getFixedSize()];
                in.decoder.readFixed(bytes);
                yield decimal(schema, bytes);
            }
            case INT, LONG -> whole(schema.getLogicalType(), in.decoder.readLong());
            case FLOAT -> (double) in.decoder.readFloat();
            case DOUBLE -> in.decoder.readDouble();
            case BOOLEAN -> in.decoder.readBoolean();
            case NULL, UNION -> null;
        };
    }

    /** A record named after an event or a product is one. A record of any other name may say so in a field, as JSON does. */
    private Map<String, @Nullable Object> record(Schema schema, String tag, Map<String, Class<?>> family)
            throws IOException {
        in.enter();
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (Schema.Field field : schema.getFields()) {
            try {
                fields.put(field.name(), value(field.schema()));
            } catch (InvalidInputException e) {
                throw e.under(TextValues.clipped(field.name()));
            }
        }
        in.leave();
        family.forEach((name, type) -> {
            if (type.getSimpleName().equals(schema.getName())) {
                fields.put(tag, name);
            }
        });
        return fields;
    }

    private Object items(Schema schema) throws IOException {
        boolean isMap = schema.getType() == Schema.Type.MAP;
        List<@Nullable Object> list = new ArrayList<>();
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        for (int left = in.block(); left > 0; left = left > 1 ? left - 1 : in.block()) {
            if (isMap) {
                map.put(in.text(), value(schema.getValueType()));
            } else {
                list.add(value(schema.getElementType()));
            }
        }
        return isMap ? map : list;
    }

    private static Object decimal(Schema schema, byte[] bytes) {
        return schema.getLogicalType() instanceof LogicalTypes.Decimal decimal
                        && bytes.length > 0
                        && bytes.length <= DECIMAL_SIZE
                        && decimal.getScale() <= DECIMAL_SIZE
                ? new BigDecimal(new BigInteger(bytes), decimal.getScale())
                : ByteBuffer.wrap(bytes);
    }

    private static Object whole(@Nullable LogicalType type, long count) {
        try {
            return switch (type == null ? "" : type.getName()) {
                case "date" -> LocalDate.ofEpochDay(count).toString();
                case "timestamp-millis" -> Instant.ofEpochMilli(count).toString();
                case "timestamp-micros" ->
                    Instant.EPOCH.plus(count, ChronoUnit.MICROS).toString();
                case "timestamp-nanos" -> Instant.EPOCH.plusNanos(count).toString();
                case "time-millis" ->
                    LocalTime.MIDNIGHT.plus(count, ChronoUnit.MILLIS).toString();
                case "time-micros" ->
                    LocalTime.MIDNIGHT.plus(count, ChronoUnit.MICROS).toString();
                default -> BigInteger.valueOf(count);
            };
        } catch (DateTimeException | ArithmeticException e) {
            // It may be in a field that Pawl passes over. Any other refuses a number as a time.
            return BigInteger.valueOf(count);
        }
    }

    /** The tree without the fields that Pawl's records lack. A misspelt one stays, to be refused, lest a default stand in for it. */
    private static @Nullable Object known(@Nullable Object tree, Type generic) {
        Class<?> type = RecordType.raw(generic);
        if (tree instanceof List<?> list && type == List.class) {
            List<@Nullable Object> items = new ArrayList<>();
            list.forEach(item -> items.add(known(item, RecordType.element(generic))));
            return items;
        }
        if (!(tree instanceof Map<?, ?> object)) {
            return tree;
        }
        String tag = type == Event.class ? "type" : type == Product.class ? "kind" : "";
        Class<?> record = tag.isEmpty()
                ? (type == Schedule.class ? Schedule.Periodic.class : type)
                : TextValues.find(
                        type == Event.class ? TreeBinder.ALL_EVENTS : TreeBinder.PRODUCTS,
                        String.valueOf(object.get(tag)));
        if (record == null || !record.isRecord()) {
            return tree;
        }
        RecordType recordType = RecordType.of(record);
        List<String> absent = recordType.fields.stream()
                .map(RecordType.Field::name)
                .filter(name -> !object.containsKey(name))
                .toList();
        Map<Object, @Nullable Object> kept = new LinkedHashMap<>();
        object.forEach((name, value) -> {
            RecordType.Field field = recordType.field((String) name);
            Optional<String> meant =
                    field != null || value == null ? Optional.empty() : TextValues.nearest((String) name, absent);
            if (field != null) {
                kept.put(name, known(value, field.type()));
            } else if (name.equals(tag)
                    || meant.filter(each -> each.length() > 3).isPresent()) {
                kept.put(name, value);
            }
        });
        return kept;
    }
}
