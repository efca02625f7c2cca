package dev.pawl.cli.support;

import dev.pawl.codec.EventFile;
import dev.pawl.codec.file.Report;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Underlying;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the first underlying event for each symbol in the event files. A price file may need one before the files are
 * merged, so they are read ahead, once, on first use. A pipe cannot be read twice, and is left out.
 */
final class UnderlyingLookup implements Function<String, Optional<Underlying>> {
    private final List<Path> files;
    private final FileFlags flags;
    private @Nullable Map<String, Underlying> bySymbol;

    UnderlyingLookup(List<Path> files, FileFlags flags) {
        this.files = files;
        this.flags = flags;
    }

    @Override
    public Optional<Underlying> apply(String symbol) {
        if (bySymbol == null) {
            Map<String, Underlying> found = new HashMap<>();
            forEachEvent(event -> {
                if (event instanceof Underlying described) {
                    found.putIfAbsent(described.symbol(), described);
                }
            });
            bySymbol = found;
        }
        return Optional.ofNullable(bySymbol.get(symbol));
    }

    /** Reads the files ahead, one after another. */
    void forEachEvent(Consumer<Event> action) {
        files.stream().filter(Files::isRegularFile).forEach(file -> read(file, action));
    }

    private void read(Path file, Consumer<Event> action) {
        try (EventFile events = EventFile.open(
                file, flags.of(file, true, symbol -> Optional.empty()), new Report(rejection -> {}, note -> {}))) {
            events.forEachRemaining(input -> action.accept(input.event()));
        } catch (IOException | InvalidInputException reportedWhenItIsRead) {
            // The error is reported later, when the file is read for its events.
        }
    }
}
