package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.market.Dividend;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.TradingCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Replaces an underlying's dividend forecast. Dividends that have already gone ex stand, unless it lists their dates.
 *
 * @param yield continuously compounded
 * @param curve zero yields, in place of {@code yield}
 * @param adds whether it only sets the dividends that it lists, and leaves the rest of the forecast standing
 */
public record Dividends(
        Moment time,
        @Nullable String id,
        String symbol,
        @Default("0") double yield,
        List<Cash> cash,
        List<Proportional> proportional,
        List<Rates.Point> curve,
        boolean adds)
        implements SymbolEvent {
    /** An amount per share, by its ex-date. */
    public record Cash(LocalDate date, double amount) {
        public Cash {
            Check.notNegative(amount, "amount");
        }
    }

    /** A fraction of the spot, by its ex-date. */
    public record Proportional(LocalDate date, double fraction) {
        public Proportional {
            Check.notNegative(fraction, "fraction");
            Check.that(fraction < 1, "fraction", "must be a decimal below 1 (write 2% as 0.02)");
        }
    }

    public Dividends {
        Check.name(symbol, "symbol");
        Check.rate(yield, "yield");
        cash = Check.list(cash, "cash");
        proportional = Check.list(proportional, "proportional");
        curve = Check.list(curve, "curve");
        Check.that(yield == 0 || curve.isEmpty(), "yield", "give either yield or curve, not both");
        Check.that(!adds || (yield == 0 && curve.isEmpty()), "adds", "applies only to cash and proportional dividends");
    }

    /** With one yield for all dates. */
    public Dividends(
            Moment time,
            @Nullable String id,
            String symbol,
            double yield,
            List<Cash> cash,
            List<Proportional> proportional) {
        this(time, id, symbol, yield, cash, proportional, List.of(), false);
    }

    /** The yield curve, if it has one, taking the event to have happened at {@code asOf}. */
    public @Nullable RateCurve toCurve(Instant asOf, TradingCalendar calendar) {
        return curve.isEmpty() ? null : Rates.Point.curve(curve, asOf, calendar);
    }

    /** The discrete dividends, one for each ex-date, in order. */
    public List<Dividend> discrete() {
        Map<LocalDate, Dividend> byDate = new TreeMap<>();
        cash.forEach(each -> byDate.merge(each.date, new Dividend(each.date, each.amount, 0), Dividend::plus));
        proportional.forEach(
                each -> byDate.merge(each.date, new Dividend(each.date, 0, each.fraction), Dividend::plus));
        return List.copyOf(byDate.values());
    }
}
