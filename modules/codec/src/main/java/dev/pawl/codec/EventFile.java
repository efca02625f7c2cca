package dev.pawl.codec;

import dev.pawl.codec.file.FileOptions;
import dev.pawl.codec.file.FileSource;
import dev.pawl.codec.file.FormatDetector;
import dev.pawl.codec.file.RecordCursor;
import dev.pawl.codec.file.Report;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.result.Rejection;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the events of a JSON, Avro or CSV file, lazily. A bad record is reported and the rest are still read. A file
 * that cannot be read at all, or only by guessing, is refused on opening with an {@link InvalidInputException}. The
 * path {@code -} is standard input.
 */
public final class EventFile implements Iterator<Input>, Closeable {
    private final @Nullable FileSource source;
    private final RecordCursor<Input> cursor;
    private final Iterator<Input> inputs;

    private EventFile(FileSource source, RecordCursor<Input> cursor) {
        this.source = source;
        this.cursor = cursor;
        inputs = source.iterator(cursor);
    }

    private EventFile(List<Input> made) {
        source = null;
        cursor = RecordCursor.over(List.of());
        inputs = made.iterator();
    }

    /** Events that were worked out from a file that has been read already, such as an option chain. Internal. */
    public static EventFile of(List<Input> made) {
        return new EventFile(made);
    }

    /** Opens a file with every option detected, and discards the notes. */
    public static EventFile open(Path path, Consumer<Rejection> rejections) throws IOException {
        return open(path, FileOptions.DETECT, new Report(rejections, note -> {}));
    }

    /** Opens JSON, an Avro container, or a CSV event log or blotter. */
    public static EventFile open(Path path, FileOptions options, Report report) throws IOException {
        return read(new FileSource(path, options, report), FormatDetector::events);
    }

    /** Opens a table of one symbol's prices, as ticks. */
    public static EventFile ticks(String symbol, Path path, FileOptions options, Report report) throws IOException {
        return read(new FileSource(path, options, report), source -> FormatDetector.ticks(symbol, source));
    }

    /** Opens a table of one symbol's implied vols, as flat volatility events. */
    public static EventFile vols(String symbol, Path path, FileOptions options, Report report) throws IOException {
        return read(new FileSource(path, options, report), source -> FormatDetector.vols(symbol, source));
    }

    /** If this is an exported journal, its entries as they were numbered. Read either these or the events. */
    public Optional<Iterator<Entry>> journal() {
        return source == null
                ? Optional.empty()
                : Optional.ofNullable(FormatDetector.journal(cursor)).map(source::iterator);
    }

    /** The file's size in bytes, or -1 for a pipe. */
    public long size() {
        return source == null ? 0 : source.size();
    }

    /** How many of the file's bytes have been read. */
    public long position() {
        return source == null ? 0 : source.position();
    }

    @Override
    public boolean hasNext() {
        return inputs.hasNext();
    }

    @Override
    public Input next() {
        return inputs.next();
    }

    @Override
    public void close() throws IOException {
        if (source != null) {
            source.close();
        }
    }

    private interface Opener {
        RecordCursor<Input> open(FileSource source) throws IOException;
    }

    private static EventFile read(FileSource source, Opener opener) throws IOException {
        try {
            return new EventFile(source, opener.open(source));
        } catch (IOException e) {
            source.close();
            throw source.refusal(FileSource.unreadable(e));
        } catch (InvalidInputException e) {
            source.close();
            throw e;
        }
    }
}
