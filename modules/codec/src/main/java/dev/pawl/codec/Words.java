package dev.pawl.codec;

import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Tenor;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** How names and small values are spelled in text. */
final class Words {
    private static final int SHOWN = 60;

    private Words() {}

    /** {@code ForwardStart} is {@code forward-start}. */
    static String of(Class<?> type) {
        StringBuilder word = new StringBuilder();
        for (char letter : type.getSimpleName().toCharArray()) {
            word.append(Character.isUpperCase(letter) && !word.isEmpty() ? "-" : "")
                    .append(Character.toLowerCase(letter));
        }
        return word.toString();
    }

    /** {@code AT_HIT} is {@code at-hit}. */
    static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Reads a value of a type that is written as one piece of text. */
    static Object parse(Class<?> type, String text) {
        if (type == String.class) {
            return text;
        }
        if (type == Moment.class) {
            return Moment.parse(text);
        }
        if (type == Tenor.class) {
            return Tenor.parse(text);
        }
        if (type.isEnum()) {
            Map<String, Object> constants = new LinkedHashMap<>();
            Stream.of(type.getEnumConstants()).forEach(constant -> constants.put(of((Enum<?>) constant), constant));
            return choose(constants, text);
        }
        try {
            return type == ZoneId.class
                    ? ZoneId.of(text)
                    : type == LocalTime.class ? LocalTime.parse(text) : date(LocalDate.parse(text));
        } catch (DateTimeException e) {
            String form = type == ZoneId.class
                    ? "a time zone such as America/New_York"
                    : type == LocalTime.class ? "a time of day such as 16:00" : "a date such as 2026-06-01";
            throw new InvalidInputException("", "must be " + form + ", but is " + quoted(text));
        }
    }

    /** Refuses a date outside the years that moments allow. */
    static LocalDate date(LocalDate date) {
        return new Moment.Close(date).date();
    }

    static <T> T choose(Map<String, T> choices, String text) {
        T chosen = choices.get(text);
        chosen = chosen != null ? chosen : choices.get(text.strip().toLowerCase(Locale.ROOT));
        if (chosen == null) {
            throw new InvalidInputException(
                    "", "must be one of " + String.join(", ", choices.keySet()) + ", but is " + quoted(text));
        }
        return chosen;
    }

    static String quoted(String text) {
        return '"' + (text.length() > SHOWN ? text.substring(0, SHOWN) + "..." : text) + '"';
    }
}
