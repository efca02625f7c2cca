package dev.pawl.codec.bind;

import dev.pawl.domain.FieldName;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.time.Tenor;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.time.DateTimeException;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Helpers for text in input and messages: enum and type names, trimming, quoting and spelling suggestions. */
public final class TextValues {
    private static final int SHOWN = 60;
    private static final ClassValue<Map<String, Object>> CONSTANTS = new ClassValue<>() {
        @Override
        protected Map<String, Object> computeValue(Class<?> type) {
            Map<String, Object> constants = new LinkedHashMap<>();
            for (Object constant : type.getEnumConstants()) {
                constants.put(of((Enum<?>) constant), constant);
            }
            return constants;
        }
    };

    private TextValues() {}

    /** {@code ForwardStart} is {@code forward-start}. */
    public static String of(Class<?> type) {
        FieldName given = type.getAnnotation(FieldName.class);
        String name = given == null ? type.getSimpleName() : given.value();
        StringBuilder word = new StringBuilder();
        for (int i = 0; i < name.length(); i++) {
            word.append(Character.isUpperCase(name.charAt(i)) && i > 0 ? "-" : "")
                    .append(Character.toLowerCase(name.charAt(i)));
        }
        return word.toString();
    }

    /** {@code AT_HIT} is {@code at-hit}. */
    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Reads a value of a type that is written as one piece of text. */
    static Object parse(Class<?> type, String text) {
        if (type == String.class) {
            return text;
        }
        if (type == Tenor.class) {
            return Tenor.parse(clipped(text));
        }
        if (type.isEnum()) {
            return choose(CONSTANTS.get(type), text);
        }
        try {
            return type == ZoneId.class ? ZoneId.of(text) : LocalTime.parse(text.indexOf(':') == 1 ? "0" + text : text);
        } catch (DateTimeException e) {
            String form = type == ZoneId.class ? "a time zone such as America/New_York" : "a time of day such as 16:00";
            throw new InvalidInputException("", "must be " + form + ", but is " + quoted(text));
        }
    }

    /** The choice that {@code text} names, whatever its case and whatever stands between its words. */
    static <T> T choose(Map<String, T> choices, String text) {
        T chosen = find(choices, text);
        if (chosen == null) {
            throw new InvalidInputException(
                    "",
                    "must be one of " + String.join(", ", choices.keySet()) + ", but is " + quoted(text)
                            + hint(text, choices.keySet()));
        }
        return chosen;
    }

    public static <T> @Nullable T find(Map<String, T> choices, String text) {
        T exact = choices.get(text);
        return exact != null
                ? exact
                : choices.get(text.toLowerCase(Locale.ROOT).replace(' ', '-').replace('_', '-'));
    }

    /** Only the letters and digits, in lower case and without accents: {@code Trade ID} is {@code tradeid}. */
    public static String lettersAndDigits(String text) {
        StringBuilder bare = new StringBuilder();
        Normalizer.normalize(text, Normalizer.Form.NFKD)
                .codePoints()
                .filter(Character::isLetterOrDigit)
                .forEach(letter -> bare.appendCodePoint(Character.toLowerCase(letter)));
        return bare.toString();
    }

    /** Without the spaces around it, no-break and zero-width ones included. */
    public static String trimmed(String text) {
        int from = 0;
        int to = text.length();
        while (from < to && isSpace(text.charAt(from))) {
            from++;
        }
        while (to > from && isSpace(text.charAt(to - 1))) {
            to--;
        }
        return text.substring(from, to);
    }

    /** With each accent joined to its letter, since macOS stores them apart and the two look the same. */
    public static String composed(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    public static boolean isSpace(char letter) {
        return Character.isWhitespace(letter)
                || Character.isSpaceChar(letter)
                || letter == '\u200b'
                || letter == '\ufeff';
    }

    /** The name that {@code text} is a typo for: one letter wrong, missing or extra, or two swapped. */
    public static Optional<String> nearest(String text, Collection<String> names) {
        String given = lettersAndDigits(clipped(text));
        return names.stream()
                .filter(name -> isTypo(given, lettersAndDigits(name)))
                .findFirst();
    }

    static String hint(String text, Collection<String> names) {
        return nearest(text, names).map(name -> "; did you mean " + name + "?").orElse("");
    }

    public static boolean isUtf8(byte[] bytes, int length) {
        try {
            StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, 0, length));
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    public static String quoted(String text) {
        return '"' + clipped(text) + '"';
    }

    public static String clipped(String text) {
        return text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text;
    }

    private static boolean isTypo(String one, String other) {
        int start = 0;
        while (start < one.length() && start < other.length() && one.charAt(start) == other.charAt(start)) {
            start++;
        }
        int oneEnd = one.length();
        int otherEnd = other.length();
        while (oneEnd > start && otherEnd > start && one.charAt(oneEnd - 1) == other.charAt(otherEnd - 1)) {
            oneEnd--;
            otherEnd--;
        }
        boolean swapped = oneEnd == start + 2
                && otherEnd == oneEnd
                && one.charAt(start) == other.charAt(start + 1)
                && one.charAt(start + 1) == other.charAt(start);
        return swapped || Math.max(oneEnd, otherEnd) <= start + 1;
    }
}
