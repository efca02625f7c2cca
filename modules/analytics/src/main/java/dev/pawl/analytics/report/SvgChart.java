package dev.pawl.analytics.report;

import java.time.Instant;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A line chart, drawn as inline SVG with its legend. */
public final class SvgChart {
    private static final List<String> COLOURS =
            List.of("#2563b0", "#d9730d", "#2f8f5b", "#b23a48", "#7757b8", "#14919b", "#8c6d31", "#c2559c", "#6b7280");
    private static final int WIDTH = 580;
    private static final int HEIGHT = 270;
    private static final int LEFT = 64;
    private static final int RIGHT = WIDTH - 22;
    private static final int TOP = 8;
    private static final int BOTTOM = HEIGHT - 24;

    private final boolean overTime;
    private final Map<String, List<Point>> lines = new LinkedHashMap<>();
    private final Map<String, List<Range>> ranges = new LinkedHashMap<>();
    private final Map<String, Map<Point, String>> marks = new LinkedHashMap<>();

    /** On a chart over time, x is seconds since 1970. A y that is not finite leaves a gap. */
    public record Point(double x, double y) {
        public static Point at(Instant time, double y) {
            return new Point((double) time.getEpochSecond(), y);
        }
    }

    /** An upright bar, such as from a bid to an ask. One with no length shows as a dot. */
    public record Range(double x, double low, double high) {}

    private SvgChart(boolean overTime) {
        this.overTime = overTime;
    }

    public static SvgChart overTime() {
        return new SvgChart(true);
    }

    public static SvgChart overNumbers() {
        return new SvgChart(false);
    }

    public SvgChart line(String name, List<Point> points) {
        lines.put(name, List.copyOf(points));
        return this;
    }

    /** Bars, drawn over the lines. With none, the name is left out of the legend. */
    public SvgChart ranges(String name, List<Range> bars) {
        if (!bars.isEmpty()) {
            ranges.put(name, List.copyOf(bars));
        }
        return this;
    }

    /** A dot in the colour of its {@code kind}, with a tip that shows under the pointer. */
    public SvgChart mark(String kind, Point point, String tip) {
        marks.computeIfAbsent(kind, each -> new LinkedHashMap<>())
                .merge(point, tip, (one, other) -> one + "\n" + other);
        return this;
    }

    public String html() {
        List<Point> all = Stream.of(
                        lines.values().stream().flatMap(List::stream),
                        ranges.values().stream()
                                .flatMap(List::stream)
                                .flatMap(bar -> Stream.of(new Point(bar.x, bar.low), new Point(bar.x, bar.high))),
                        marks.values().stream().flatMap(each -> each.keySet().stream()))
                .flatMap(points -> points)
                .filter(point -> Double.isFinite(point.y))
                .toList();
        if (all.isEmpty()) {
            return "<p>Nothing to show.</p>";
        }
        DoubleSummaryStatistics xs = all.stream().mapToDouble(Point::x).summaryStatistics();
        DoubleSummaryStatistics ys = all.stream().mapToDouble(Point::y).summaryStatistics();
        ChartAxis x = overTime
                ? ChartAxis.times(xs.getMin(), xs.getMax())
                : ChartAxis.numbers(xs.getMin(), xs.getMax(), false);
        ChartAxis y = ChartAxis.numbers(ys.getMin(), ys.getMax(), true);
        StringBuilder svg =
                new StringBuilder("<svg role=\"img\" viewBox=\"0 0 " + WIDTH + " " + HEIGHT + "\">").append(grid(x, y));
        StringBuilder legend = new StringBuilder();
        int drawn = 0;
        for (Map.Entry<String, List<Point>> line : lines.entrySet()) {
            String colour = key(legend, line.getKey(), drawn++);
            svg.append(format(
                    "<path fill=\"none\" stroke=\"%s\" stroke-width=\"1.6\" stroke-linejoin=\"round\" d=\"%s\"/>",
                    colour, path(line.getValue(), x, y)));
        }
        for (Map.Entry<String, List<Range>> bars : ranges.entrySet()) {
            svg.append(format(
                    "<path stroke=\"%s\" stroke-width=\"2.5\" stroke-linecap=\"round\" d=\"",
                    key(legend, bars.getKey(), drawn++)));
            bars.getValue()
                    .forEach(bar -> svg.append(
                            format("M%.1f %.1fV%.1f", across(x, bar.x), down(y, bar.low), down(y, bar.high))));
            svg.append("\"/>");
        }
        for (Map.Entry<String, Map<Point, String>> kind : marks.entrySet()) {
            String colour = key(legend, kind.getKey(), drawn++);
            kind.getValue()
                    .forEach((point, tip) -> svg.append(format(
                            "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"4\" fill=\"%s\" stroke=\"#fff\"><title>%s</title></circle>",
                            across(x, point.x), down(y, point.y), colour, HtmlPage.escape(tip))));
        }
        return svg + "</svg><div class=\"legend\">" + legend + "</div>";
    }

    private static String key(StringBuilder legend, String name, int index) {
        String colour = COLOURS.get(index % COLOURS.size());
        legend.append(format("<span><i style=\"background:%s\"></i>%s</span> ", colour, HtmlPage.escape(name)));
        return colour;
    }

    private static String grid(ChartAxis x, ChartAxis y) {
        StringBuilder svg = new StringBuilder("<g fill=\"#566072\">");
        for (double tick : y.ticks()) {
            double level = down(y, tick);
            svg.append(format(
                    "<path stroke=\"%s\" d=\"M%d %.1fH%d\"/><text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>",
                    tick == 0 ? "#aab1bd" : "#eceef2",
                    LEFT,
                    level,
                    RIGHT,
                    LEFT - 6,
                    level + 4,
                    y.label().apply(tick)));
        }
        for (double tick : x.ticks()) {
            double place = across(x, tick);
            svg.append(format(
                    "<path stroke=\"#eceef2\" d=\"M%.1f %dV%d\"/><text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>",
                    place, TOP, BOTTOM, place, HEIGHT - 8, x.label().apply(tick)));
        }
        return svg + "</g>";
    }

    private static String path(List<Point> points, ChartAxis x, ChartAxis y) {
        StringBuilder path = new StringBuilder();
        boolean joined = false;
        for (Point point : points) {
            if (Double.isFinite(point.y)) {
                path.append(format("%s%.1f %.1f", joined ? "L" : "M", across(x, point.x), down(y, point.y)));
            }
            joined = Double.isFinite(point.y);
        }
        return path.toString();
    }

    private static double across(ChartAxis x, double value) {
        return LEFT + (RIGHT - LEFT) * x.fraction(value);
    }

    private static double down(ChartAxis y, double value) {
        return BOTTOM - (BOTTOM - TOP) * y.fraction(value);
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation would be a dependency
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
