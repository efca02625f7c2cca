package dev.pawl.analytics.report;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.pricing.calibration.ChainFit;
import dev.pawl.pricing.calibration.ExpiryVols;
import dev.pawl.pricing.calibration.VolQuote;
import dev.pawl.pricing.smile.SmileSpline;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A calibration as one HTML page: forwards, density, local vol, and each smile against its bids and asks. */
public final class CalibrationReport {
    private static final int POINTS = 200;

    /** How many expiries share a chart. */
    private static final int SHOWN = 6;

    /** Density and local vol are drawn over so many at-the-money standard deviations below and above the forward. */
    private static final double BELOW = 3.5;

    private static final double ABOVE = 2.5;

    private final ChainFit fit;

    private CalibrationReport(ChainFit fit) {
        this.fit = fit;
    }

    public static String html(ChainFit fit) {
        CalibrationReport report = new CalibrationReport(fit);
        List<String> sections = new ArrayList<>(List.of(
                HtmlPage.section(
                        "Forwards",
                        report.byExpiry("forward", i -> fit.expiries().get(i).forward())),
                HtmlPage.section(
                        "Vol at the forward, in %",
                        report.byExpiry(
                                "vol",
                                i -> 100
                                        * fit.smile(i).vol(fit.expiries().get(i).forward()))),
                HtmlPage.section("Density, against standard deviations from the forward", report.densities()),
                HtmlPage.section("Local vol in %, against the same", report.localVols()),
                HtmlPage.table("Expiries", CalibrationTables.expiries(fit))));
        if (!fit.dropped().isEmpty()) {
            sections.add(HtmlPage.table("Quotes that were not fitted", CalibrationTables.dropped(fit)));
        }
        for (int i = 0; i < fit.expiries().size(); i++) {
            sections.add(HtmlPage.section(report.label(i) + ": vol in %, against strike", report.smile(i)));
        }
        String notes = fit.notes().stream().map(note -> " Note: " + note + ".").collect(Collectors.joining());
        return HtmlPage.page("Calibration of " + fit.listing().symbol(), fit.summary() + "." + notes, sections);
    }

    private String byExpiry(String name, IntToDoubleFunction value) {
        SvgChart chart = SvgChart.overTime();
        List<SvgChart.Point> points = new ArrayList<>();
        for (int i = 0; i < fit.expiries().size(); i++) {
            points.add(SvgChart.Point.at(fit.expiries().get(i).expiry(), value.applyAsDouble(i)));
            chart.mark("expiries", points.get(i), label(i));
        }
        return chart.line(name, points).html();
    }

    /** Of the log spot, in units of its at-the-money deviation, so that every expiry has the same scale. */
    private String densities() {
        SvgChart chart = SvgChart.overNumbers();
        for (int i : shown()) {
            SmileSpline smile = fit.surface().smiles().get(i);
            double deviation = Math.sqrt(smile.at(0).value());
            chart.line(label(i), curve(-BELOW, ABOVE, x -> deviation * fit.density(i, x * deviation)));
        }
        return chart.html();
    }

    /** Just before each expiry shown. */
    private String localVols() {
        SvgChart chart = SvgChart.overNumbers();
        for (int i : shown()) {
            ExpiryVols expiry = fit.expiries().get(i);
            double deviation = Math.sqrt(fit.surface().smiles().get(i).at(0).value());
            chart.line(
                    label(i),
                    curve(
                            -BELOW,
                            ABOVE,
                            x -> 100 * Math.sqrt(fit.surface().localVariance(x * deviation, expiry.years()))));
        }
        return chart.html();
    }

    private String smile(int index) {
        List<VolQuote> quotes = fit.expiries().get(index).fitted();
        VolSurface.Smile smile = fit.smile(index);
        Map<Boolean, List<SvgChart.Range>> byMiss = quotes.stream()
                .collect(Collectors.partitioningBy(
                        quote -> quote.hasSpread() && !quote.allows(smile.vol(quote.strike())),
                        Collectors.mapping(
                                quote -> new SvgChart.Range(quote.strike(), 100 * quote.bidVol(), 100 * quote.askVol()),
                                Collectors.toList())));
        return SvgChart.overNumbers()
                .line(
                        "fit",
                        curve(
                                quotes.get(0).strike(),
                                quotes.get(quotes.size() - 1).strike(),
                                strike -> 100 * smile.vol(strike)))
                .ranges(
                        quotes.stream().anyMatch(VolQuote::hasSpread) ? "bid to ask" : "price",
                        byMiss.getOrDefault(false, List.of()))
                .ranges("missed", byMiss.getOrDefault(true, List.of()))
                .html();
    }

    /** Expiries from the first to the last. */
    private int[] shown() {
        int last = fit.expiries().size() - 1;
        return IntStream.range(0, SHOWN)
                .map(i -> Math.round(i * last / (SHOWN - 1f)))
                .distinct()
                .toArray();
    }

    private String label(int index) {
        return CalibrationTables.label(fit, fit.expiries().get(index));
    }

    private static List<SvgChart.Point> curve(double from, double to, DoubleUnaryOperator value) {
        return IntStream.rangeClosed(0, POINTS)
                .mapToDouble(i -> from + (to - from) * i / POINTS)
                .mapToObj(x -> new SvgChart.Point(x, value.applyAsDouble(x)))
                .toList();
    }
}
