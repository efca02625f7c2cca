package dev.pawl.codec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.codec.file.FileOptions;
import dev.pawl.codec.file.Report;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Origin;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/** All that reading a file gave. The folder is left out of its messages. */
record Reading(List<Input> inputs, List<String> rejections, List<String> notes) {
    interface Opener {
        EventFile open(Path path, FileOptions options, Report report) throws IOException;
    }

    static final Opener EVENTS = EventFile::open;
    static final Opener TICKS = (path, options, report) -> EventFile.ticks("ACME", path, options, report);
    static final Opener VOLS = (path, options, report) -> EventFile.vols("ACME", path, options, report);

    static Reading of(Path folder, Opener opener, String text, Object... settings) {
        return of(folder, opener, text.getBytes(StandardCharsets.UTF_8), settings);
    }

    /** Each of {@code settings} is the option of its type, or else "adjusted", "ohlc" or a column. */
    static Reading of(Path folder, Opener opener, byte[] bytes, Object... settings) {
        List<Object> given = new ArrayList<>(List.of(settings));
        boolean adjusted = given.remove("adjusted");
        boolean ohlc = given.remove("ohlc");
        FileOptions options = new FileOptions(
                find(given, FileOptions.DateOrder.class),
                find(given, ZoneId.class),
                find(given, Charset.class),
                find(given, FileOptions.VolUnits.class),
                find(given, FileOptions.DecimalMark.class),
                find(given, String.class),
                adjusted,
                ohlc);
        Reading reading = new Reading(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        Path path = folder.resolve("f");
        Report report = new Report(
                rejection -> reading.rejections.add(rejection.message().replace(path.toString(), "f")),
                note -> reading.notes.add(note.replace(path.toString(), "f")));
        try (EventFile file = opener.open(Files.write(path, bytes), options, report)) {
            file.forEachRemaining(reading.inputs::add);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return reading;
    }

    List<Event> events() {
        return inputs.stream().map(Input::event).toList();
    }

    /** The events of a file with nothing wrong in it. */
    List<Event> clean() {
        assertThat(rejections).isEmpty();
        return events();
    }

    /** Ticks or flat vols, as in {@code 2026-06-01 101.5}. */
    List<String> values() {
        return events().stream()
                .map(event ->
                        event.time() + " " + (event instanceof Tick tick ? tick.level() : ((Volatility) event).vol()))
                .toList();
    }

    List<Long> lines() {
        return inputs.stream()
                .map(input -> ((Origin.Line) input.origin()).line())
                .toList();
    }

    private static <T> T find(List<Object> settings, Class<T> type) {
        return settings.stream()
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst()
                .orElse(null);
    }
}
