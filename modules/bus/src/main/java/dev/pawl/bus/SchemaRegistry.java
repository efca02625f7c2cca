package dev.pawl.bus;

import dev.pawl.codec.AvroFormat;
import dev.pawl.codec.WriterSchema;
import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The calls of Confluent's Schema Registry API that Pawl needs, with their answers kept. A schema that is unknown or of
 * no use is an {@link InvalidInputException}; any other trouble is a {@link BusException}, to be tried again.
 * Thread-safe.
 */
final class SchemaRegistry {
    private static final int SCHEMAS_KEPT = 1_000;
    private static final int MAX_REFERENCES = 100;
    private static final int SCHEMA_NOT_FOUND = 40403;

    /** Long enough that a flood of one bad id costs few calls, and short enough that the id may yet be registered. */
    private static final Duration REFUSAL_KEPT = Duration.ofSeconds(2);

    private record Refusal(InvalidInputException cause, Deadline until) {}

    private final RegistryConnection connection;
    private final Map<String, Integer> ids = new ConcurrentHashMap<>();
    private final Map<String, WriterSchema> schemas = new ConcurrentHashMap<>();
    private final Map<String, Refusal> refusals = new ConcurrentHashMap<>();

    SchemaRegistry(Config config) {
        connection = new RegistryConnection(config);
    }

    /** The id of a format's current schema under a subject. It is registered if need be. */
    int register(String subject, AvroFormat<?> format) {
        // One thread at a time, since some registries refuse the second of two first registrations.
        return ids.computeIfAbsent(subject, absent -> post(subject, format));
    }

    private int post(String subject, AvroFormat<?> format) {
        Map<String, String> body = Map.of("schema", format.schema().toString());
        RegistryConnection.Answer answer = connection.call(subjectPath(subject) + "/versions", body);
        if (answer.status() == 403 || answer.status() == 422) {
            // Many firms let only their own pipeline register schemas, or keep the registry read-only.
            RegistryConnection.Answer existing = connection.call(subjectPath(subject), body);
            answer = existing.status() == 200 ? existing : answer;
        }
        if (answer.status() != 200 || !(answer.field("id") instanceof Number id)) {
            throw answer.trouble("did not register " + subject);
        }

        return id.intValue();
    }

    WriterSchema byId(int id) {
        Check.that(id >= 0, "", "starts with a zero byte, but with no schema id after it");
        return schema("/schemas/ids/" + id, "id " + id);
    }

    WriterSchema byGuid(UUID guid) {
        return schema("/schemas/guids/" + guid, "GUID " + guid);
    }

    private WriterSchema schema(String path, String name) {
        WriterSchema known = schemas.get(path);
        if (known != null) {
            return known;
        }
        Refusal refusal = refusals.get(path);
        if (refusal != null && !refusal.until.hasPassed()) {
            throw refusal.cause;
        }
        try {
            return keep(schemas, path, parse(fetch(path, name)));
        } catch (InvalidInputException e) {
            keep(refusals, path, new Refusal(e, Deadline.after(REFUSAL_KEPT)));
            throw e;
        }
    }

    private WriterSchema parse(RegistryConnection.Answer answer) {
        String type = Objects.toString(answer.field("schemaType"), "AVRO");
        if (type.equals("JSON")) {
            return WriterSchema.JSON;
        }
        Check.that(
                type.equals("AVRO"), "", "has a schema of the type " + TextValues.quoted(type) + "; send Avro or JSON");
        List<String> texts = new ArrayList<>();
        addWithReferences(answer, new HashSet<>(), texts);
        return WriterSchema.avro(texts);
    }

    private void addWithReferences(RegistryConnection.Answer answer, Set<String> seen, List<String> texts) {
        for (Object each : answer.field("references") instanceof List<?> references ? references : List.of()) {
            if (each instanceof Map<?, ?> reference && reference.get("version") instanceof Number version) {
                String subject = String.valueOf(reference.get("subject"));
                String path = subjectPath(subject) + "/versions/" + version.intValue() + "?deleted=true";
                if (seen.add(path)) {
                    Check.that(
                            seen.size() <= MAX_REFERENCES,
                            "",
                            "has a schema that refers to over " + MAX_REFERENCES + " others");
                    addWithReferences(fetch(path, "reference " + TextValues.quoted(subject)), seen, texts);
                }
            }
        }
        texts.add(String.valueOf(answer.field("schema")));
    }

    private RegistryConnection.Answer fetch(String path, String name) {
        RegistryConnection.Answer answer = connection.call(path, null);
        if (answer.status() == 404 && isFromRegistry(answer)) {
            throw new InvalidInputException("", "has the schema " + name + ", which the schema registry does not know");
        }
        if (answer.status() != 200 || !(answer.field("schema") instanceof String)) {
            throw answer.trouble("did not give the schema " + name);
        }
        return answer;
    }

    /** A wrong URL or a proxy answers 404 too, and good events must not be rejected for that. */
    private boolean isFromRegistry(RegistryConnection.Answer notFound) {
        return notFound.field("error_code") instanceof Number code
                && (code.intValue() == SCHEMA_NOT_FOUND
                        || connection.call("/subjects", null).json() instanceof List);
    }

    private static String subjectPath(String subject) {
        return "/subjects/" + URLEncoder.encode(subject, StandardCharsets.UTF_8).replace("+", "%20");
    }

    private static <T> T keep(Map<String, T> kept, String path, T value) {
        if (kept.size() >= SCHEMAS_KEPT) {
            kept.clear();
        }
        kept.put(path, value);
        return value;
    }
}
