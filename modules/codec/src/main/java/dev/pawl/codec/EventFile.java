package dev.pawl.codec;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.result.Rejection;
import java.io.Closeable;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The events of a JSON Lines file, read as they are asked for. A bad line is reported and the rest go on. */
public final class EventFile implements Iterator<Input>, Closeable {
    private final String name;
    private final InputStream in;
    private final Consumer<Rejection> rejections;
    private final byte[] chunk = new byte[1 << 16];
    private int position;
    private int filled;
    private byte[] line = new byte[1 << 10];
    private int length;
    private long number;
    private boolean afterReturn;
    private @Nullable Input next;

    private EventFile(String name, InputStream in, Consumer<Rejection> rejections) {
        this.name = name;
        this.in = in;
        this.rejections = rejections;
    }

    /** Opens a file, or standard input for {@code -}. */
    public static EventFile open(Path path, Consumer<Rejection> rejections) throws IOException {
        if (path.toString().equals("-")) {
            return new EventFile("standard input", Utf8Bytes.of(System.in), rejections);
        }
        Check.that(!Files.isDirectory(path), path.toString(), "is a folder, not a file");
        // A stream from Files asks its channel for a size, which a pipe does not have.
        InputStream raw = Files.isRegularFile(path) || !Files.exists(path)
                ? Files.newInputStream(path)
                : new FileInputStream(path.toFile());
        return new EventFile(path.toString(), Utf8Bytes.of(raw), rejections);
    }

    @Override
    public boolean hasNext() {
        while (next == null && readLine()) {
            if (!isBlank()) {
                Origin origin = new Origin.Line(name, number);
                try {
                    next = new Input(Json.event(Arrays.copyOf(line, length)), origin);
                } catch (InvalidInputException e) {
                    rejections.accept(Rejection.of(origin, e));
                }
            }
        }
        return next != null;
    }

    @Override
    public Input next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        Input input = Objects.requireNonNull(next);
        next = null;
        return input;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }

    /** Lines end with LF, CRLF or CR. Of one that is too long, only enough is kept to refuse it. */
    private boolean readLine() {
        length = 0;
        while (position < filled || fill()) {
            if (afterReturn && chunk[position] == '\n') {
                position++;
            }
            afterReturn = false;
            int start = position;
            while (position < filled && chunk[position] != '\n' && chunk[position] != '\r') {
                position++;
            }
            int kept = Math.min(position - start, Limits.EVENT_BYTES + 1 - length);
            if (length + kept > line.length) {
                line = Arrays.copyOf(line, 2 * (length + kept));
            }
            System.arraycopy(chunk, start, line, length, kept);
            length += kept;
            if (position < filled) {
                afterReturn = chunk[position++] == '\r';
                number++;
                return true;
            }
        }
        number++;
        return length > 0;
    }

    private boolean fill() {
        try {
            position = 0;
            filled = Math.max(in.read(chunk), 0);
            return filled > 0;
        } catch (IOException e) {
            throw new UncheckedIOException(
                    new IOException(name + ":" + (number + 1) + ": cannot be read: " + e.getMessage(), e));
        }
    }

    private boolean isBlank() {
        for (int i = 0; i < length; i++) {
            if (line[i] != ' ' && line[i] != '\t') {
                return false;
            }
        }
        return true;
    }
}
