package dev.pawl.codec.file;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.Currencies;
import dev.pawl.domain.chain.DropReason;
import dev.pawl.domain.chain.DroppedQuotes;
import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.chain.OptionQuote;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.OfficialPrice;
import dev.pawl.domain.time.TradingCalendar;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table of option quotes, as saved from CBOE, Yahoo, Deribit, Eurex or anywhere else, into one chain for each
 * day that it covers. A bad row is reported and left out; a file that could be read only by guessing is refused with an
 * {@link InvalidInputException}. Internal.
 */
public final class ChainFile {
    /**
     * What the caller knows of a chain.
     *
     * @param at the time of the quotes, in place of the file's own; of a file with several times, the one wanted
     * @param fallback their time if neither this nor the file gives one
     * @param exercise the style of every option, in place of what the file implies
     * @param timeFlag the option that gives {@code at}, for messages
     */
    public record Request(
            String symbol,
            @Nullable Moment at,
            @Nullable Moment fallback,
            @Nullable ExerciseStyle exercise,
            @Nullable String currency,
            String timeFlag) {}

    private final Request request;
    private final FileSource source;
    private final ChainVenue venue;
    private final ChainColumns columns;
    private final ChainTitle title;
    private final ChainRows rows;
    private final Underlying listing;
    private final TradingCalendar calendar;

    /** The ticker of options whose own names have none. */
    private final String ticker;

    private ChainFile(FileSource source, Request request) throws IOException {
        this.source = source;
        this.request = request;
        CsvTable table = CsvTable.of(source, ChainColumns::knows, null);
        if (table.sample.isEmpty()) {
            throw source.refusal("holds no quotes");
        }
        columns = new ChainColumns(table);
        venue = ChainVenue.of(request.symbol, table, columns);
        String written = table.sample.get(0).cell(table.column(List.of("currency")));
        Underlying usual = venue.listing(
                request.symbol,
                Instant.EPOCH,
                request.currency != null
                        ? request.currency
                        : NumberText.isCurrency(Currencies.parentOf(written)) ? written : null);
        listing = source.options.underlyings().apply(request.symbol).orElse(usual);
        calendar = listing.calendar();
        ZoneId zone = Objects.requireNonNullElse(
                source.options.zone(), usual.calendar().zone());
        if (venue != ChainVenue.UNKNOWN) {
            source.options = source.options.withStated(
                    zone, venue == ChainVenue.US && columns.example != null ? FileOptions.DateOrder.MDY : null);
        }
        title = table.names.containsAll(List.of("calls", "puts")) ? ChainTitle.of(table, zone) : ChainTitle.NONE;
        ticker = ChainVenue.ticker(title.ticker().isEmpty() ? request.symbol : title.ticker());
        rows = new ChainRows(table, columns);
    }

    /** The chains in order of time. The path {@code -} is standard input. */
    public static List<OptionChain> read(Path path, Request request, FileOptions options, Report report)
            throws IOException {
        try (FileSource source = new FileSource(path, options, report)) {
            try {
                return new ChainFile(source, request).chains();
            } catch (IOException e) {
                throw source.refusal(FileSource.unreadable(e));
            }
        }
    }

    private List<OptionChain> chains() {
        if (rows.options.isEmpty()) {
            throw source.refusal("holds no quotes that can be read");
        }
        String wanted = wantedUnderlying();
        boolean isHistory = !columns.time.isMissing() && repeatsOverTime();
        NavigableMap<LocalDate, List<ChainRows.Option>> byDay = new TreeMap<>();
        for (ChainRows.Option option : rows.options) {
            byDay.computeIfAbsent(
                            isHistory ? calendar.dateOf(timeOf(option)) : LocalDate.EPOCH, day -> new ArrayList<>())
                    .add(option);
        }
        Collection<List<ChainRows.Option>> days = byDay.values();
        if (request.at != null && byDay.size() > 1) {
            LocalDate day = calendar.dateOf(request.at.on(calendar));
            if (!byDay.containsKey(day)) {
                throw source.refusal("has no quotes on " + day + "; its days run from " + byDay.firstKey() + " to "
                        + byDay.lastKey());
            }
            days = byDay.subMap(day, true, day, true).values();
        }
        return days.stream()
                .map(day -> chain(isHistory ? knownAt(day) : day, wanted, isHistory))
                .toList();
    }

    /** If no option is listed at two times, the times may be those of last trades, and the table is one snapshot. */
    private boolean repeatsOverTime() {
        Map<List<Object>, Instant> first = new HashMap<>();
        return rows.options.stream()
                .anyMatch(option -> !first.computeIfAbsent(option.contract(), each -> timeOf(option))
                        .equals(timeOf(option)));
    }

    /** Of a day's quotes, the last of each option up to the time wanted, if there are any by then. */
    private List<ChainRows.Option> knownAt(List<ChainRows.Option> day) {
        Instant limit = request.at == null ? Instant.MAX : request.at.on(calendar);
        List<ChainRows.Option> known =
                day.stream().filter(option -> !timeOf(option).isAfter(limit)).toList();
        return (known.isEmpty() ? day : known)
                .stream().sorted(Comparator.comparing(this::timeOf)).toList();
    }

