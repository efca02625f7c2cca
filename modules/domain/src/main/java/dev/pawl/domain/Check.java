package dev.pawl.domain;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Checks for constructors. Each throws an {@link InvalidInputException} that names the field. Internal. */
public final class Check {
    private static final Pattern CURRENCY = Pattern.compile("[A-Z]{3}");

    private Check() {}

    public static void that(boolean holds, String field, String problem) {
        if (!holds) {
            throw new InvalidInputException(field, problem);
        }
    }

    public static void finite(double value, String field) {
        if (!(Math.abs(value) <= Limits.MAGNITUDE)) {
            throw got(
                    field, Double.isFinite(value) ? "must be at most 1e15 in size" : "must be a finite number", value);
        }
    }

    public static void positive(double value, String field) {
        finite(value, field);
        if (value <= 0) {
            throw got(field, "must be positive", value);
        }
    }

    public static void notNegative(double value, String field) {
        finite(value, field);
        if (value < 0) {
            throw got(field, "must not be negative", value);
        }
    }

    public static void positiveIfGiven(@Nullable Double value, String field) {
        if (value != null) {
            positive(value, field);
        }
    }

    public static void notNegativeIfGiven(@Nullable Double value, String field) {
        if (value != null) {
            notNegative(value, field);
        }
    }

    public static void vol(double value, String field) {
        notNegative(value, field);
        if (value > Limits.HIGHEST_VOL) {
            throw got(field, "must be a decimal of at most 10 (write 20% as 0.2)", value);
        }
    }

    public static void rate(double value, String field) {
        finite(value, field);
        if (Math.abs(value) > Limits.RATE) {
            throw got(field, "must be a decimal between -1 and 1 (write 5% as 0.05)", value);
        }
    }

    public static void name(String value, String field) {
        that(!value.isBlank(), field, "must not be blank");
        that(value.length() <= Limits.NAME_LENGTH, field, "must have at most " + Limits.NAME_LENGTH + " characters");
        for (int i = 0; i < value.length(); i++) {
            that(!Character.isISOControl(value.charAt(i)), field, "must not hold control characters");
        }
    }

    public static void nameIfGiven(@Nullable String value, String field) {
        if (value != null) {
            name(value, field);
        }
    }

    public static void currency(String value, String field) {
        that(
                CURRENCY.matcher(Currencies.parentOf(value)).matches(),
                field,
                "must be three capital letters, such as USD, or hundredths such as GBp");
    }

    /** Returns an immutable copy of a list of bounded length. */
    public static <T> List<T> list(List<T> values, String field) {
        that(values.size() <= Limits.LIST_LENGTH, field, "must have at most " + Limits.LIST_LENGTH + " entries");
        return List.copyOf(values);
    }

    public static <T> List<T> notEmpty(List<T> values, String field) {
        that(!values.isEmpty(), field, "must not be empty");
        return list(values, field);
    }

    private static InvalidInputException got(String field, String problem, double value) {
        return new InvalidInputException(field, problem + ", but is " + value);
    }
}
