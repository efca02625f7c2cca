package dev.pawl.analytics.report;

import dev.pawl.pricing.calibration.ChainFit;
import dev.pawl.pricing.calibration.ExpiryVols;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A calibration's tables as rows of text, headings first, for the terminal and the page alike. */
public final class CalibrationTables {
    private static final DateTimeFormatter MINUTE = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT);

    private CalibrationTables() {}

    public static List<List<String>> expiries(ChainFit fit) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of(
                "expiry (" + fit.listing().calendar().zone() + ")",
                "days",
                "forward",
                "discount",
                "rate %",
                "vol %",
                "quotes",
                "inside",
                "worst miss, vol points"));
        for (int i = 0; i < fit.expiries().size(); i++) {
            ExpiryVols expiry = fit.expiries().get(i);
            ChainFit.Score score = fit.score(i);
            rows.add(List.of(
                    label(fit, expiry),
                    number(365 * expiry.years(), 1),
                    number(expiry.forward(), fit.tick().level() < 10 ? 5 : 2),
                    number(expiry.discount(), 5),
                    number(-100 * Math.log(expiry.discount()) / expiry.years(), 2),
                    number(100 * fit.smile(i).vol(expiry.forward()), 2),
                    Integer.toString(score.quotes()),
                    score.spreads() == 0 ? "" : Integer.toString(score.inside()),
                    number(100 * score.worstMiss(), 2)));
        }
        return rows;
    }

    public static List<List<String>> dropped(ChainFit fit) {
        List<List<String>> rows = new ArrayList<>();
        rows.add(List.of("dropped", "quotes"));
        fit.dropped().forEach((reason, count) -> rows.add(List.of(reason.description(), count.toString())));
        return rows;
    }

    /** An expiry by the exchange's clock, which tells morning from afternoon settlement. */
    static String label(ChainFit fit, ExpiryVols expiry) {
        return MINUTE.format(expiry.expiry().atZone(fit.listing().calendar().zone()));
    }

    private static String number(double value, int decimals) {
        return String.format(Locale.ROOT, "%,." + decimals + "f", value + 0.0);
    }
}
