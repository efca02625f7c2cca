package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.TradingCalendar;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A currency's continuously compounded zero rates: one for all dates, or a curve. */
public record Rates(
        Moment time,
        @Nullable String id,
        @Default(Underlying.DEFAULT_CURRENCY) String currency,
        @Nullable Double rate,
        List<Point> curve)
        implements MarketEvent {
    /** The zero rate from the event's time to a date. */
    public record Point(Moment date, double rate) {
        public Point {
            Check.rate(rate, "rate");
        }

        static RateCurve curve(List<Point> points, Instant asOf, TradingCalendar calendar) {
            return new RateCurve(
                    asOf,
                    points.stream()
                            .map(point -> new RateCurve.Pillar(point.date.on(calendar), point.rate))
                            .toList());
        }
    }

    public Rates {
        Check.currency(currency, "currency");
        curve = Check.list(curve, "curve");
        Check.that((rate == null) != curve.isEmpty(), "rate", "exactly one of rate and curve is required");
        if (rate != null) {
            Check.rate(rate, "rate");
        }
    }

    /** The curve described, taking the event to have happened at {@code asOf}. */
    public RateCurve toCurve(Instant asOf) {
        return rate != null ? RateCurve.flat(asOf, rate) : Point.curve(curve, asOf, TradingCalendar.DEFAULT);
    }
}
