package dev.pawl.codec.bind;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.avro.Schema;

/** The Avro schemas that ship in the jar: the current ones, and the frozen ones of each release. */
public final class BundledSchemas {
    private static final String FOLDER = "/dev/pawl/schemas/";

    private static final Map<String, Optional<Schema>> LOADED = new ConcurrentHashMap<>();

    private BundledSchemas() {}

    /** The current schema with a name such as {@code event} or {@code internal/frame}. */
    public static Schema current(String name) {
        return load("", name).orElseThrow();
    }

    /** The schemas of releases, which are kept in {@code released/1}, {@code released/2} and so on. */
    public static List<Schema> released(String name) {
        List<Schema> schemas = new ArrayList<>();
        for (int version = 1;
                BundledSchemas.class.getResource(FOLDER + "released/" + version + "/event.avsc") != null;
                version++) {
            load("released/" + version + "/", name).ifPresent(schemas::add);
        }
        return schemas;
    }

    /**
     * The schemas of a journal entry, which is what an exported file holds: the current one, and then the released
     * ones.
     */
    public static List<Schema> entries() {
        return Stream.concat(Stream.of(current("internal/frame")), released("internal/frame").stream())
                .map(frame -> frame.getField("items")
                        .schema()
                        .getElementType()
                        .getTypes()
                        .get(0))
                .map(delivered -> delivered.getField("entry").schema())
                .toList();
    }

    private static Optional<Schema> load(String version, String name) {
        return LOADED.computeIfAbsent(version + name, each -> parse(version, name));
    }

    /** A topic's public schema stands alone. The others use the types of the event schema. */
    private static Optional<Schema> parse(String version, String name) {
        Schema.Parser parser = new Schema.Parser();
        if (!name.startsWith("internal/")) {
            return read(parser, version + name);
        }
        Schema event = read(parser, version + "event").orElseThrow();
        Schema products = event.getTypes().stream()
                .filter(type -> type.getName().equals("Book"))
                .findFirst()
                .orElseThrow()
                .getField("product")
                .schema();
        Map<String, Schema> finished = new HashMap<>(parser.getTypes());
        return read(parser, version + name).map(schema -> withProducts(schema, products, finished));
    }

    private static Optional<Schema> read(Schema.Parser parser, String file) {
        try (InputStream in = BundledSchemas.class.getResourceAsStream(FOLDER + file + ".avsc")) {
            return in == null ? Optional.empty() : Optional.of(parser.parse(in));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Avro cannot name a union, so any union of products in an internal schema stands for that of a booking, and is
     * replaced by it. A new product is then listed in the event schema alone.
     */
    private static Schema withProducts(Schema schema, Schema products, Map<String, Schema> finished) {
        UnaryOperator<Schema> inner = part -> withProducts(part, products, finished);
        return switch (schema.getType()) {
            case UNION ->
                schema.getIndexNamed("dev.pawl.product.Strategy") != null
                        ? products
                        : Schema.createUnion(
                                schema.getTypes().stream().map(inner).toList());
            case ARRAY -> Schema.createArray(inner.apply(schema.getElementType()));
            case MAP -> Schema.createMap(inner.apply(schema.getValueType()));
            case RECORD -> {
                if (!finished.containsKey(schema.getFullName())) {
                    Schema copy = Schema.createRecord(schema.getName(), schema.getDoc(), schema.getNamespace(), false);
                    finished.put(schema.getFullName(), copy);
                    copy.setFields(schema.getFields().stream()
                            .map(field -> new Schema.Field(field, inner.apply(field.schema())))
                            .toList());
                }
                yield Objects.requireNonNull(finished.get(schema.getFullName()));
            }
            default -> schema;
        };
    }
}