    private String wantedUnderlying() {
        SortedSet<String> found =
                rows.options.stream().map(this::underlyingOf).collect(Collectors.toCollection(TreeSet::new));
        String asked = OptionSymbol.underlyingOf(ChainVenue.ticker(request.symbol));
        if (found.size() > 1 && !found.contains(asked)) {
            throw source.refusal("holds options on " + TextValues.clipped(String.join(", ", found))
                    + "; give one of those as the symbol");
        }
        return found.size() > 1 ? asked : found.first();
    }

    private String underlyingOf(ChainRows.Option option) {
        String root = title.ticker().isEmpty() ? rootOf(option) : ticker;
        return OptionSymbol.underlyingOf(ChainVenue.ticker(
                option.isAdjusted() && title.ticker().isEmpty() ? root.substring(0, root.length() - 1) : root));
    }

    private String rootOf(ChainRows.Option option) {
        return option.root().isEmpty() ? ticker : option.root();
    }

    private OptionChain chain(List<ChainRows.Option> options, String wanted, boolean isHistory) {
        Instant time = quoteTime(options, OptionSymbol.isEuropean(wanted));
        Set<List<Object>> composites = options.stream()
                .filter(option -> !option.isOneVenue())
                .map(ChainRows.Option::contract)
                .collect(Collectors.toSet());
        boolean isInverse = venue == ChainVenue.CRYPTO && isInCoins(options);
        DroppedQuotes dropped = new DroppedQuotes(Map.of());
        dropped.add(DropReason.UNREADABLE, rows.unreadable);
        rows.unreadable = 0;
        List<OptionQuote> quotes = new ArrayList<>();
        for (ChainRows.Option option : options) {
            if (!underlyingOf(option).equals(wanted)) {
                dropped.add(DropReason.OTHER_UNDERLYING, 1);
            } else if (option.isAdjusted()) {
                dropped.add(DropReason.ADJUSTED, 1);
            } else if (option.isOneVenue() && composites.contains(option.contract())) {
                dropped.add(DropReason.VENUE, 1);
            } else {
                quotes.add(quote(option, wanted, isHistory ? timeOf(option) : time, isInverse));
            }
        }
        Underlying dated = new Underlying(
                new Moment.Exact(time),
                null,
                listing.symbol(),
                listing.currency(),
                listing.zone(),
                listing.close(),
                listing.holidays(),
                listing.future(),
                listing.open(),
                listing.earlyCloses(),
                listing.weekend(),
                listing.exchange(),
                listing.foreign());
        return new OptionChain(dated, time, quotes, dropped.counts());
    }

    private OptionQuote quote(ChainRows.Option option, String underlying, Instant time, boolean isInverse) {
        return new OptionQuote(
                new Moment.Exact(time),
                request.symbol,
                option.right(),
                option.strike(),
                option.expiry(),
                option.bid(),
                option.ask(),
                request.exercise != null
                        ? request.exercise
                        : option.exercise() != null ? option.exercise() : venue.exercise(underlying),
                settlesAtOpen(option) ? OfficialPrice.OPEN : OfficialPrice.CLOSE,
                option.spot() != null ? option.spot() : title.spot(),
                option.forward(),
                isInverse);
    }

    /** An index's standard root settles at the open. A ticker, which weeklies share, does not say. */
    private boolean settlesAtOpen(ChainRows.Option option) {
        Boolean stated = option.settlesAtOpen();
        return stated != null
                ? stated
                : (columns.example != null || columns.namesRoots) && OptionSymbol.settlesAtTheOpen(rootOf(option));
    }

    /** No call is worth more than one coin, while in dollars nearly all are. */
    private static boolean isInCoins(List<ChainRows.Option> options) {
        double[] asks = options.stream()
                .flatMap(option -> Stream.ofNullable(option.ask()))
                .mapToDouble(ask -> ask)
                .filter(ask -> ask > 0)
                .sorted()
                .toArray();
        double strike =
                options.stream().mapToDouble(ChainRows.Option::strike).sorted().toArray()[options.size() / 2];
        return asks.length > 0 && asks[asks.length / 2] < Math.min(1, strike / 200);
    }

    private Instant quoteTime(List<ChainRows.Option> options, boolean isIndex) {
        if (request.at != null) {
            return request.at.on(calendar);
        }
        Instant saved = title.saved() != null
                ? title.saved()
                : options.stream()
                        .filter(option -> option.time() != null)
                        .map(this::timeOf)
                        .max(Comparator.naturalOrder())
                        .orElse(null);
        if (saved == null) {
            if (request.fallback == null) {
                throw source.refusal("does not say when it was quoted; give the time with " + request.timeFlag
                        + ", such as 2026-06-01T14:30:00Z");
            }
            source.report.note(
                    source.name,
                    "does not say when it was quoted; taken to be at " + request.fallback + " (see " + request.timeFlag
                            + ")");
            return request.fallback.on(calendar);
        }
        Instant quoted =
                venue.quotedAt(saved, venue.listing(request.symbol, saved, null).calendar(), isIndex);
        if (title.saved() == null && columns.time.isMissing()) {
            source.report.note(
                    source.name, "does not say when it was quoted; taken to be at its last trade, " + quoted);
        } else if (Duration.between(quoted, saved).compareTo(OptionChain.STALE) > 0) {
            source.report.note(
                    source.name,
                    "was saved while the market was shut; its quotes are taken to be the last close's, " + quoted);
        }
        return quoted;
    }

    private Instant timeOf(ChainRows.Option option) {
        return Objects.requireNonNull(option.time()).on(calendar);
    }
}
