package dev.pawl.domain.chain;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.OfficialPrice;
import dev.pawl.domain.time.TradingCalendar;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The market in one listed option, per unit of the underlying. A single price is given as both bid and ask.
 *
 * @param bid absent or zero if nobody bids
 * @param ask absent or zero if nobody offers
 * @param exercise absent if it is not known
 * @param settlement at the open, a bare expiry is that day's open
 * @param spot the underlying's price as the feed gives it, which may be stale
 * @param forward the exchange's own forward to this expiry
 * @param inverse whether bid and ask are in units of the underlying, as those of bitcoin options are
 */
public record OptionQuote(
        Moment time,
        String symbol,
        Right right,
        double strike,
        Moment expiry,
        @Nullable Double bid,
        @Nullable Double ask,
        @Nullable ExerciseStyle exercise,
        @Default("close") OfficialPrice settlement,
        @Nullable Double spot,
        @Nullable Double forward,
        boolean inverse) {
    /** From the open to the close of a US exchange, for a calendar that has no open of its own. */
    private static final Duration USUAL_SESSION = Duration.ofMinutes(390);

    public OptionQuote {
        Check.name(symbol, "symbol");
        Check.positive(strike, "strike");
        Check.notNegativeIfGiven(bid, "bid");
        Check.notNegativeIfGiven(ask, "ask");
        Check.positiveIfGiven(spot, "spot");
        Check.positiveIfGiven(forward, "forward");
        Check.that(exercise != ExerciseStyle.BERMUDAN, "exercise", "must be european or american");
    }

    /** When it expires. A bare date with no trading, such as a Saturday, stands for the business day before. */
    public Instant expiresAt(TradingCalendar calendar) {
        if (!(expiry instanceof Moment.Close listed)) {
            return expiry.on(calendar);
        }
        LocalDate day = calendar.rollBack(listed.date());
        Instant close = calendar.closeOn(day);
        return settlement == OfficialPrice.CLOSE
                ? close
                : Objects.requireNonNullElse(calendar.openOn(day), close.minus(USUAL_SESSION));
    }

    /** The same market at another time, and with its expiry as an instant. */
    public OptionQuote at(Instant instant, TradingCalendar calendar) {
        return new OptionQuote(
                new Moment.Exact(instant),
                symbol,
                right,
                strike,
                new Moment.Exact(expiresAt(calendar)),
                bid,
                ask,
                exercise,
                settlement,
                spot,
                forward,
                inverse);
    }
}
