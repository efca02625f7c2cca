package dev.pawl.codec.bind;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Parses JSON into maps, lists and plain values. Jackson's own trees would double the start-up of a short command. */
public final class JsonTree {
    /** NaN and Infinity are let through so that the field's own check can name the field. */
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .build();

    private static final int DEPTH = 8 + 3 * Limits.NESTING;

    private JsonTree() {}

    public static @Nullable Object parse(byte[] bytes, int length) {
        try (JsonParser parser = FACTORY.createParser(bytes, 0, length)) {
            JsonToken first = parser.nextToken();
            Check.that(first != null, "", "is empty, where an event should be");
            Object tree = value(parser, first, 0);
            Check.that(parser.nextToken() == null, "", "holds more than one JSON value; write one event to a line");
            return tree;
        } catch (JsonProcessingException e) {
            String cause = e.getOriginalMessage().split(": was expecting| \\(start marker|: expected", 2)[0];
            throw new InvalidInputException(
                    "",
                    "is not JSON: " + cause
                            + (e.getLocation() == null
                                    ? ""
                                    : ", at "
                                            + (e.getLocation().getLineNr() > 1
                                                    ? "its line "
                                                            + e.getLocation().getLineNr() + ", "
                                                    : "")
                                            + "column " + e.getLocation().getColumnNr()));
        } catch (IOException e) {
            throw new InvalidInputException("", "is not JSON: " + e.getMessage());
        }
    }

    /** Refuses a lone surrogate: JSON can escape one but UTF-8 cannot encode it, so a name would change in transit. */
    private static String checkSurrogates(String text) {
        for (int i = 0; i < text.length(); i += Character.charCount(text.codePointAt(i))) {
            Check.that(
                    Character.getType(text.codePointAt(i)) != Character.SURROGATE,
                    "",
                    "has text with half of a surrogate pair");
        }
        return text;
    }

    private static @Nullable Object value(JsonParser parser, @Nullable JsonToken token, int depth) throws IOException {
        Check.that(depth < DEPTH, "", "is nested too deeply");
        if (token == JsonToken.START_OBJECT) {
            Map<String, @Nullable Object> object = new LinkedHashMap<>();
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                Check.that(!object.containsKey(name), TextValues.clipped(name), "is given twice");
                object.put(name, value(parser, parser.nextToken(), depth + 1));
            }
            return object;
        }
        if (token == JsonToken.START_ARRAY) {
            List<@Nullable Object> array = new ArrayList<>();
            for (JsonToken next = parser.nextToken(); next != JsonToken.END_ARRAY; next = parser.nextToken()) {
                array.add(value(parser, next, depth + 1));
            }
            return array;
        }
        return switch (Objects.requireNonNull(token)) {
            case VALUE_STRING -> checkSurrogates(parser.getText());
            case VALUE_NUMBER_INT -> parser.getBigIntegerValue();
            case VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            default -> null;
        };
    }
}
