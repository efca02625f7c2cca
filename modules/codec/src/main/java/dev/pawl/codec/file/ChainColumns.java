package dev.pawl.codec.file;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.product.Right;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where an option chain's table keeps each thing; -1 where it has no such column. A row holds one option, or a call and
 * a put side by side.
 */
final class ChainColumns {
    private static final List<String> BIDS =
            words("bid bidprice bestbid bestbidprice bidpx bideod bid1545 closebid geld");
    private static final List<String> ASKS =
            words("ask askprice bestask bestaskprice askpx askeod ask1545 closeask offer bestoffer brief");
    private static final List<String> PRICES = words(
            "mid midprice midpoint mark markprice settle settleprice settlement"
                    + " settlementprice dailysettlementprice price optionprice premium close last lastprice lastsale ltp");
    private static final List<String> STRIKES = words("strike strikeprice strikes exerciseprice strikepr basispreis k");
    private static final List<String> EXPIRIES = words(
            "expireunix expiryunix expiry expiration expirationdate expirydate"
                    + " expiredate expirationtimestamp maturitydate maturity exdate expdate expirydt exp expires verfall");
    private static final List<String> QUOTE_TIMES = words("quoteunixtime quotetime quotedatetime quotetimestamp"
            + " snapshottime creationtimestamp quotedate datadate valuationdate");
    private static final List<String> LAST_TRADES = words("lasttradedate lasttradetime lasttrade");
    private static final List<String> SPOTS = words(
            "indexprice estimateddeliveryprice spot spotprice underlyingprice"
                    + " underlyinglast underlyingclose underlyingvalue activeunderlyingprice activeunderlyingprice1545 stockprice");
    private static final List<String> FORWARDS = words("forward forwardprice futuresprice");
    private static final List<String> UNDERLYINGS = words("root underlyingsymbol underlying ticker symbol actsymbol");
    private static final List<String> STYLES = words("exercise exercisestyle exercisetype style");
    private static final List<String> SETTLEMENTS = words("amsettlement settlementtype settlement");
    private static final Map<Right, List<String>> MARKS =
            Map.of(Right.CALL, words("call calls c ce"), Right.PUT, words("put puts p pe"));
    private static final Set<String> KNOWN = Stream.of(
                    BIDS, ASKS, PRICES, STRIKES, EXPIRIES, QUOTE_TIMES, SPOTS, words("call put calls puts right type"))
            .flatMap(List::stream)
            .collect(Collectors.toUnmodifiableSet());
    private static final int ROWS_JUDGED = 40;

    /**
     * The columns of one option in a row. With one price, bid and ask are the same column.
     *
     * @param right absent if the row itself says which
     */
    record Side(@Nullable Right right, int name, int bid, int ask) {}

    final List<Side> sides;
    final int right;
    final int strike;
    final int expiry;
    final int spot;
    final int forward;
    final int underlying;
    final int exercise;
    final int settlement;
    final int lastTrade;
    final TimeColumns time;

    /** Whether {@link #underlying} holds the contracts' roots, such as SPXW, and not just a ticker. */
    final boolean namesRoots;

    /** A contract's name from the first rows, if the table has names. */
    final @Nullable ContractName example;

    private final CsvTable table;

    ChainColumns(CsvTable table) {
        this.table = table;
        List<Integer> names = holding(cell -> ContractName.parse(cell) != null);
        example = names.isEmpty() ? null : firstName(names.get(0));
        right = holding(cell -> rightOf(cell) != null).stream().findFirst().orElse(-1);
        strike = table.column(STRIKES);
        expiry = table.column(EXPIRIES);
        // A crypto exchange's "underlying" is each expiry's own future.
        int future = example != null && example.isCrypto() ? table.column(words("underlyingprice")) : -1;
        forward = future >= 0 ? future : table.column(FORWARDS);
        spot = table.column(SPOTS) == forward ? -1 : table.column(SPOTS);
        underlying = first(UNDERLYINGS, cell -> cell.matches("[$^._]?[A-Za-z][A-Za-z0-9./]{0,7}"));
        namesRoots = underlying >= 0 && table.names.get(underlying).equals("root");
        exercise = first(STYLES, cell -> exerciseOf(cell) != null);
        settlement = first(SETTLEMENTS, cell -> cell.matches("(?i)[01]|am|pm|open|close"));
        lastTrade = table.column(LAST_TRADES);
        time = quoteTime();
        sides = sides(names);
        require(strike >= 0 || example != null, "strike");
        require(expiry >= 0 || example != null, "expiry");
        require(right >= 0 || example != null || sides.get(0).right != null, "right (call or put)");
    }

    static boolean knows(String name) {
        return KNOWN.contains(name) || KNOWN.contains(name.replaceFirst("^(call|put|c|p)", ""));
    }

    static @Nullable Right rightOf(String cell) {
        String word = cell.toLowerCase(Locale.ROOT);
        return Stream.of(Right.values())
                .filter(each -> marks(each).contains(word))
                .findFirst()
                .orElse(null);
    }

