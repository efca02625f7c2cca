package dev.pawl.pricing.smile;

import dev.pawl.domain.Check;
import java.util.Comparator;
import java.util.List;

/** One expiry's quotes, in any order. */
public record SmileQuotes(double time, List<Point> points) {
    /** The vols bid and asked at one moneyness. They are equal where there is one price. */
    public record Point(double moneyness, double bidVol, double askVol) {
        double midVol() {
            return (bidVol + askVol) / 2;
        }
    }

    public SmileQuotes {
        Check.positive(time, "time");
        Check.that(!points.isEmpty(), "points", "must not be empty");
        points = points.stream()
                .sorted(Comparator.comparingDouble(Point::moneyness))
                .toList();
    }

    /** The mid vol at the forward: linear between quotes, and flat outside them. */
    double atTheMoney() {
        int above = 0;
        while (above < points.size() - 1 && points.get(above).moneyness < 0) {
            above++;
        }
        Point high = points.get(above);
        Point low = points.get(Math.max(above - 1, 0));
        return above == 0 || high.moneyness <= 0
                ? high.midVol()
                : (low.midVol() * high.moneyness - high.midVol() * low.moneyness) / (high.moneyness - low.moneyness);
    }
}
