package dev.pawl.domain.time;

import dev.pawl.domain.Check;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The step of a generated schedule, such as {@code 1d} (business days), {@code 2w}, {@code 3m} or {@code 1y}. */
public record Tenor(int count, char unit) {
    private static final Pattern FORM = Pattern.compile("([1-9][0-9]{0,3})([dwmy])");

    public Tenor {
        Check.that(count > 0 && "dwmy".indexOf(unit) >= 0, "", "must be a positive number of d, w, m or y");
    }

    public static Tenor parse(String text) {
        Matcher parts = FORM.matcher(text.toLowerCase(Locale.ROOT));
        Check.that(parts.matches(), "", "must be a step such as 1d, 1w, 3m or 1y, but is \"" + text + "\"");
        return new Tenor(Integer.parseInt(parts.group(1)), parts.group(2).charAt(0));
    }

    /** Step number {@code n}, before rolling. Months count from {@code start}, so that month ends do not drift. */
    LocalDate step(LocalDate start, int n, LocalDate previous, TradingCalendar calendar) {
        return switch (unit) {
            case 'w' -> start.plusWeeks((long) n * count);
            case 'm' -> start.plusMonths((long) n * count);
            case 'y' -> start.plusYears((long) n * count);
            default -> {
                LocalDate date = previous;
                for (int i = 0; i < count; i++) {
                    date = calendar.rollForward(date.plusDays(1));
                }
                yield date;
            }
        };
    }

    @Override
    public String toString() {
        return Integer.toString(count) + unit;
    }
}
