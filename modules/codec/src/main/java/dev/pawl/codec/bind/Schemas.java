package dev.pawl.codec.bind;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.avro.Schema;

/** The schemas that ship in the jar: today's, and the frozen ones of each release. */
public final class Schemas {
    private static final String FOLDER = "/dev/pawl/schemas/";

    private Schemas() {}

    /** Today's schema of a name such as {@code event} or {@code internal/frame}. */
    public static Schema current(String name) {
        return load("", name).orElseThrow();
    }

    /** The schemas of releases, which are kept in {@code released/1}, {@code released/2} and so on. */
    public static List<Schema> released(String name) {
        List<Schema> schemas = new ArrayList<>();
        for (int version = 1;
                Schemas.class.getResource(FOLDER + "released/" + version + "/event.avsc") != null;
                version++) {
            load("released/" + version + "/", name).ifPresent(schemas::add);
        }
        return schemas;
    }

    /** A topic's public schema stands alone. The others use the types of the event schema. */
    private static Optional<Schema> load(String version, String name) {
        Schema.Parser parser = new Schema.Parser();
        Optional<Schema> last = Optional.empty();
        for (String file : name.startsWith("internal/") ? List.of("event", name) : List.of(name)) {
            try (InputStream in = Schemas.class.getResourceAsStream(FOLDER + version + file + ".avsc")) {
                last = in == null ? Optional.empty() : Optional.of(parser.parse(in));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return last;
    }
}
