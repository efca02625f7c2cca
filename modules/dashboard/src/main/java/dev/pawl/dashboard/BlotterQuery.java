package dev.pawl.dashboard;

import dev.pawl.domain.result.Status;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Which trades the dashboard lists, and in what order. A null filter matches every trade.
 *
 * @param search words that must all occur, ignoring case, in a trade's id, book, kind, underlyings, terms or reason for
 *     having no price
 */
record BlotterQuery(
        @Nullable String book,
        @Nullable String currency,
        @Nullable String symbol,
        @Nullable String kind,
        @Nullable Status status,
        String search,
        Sort sort,
        boolean descending) {
    /** The columns to sort by. A row with nothing in the column comes last, in either direction. */
    enum Sort {
        ID,
        BOOK,
        KIND,
        UNDERLYING,
        STATUS,
        QUANTITY,
        PRICE,
        VALUE,
        PAID,
        PNL,
        DAY,
        LAST,
        DELTA,
        GAMMA,
        VEGA,
        THETA,
        RHO;

        /** Empty for a column of numbers. */
        String text(Blotter.Row row) {
            return switch (this) {
                case ID -> row.tradeId();
                case BOOK -> row.book();
                case KIND -> row.kind();
                case UNDERLYING -> String.join(" ", row.underlyings());
                case STATUS -> row.status().name();
                default -> "";
            };
        }

        /** Zero for a column of text. */
        @Nullable
        Double number(Blotter.Row row) {
            DeskGreeks desk = row.desk();
            return switch (this) {
                case QUANTITY -> row.quantity();
                case PRICE -> row.price();
                case VALUE -> row.value();
                case PAID -> row.cash();
                case PNL -> row.sinceTrade();
                case DAY -> row.sinceClose();
                case LAST ->
                    row.lastDate() == null
                            ? null
                            : Double.valueOf((double) row.lastDate().getEpochSecond());
                case DELTA -> desk == null ? null : desk.cashDelta();
                case GAMMA -> desk == null ? null : desk.cashGamma();
                case VEGA -> desk == null ? null : desk.vegaPerPoint();
                case THETA -> desk == null ? null : desk.thetaPerDay();
                case RHO -> desk == null ? null : desk.rhoPerPercent();
                default -> 0.0;
            };
        }
    }

    Predicate<Blotter.Row> filter() {
        List<String> words = Pattern.compile("\\s+")
                .splitAsStream(search.toLowerCase(Locale.ROOT))
                .filter(word -> !word.isEmpty())
                .toList();
        return row -> (book == null || book.equals(row.book()))
                && (currency == null || currency.equals(row.currency()))
                && (symbol == null || row.underlyings().contains(symbol))
                && (kind == null || kind.equals(row.kind()))
                && (status == null || status == row.status())
                && (words.isEmpty() || words.stream().allMatch(text(row)::contains));
    }

    private static String text(Blotter.Row row) {
        return String.join(
                        " ",
                        row.tradeId(),
                        row.book(),
                        row.kind(),
                        String.join(" ", row.underlyings()),
                        row.terms(),
                        Objects.requireNonNullElse(row.reason(), ""))
                .toLowerCase(Locale.ROOT);
    }
}
