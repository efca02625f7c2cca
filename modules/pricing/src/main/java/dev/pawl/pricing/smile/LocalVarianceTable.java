package dev.pawl.pricing.smile;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;

/**
 * A surface's local variance, tabulated for grids and paths. A level y, in units of a reference spot, is looked up at
 * y / (1 + y), which is as even as its log near the money and costs no logarithm. Over each span of time the reciprocal
 * of the variance is a parabola. Spans are tabulated when first read. Thread-safe.
 */
public final class LocalVarianceTable {
    private static final int POINTS = 192;

    /** In at-the-money standard deviations. Beyond these the variance is taken to be flat. */
    private static final double LEFT_REACH = 12;

    private static final double RIGHT_REACH = 6;

    /** A span ends at no more than this multiple of its start. */
    private static final double LONGEST_RATIO = 2.5;

    private static final double LAST_TIME = 200;
    /** Each point's index. Converting it in the hot loop would make each turn wait for the last one's division. */
    private static final double[] PLACES =
            IntStream.range(0, POINTS).asDoubleStream().toArray();

    private final SmoothSurface surface;
    private final double referenceMoneyness;
    private final Piece[] pieces;
    private final double[] ends;
    private final AtomicReferenceArray<double[]> rows;

    /** {@code span} is its index on the surface, and {@code deviation} sets the range of its points. */
    private record Piece(int span, double start, double end, double low, double perCell) {
        static Piece of(int span, double start, double end, double deviation) {
            double low = 1 / (1 + Math.exp(Math.min(LEFT_REACH * deviation, 8)));
            double high = 1 / (1 + Math.exp(-Math.min(RIGHT_REACH * deviation, 5)));
            return new Piece(span, start, end, low, (POINTS - 1) / (high - low));
        }
    }

    /**
     * @param reference a surface close by, which places the points, so that they stay put when a Greek bumps this one
     * @param referenceMoneyness that of the reference spot
     */
    public LocalVarianceTable(SmoothSurface surface, SmoothSurface reference, double referenceMoneyness) {
        this.surface = surface;
        this.referenceMoneyness = referenceMoneyness;
        List<SmileSpline> smiles = surface.smiles();
        int expired = reference.smiles().size() - smiles.size();
        List<Piece> all = new ArrayList<>();
        double start = 0;
        double deviation = 0;
        for (int span = 0; span < smiles.size(); span++) {
            SmileSpline placed = reference.smiles().get(span + expired);
            double ratio = span == 0
                    ? 1
                    : placed.time() / reference.smiles().get(span + expired - 1).time();
            deviation = Math.sqrt(placed.at(0).value());
            for (int left = Math.max((int) Math.ceil(Math.log(ratio) / Math.log(LONGEST_RATIO)), 1); left > 0; left--) {
                double end = left == 1
                        ? smiles.get(span).time()
                        : start * Math.pow(smiles.get(span).time() / start, 1.0 / left);
                all.add(Piece.of(
                        span,
                        start,
                        end,
                        left == 1 ? deviation : deviation * Math.pow(LONGEST_RATIO, (1 - left) / 4.0)));
                start = end;
            }
        }
        for (; start < LAST_TIME; start *= LONGEST_RATIO) {
            deviation *= Math.sqrt(LONGEST_RATIO);
            all.add(Piece.of(smiles.size(), start, start * LONGEST_RATIO, deviation));
        }
        pieces = all.toArray(Piece[]::new);
        ends = all.stream().mapToDouble(Piece::end).toArray();
        rows = new AtomicReferenceArray<>(pieces.length);
    }

    /**
     * Fills {@code out} with the variance between two times of the log of each x, where x is a level times
     * {@code scale}, and {@code x + displacement} is what the surface describes.
     */
    public void variances(
            double from, double to, double[] levels, double scale, double displacement, double most, double[] out) {
        Arrays.fill(out, 0, levels.length, 0);
        // A sliver of a span, which rounding leaves at an expiry, joins its neighbour.
        double sliver = 1e-7 * (to - from);
        int found = Arrays.binarySearch(ends, from + sliver);
        double start = from;
        for (int index = Math.min(found >= 0 ? found + 1 : -found - 1, ends.length - 1); start < to; index++) {
            Piece piece = pieces[index];
            double end = piece.end >= to - sliver || index == ends.length - 1 ? to : piece.end;
            double share = Math.max(0, Math.min(((start + end) / 2 - piece.start) / (piece.end - piece.start), 1));
            double length = end - start;
            add(row(index), piece, share, length, levels, scale, displacement, out);
            start = end;
        }
        for (int i = 0; i < levels.length; i++) {
            out[i] = out[i] < most ? out[i] : most;
        }
    }

    /** The hot loop. {@code share} is how far through the piece the time is. */
    private static void add(
            double[] row,
            Piece piece,
            double share,
            double length,
            double[] levels,
            double scale,
            double displacement,
            double[] out) {
        double perCell = piece.perCell;
        double top = (1 - piece.low) * perCell;
        double squared = share * share;
        for (int i = 0; i < levels.length; i++) {
            double x = levels[i] * scale;
            double y = x + displacement;
            double place = top - perCell / (1 + y);
            place = place < 0 ? 0 : place > POINTS - 1 ? POINTS - 1 : place;
            int cell = (int) place;
            int at = 3 * cell;
            double left = row[at] + share * row[at + 1] + squared * row[at + 2];
            double right = row[at + 3] + share * row[at + 4] + squared * row[at + 5];
            out[i] += length * y * y / (x * x * (left + (place - PLACES[cell]) * (right - left)));
        }
    }

    private double[] row(int index) {
        double[] row = rows.get(index);
        if (row == null) {
            row = tabulate(pieces[index]);
            rows.set(index, row);
        }
        return row;
    }

    private double[] tabulate(Piece piece) {
        double[] exact = new double[3 * POINTS];
        for (int i = 0; i < POINTS; i++) {
            double place = piece.low + i / piece.perCell;
            SmoothSurface.Span span = surface.span(piece.span, Math.log(place / (1 - place)) + referenceMoneyness);
            exact[3 * i] = 1 / span.localVariance(piece.start);
            exact[3 * i + 1] = 1 / span.localVariance((piece.start + piece.end) / 2);
            exact[3 * i + 2] = 1 / span.localVariance(piece.end);
        }
        double[] row = new double[exact.length + 3];
        for (int at = 0; at < exact.length; at += 3) {
            double first = unbiased(exact, at);
            double last = unbiased(exact, at + 2);
            // The parabola's Bezier point must be positive for it to stay so.
            double control = Math.max(2 * unbiased(exact, at + 1) - (first + last) / 2, 0);
            row[at] = first;
            row[at + 1] = 2 * (control - first);
            row[at + 2] = first - 2 * control + last;
        }
        return row;
    }

    /** Less a twelfth of the second difference, so that linear interpolation is right on average. */
    private static double unbiased(double[] exact, int at) {
        return at < 3 || at + 3 >= exact.length
                ? exact[at]
                : Math.max(exact[at] - (exact[at - 3] - 2 * exact[at] + exact[at + 3]) / 12, exact[at] / 2);
    }
}
