package dev.pawl.cli;

import dev.pawl.cli.EventInputs.Journal;
import dev.pawl.codec.EventFile;
import dev.pawl.domain.journal.Entry;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import picocli.CommandLine.Mixin;

/** What a long run reads: event files or a broker's journal, cut to a range, with a progress bar on a terminal. */
public final class JournalInputs {
    @Mixin
    private EventInputs files = new EventInputs();

    @Mixin
    private Range range = new Range();

    /** Whether no input was named. */
    public boolean isEmpty() {
        return files.isEmpty();
    }

    /** The entries in the range. Those before it are left out, with a note, since they hold trades and market data. */
    public Journal open(Complaints complaints) throws IOException {
        Range.Span span = range.span();
        Journal whole = whole(complaints, true);
        LongAdder earlier = new LongAdder();
        Iterator<Entry> entries = span.cut(whole.entries(), entry -> earlier.increment());
        if (earlier.sum() > 0) {
            complaints.note(
                    "The " + earlier + " entries before --from are left out, with any trades and market data in them.");
        }
        return new Journal(entries, whole.live(), whole.sources());
    }

    Range.Span span() {
        return range.span();
    }

    /** Every entry, whatever the range. A bar would garble results that go to the same terminal meanwhile. */
    Journal whole(Complaints complaints, boolean quiet) throws IOException {
        List<EventFile> sources = files.sources(complaints);
        Journal journal = EventInputs.merged(sources, complaints);
        if (!Progress.isTerminal(2) || (!quiet && Progress.isTerminal(1))) {
            return journal;
        }
        Progress progress = new Progress(journal.entries(), sources);
        return new Journal(progress, journal.live(), List.of(progress, journal));
    }
}