    static @Nullable ExerciseStyle exerciseOf(String cell) {
        return switch (cell.toLowerCase(Locale.ROOT)) {
            case "a", "american" -> ExerciseStyle.AMERICAN;
            case "e", "european" -> ExerciseStyle.EUROPEAN;
            default -> null;
        };
    }

    private TimeColumns quoteTime() {
        TimeColumns usual = TimeColumns.of(table);
        int own = table.column(QUOTE_TIMES);
        int date = usual.date() >= 0 ? usual.date() : table.column(words("quotedate"));
        return Stream.of(new TimeColumns(own, -1), new TimeColumns(date, own), usual, new TimeColumns(date, -1))
                .filter(each -> rows().anyMatch(row -> DateTimeText.of(each.text(row)) != null))
                .findFirst()
                .orElse(new TimeColumns(-1, -1));
    }

    private List<Side> sides(List<Integer> names) {
        String chosen = table.source.options.column();
        List<String> prices = chosen == null ? PRICES : List.of(CsvTable.name(chosen));
        List<Side> found = chosen == null ? sides(names, BIDS, ASKS) : List.of();
        found = found.isEmpty() ? sides(names, prices, prices) : found;
        // Settlement prices may stand under no more than Call and Put.
        found = found.isEmpty() && chosen == null && names.isEmpty() ? sides(names, List.of(""), List.of("")) : found;
        require(!found.isEmpty(), chosen == null ? "bid and ask, or one price" : TextValues.quoted(chosen));
        return found;
    }

    private List<Side> sides(List<Integer> names, List<String> bids, List<String> asks) {
        List<Side> marked = new ArrayList<>();
        for (Right each : Right.values()) {
            marked.add(new Side(each, nameOf(each, names), marked(each, bids), marked(each, asks)));
        }
        marked.removeIf(side -> side.bid < 0 || side.ask < 0);
        int bid = table.column(bids);
        int ask = table.column(asks);
        if (!marked.isEmpty() || bid < 0 || ask < 0 || bids.contains("")) {
            return marked;
        }
        if (repeatOf(bid) < 0 || repeatOf(ask) < 0) {
            return List.of(new Side(null, names.isEmpty() ? -1 : names.get(0), bid, ask));
        }
        Right left = leftRight();
        Right other = left == Right.CALL ? Right.PUT : Right.CALL;
        return List.of(
                new Side(left, nameOf(left, names), bid, ask),
                new Side(other, nameOf(other, names), repeatOf(bid), repeatOf(ask)));
    }

    /** Of two blocks with the same headings, calls are on the left unless a heading says otherwise. */
    private Right leftRight() {
        return table.headings.stream()
                .flatMap(row -> row.cells().stream())
                .filter(cell -> cell.length() > 2)
                .flatMap(cell -> Stream.ofNullable(rightOf(cell)))
                .findFirst()
                .orElse(Right.CALL);
    }

    /** A column such as Call Bid, C_BID or bid_call. */
    private int marked(Right side, List<String> choices) {
        return table.column(choices.stream()
                .flatMap(name -> marks(side).stream().flatMap(mark -> Stream.of(mark + name, name + mark)))
                .toList());
    }

    /** The second column of the same name, which pandas saves as Bid.1. */
    private int repeatOf(int column) {
        String name = table.names.get(column);
        int last = table.names.lastIndexOf(name);
        return last > column ? last : table.names.indexOf(name + "1");
    }

    private int nameOf(Right side, List<Integer> names) {
        return names.stream()
                .filter(column -> firstName(column).right() == side)
                .findFirst()
                .orElse(names.isEmpty() ? -1 : names.get(0));
    }

    private ContractName firstName(int column) {
        return rows().flatMap(row -> Stream.ofNullable(ContractName.parse(row.cell(column))))
                .findFirst()
                .orElseThrow();
    }

    private int first(List<String> choices, Predicate<String> test) {
        return choices.stream()
                .mapToInt(table.names::indexOf)
                .filter(column -> holds(column, test))
                .findFirst()
                .orElse(-1);
    }

    private List<Integer> holding(Predicate<String> test) {
        return IntStream.range(0, table.names.size())
                .filter(column -> holds(column, test))
                .boxed()
                .toList();
    }

    /** Whether most of a column's first cells that are not empty pass a test. */
    private boolean holds(int column, Predicate<String> test) {
        List<String> cells = rows().map(row -> row.cell(column))
                .filter(cell -> !cell.isEmpty())
                .toList();
        return 2 * cells.stream().filter(test).count() > cells.size();
    }

    private Stream<CsvRow> rows() {
        return table.sample.stream().limit(ROWS_JUDGED);
    }

    private void require(boolean isPresent, String what) {
        if (!isPresent) {
            throw table.refusal(
                    "has no column for " + what + "; an option chain needs expiry, strike, right, bid and ask,"
                            + " and its columns are " + table.labels());
        }
    }

    private static List<String> marks(Right side) {
        return Objects.requireNonNull(MARKS.get(side));
    }

    private static List<String> words(String text) {
        return List.of(text.split(" ", -1));
    }
}
