package dev.pawl.cli.support;

import dev.pawl.bus.Bus;
import dev.pawl.bus.JournalReader;
import dev.pawl.cli.support.EventInputs.Journal;
import dev.pawl.codec.EventFile;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.Check;
import dev.pawl.domain.journal.Entry;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import picocli.CommandLine.Mixin;

/**
 * The input of replay, backtest and export: event files or a broker's journal, cut to a range, with a progress bar on a
 * terminal.
 */
public final class JournalInputs {
    @Mixin
    private EventInputs files = new EventInputs();

    @Mixin
    private ConnectionOptions connection = new ConnectionOptions();

    @Mixin
    private JournalRange range = new JournalRange();

    private boolean lacksStart;

    /** Whether entries of the range that was opened have expired from the broker's journal. */
    public boolean lacksStart() {
        return lacksStart;
    }

    /** {@code options} with the model that {@code --model} names, if any. */
    public ShardOptions withModel(ShardOptions options) {
        return files.withModel(options);
    }

    /** Whether no input was named. */
    public boolean isEmpty() {
        return files.isEmpty() && !connection.namesBroker();
    }

    /** The entries in the range. Those before it are left out, with a note, since they hold trades and market data. */
    public Journal open(InputErrorReporter reporter) throws IOException {
        LongAdder earlier = new LongAdder();
        Journal journal = open(reporter, entry -> earlier.increment());
        if (earlier.sum() > 0) {
            // The range begins among the entries that are left.
            lacksStart = false;
            reporter.note(
                    "The " + earlier + " entries before --from are left out, with any trades and market data in them.");
        }
        return journal;
    }

    /** The entries in the range. Those before it have gone to {@code earlier} when this returns. */
    public Journal open(InputErrorReporter reporter, Consumer<Entry> earlier) throws IOException {
        JournalRange.Span span = range.span();
        Journal whole = whole(reporter, true);
        return new Journal(span.cut(whole.entries(), earlier), whole.live(), whole.sources());
    }

    public JournalRange.Span span() {
        return range.span();
    }

    /**
     * Every entry, whatever the range. Unless the command is {@code quiet}, no progress bar is drawn when results go to
     * the terminal too, since it would garble them.
     */
    public Journal whole(InputErrorReporter reporter, boolean quiet) throws IOException {
        Check.that(!isEmpty(), "", "needs a FILE of events, or --bootstrap HOST:PORT for a broker's journal");
        Check.that(
                files.isEmpty() || !connection.namesBroker(),
                "--bootstrap",
                "reads a journal in place of files, so give one or the other");
        List<EventFile> sources = files.isEmpty() ? List.of() : files.sources(reporter);
        Journal journal = files.isEmpty() ? fromBroker(reporter) : EventInputs.merged(sources, reporter);
        if (!ProgressReporter.isTerminal(2) || (!quiet && ProgressReporter.isTerminal(1))) {
            return journal;
        }
        ProgressReporter progress = new ProgressReporter(journal.entries(), sources, System.err, Duration.ofSeconds(1));
        return new Journal(progress, journal.live(), List.of(progress, journal));
    }

    private Journal fromBroker(InputErrorReporter reporter) throws IOException {
        Bus bus = connection.connect();
        try {
            JournalReader reader = JournalReader.open(bus, null, null);
            long first = reader.firstSequence();
            lacksStart = first > 1 && range.span().startsBefore(first);
            if (first == Long.MAX_VALUE) {
                reporter.note("Every entry of the journal has expired.");
            } else if (first > 1) {
                reporter.note("The journal now starts at entry " + first + "; entries 1 to " + (first - 1)
                        + " have expired, with their trades and market data.");
            }
            return new Journal(reader, true, List.<Closeable>of(reader::close, bus::close));
        } catch (RuntimeException e) {
            bus.close();
            throw e;
        }
    }
}
