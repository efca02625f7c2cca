package dev.pawl.cli.risk;

import dev.pawl.cli.support.OutputFormat;
import dev.pawl.core.Shard;
import dev.pawl.domain.Check;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that choose a report's rows and its form. */
final class ReportOptions {
    enum Level {
        BOOK,
        TRADE
    }

    @Option(names = "--by", paramLabel = "book|trade", description = "Default: book.")
    private Level by = Level.BOOK;

    @Option(names = "--book", paramLabel = "NAME", description = "Only this book.")
    private @Nullable String book;

    @Option(names = "--format", paramLabel = "table|json|csv", description = "Default: table.")
    OutputFormat format = OutputFormat.TABLE;

    boolean isByTrade() {
        return by == Level.TRADE;
    }

    /** A total of all books has no name. */
    boolean covers(@Nullable String name) {
        return book == null || book.equals(name);
    }

    /** Refuses a book that has no trade, which would otherwise look like one with no risk. */
    void requireBookIn(Shard shard) {
        Check.that(
                book == null
                        || shard.outlooks().stream()
                                .anyMatch(trade -> covers(trade.facts().book())),
                "--book",
                "there is no trade in the book " + book);
    }
}
