package dev.pawl.cli;

import dev.pawl.codec.EventFile;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Merge;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import picocli.CommandLine.Parameters;

/** The event files of a command. */
public final class EventInputs {
    @Parameters(
            paramLabel = "FILE",
            arity = "1..*",
            description = "Events, one JSON object to a line; - is standard input. Several files are merged by time.")
    private List<Path> files = List.of();

    /** The merged entries of open files. */
    public record Journal(Iterator<Entry> entries, List<EventFile> sources) implements Closeable {
        @Override
        public void close() throws IOException {
            for (EventFile source : sources) {
                source.close();
            }
        }
    }

    public Journal open(Complaints complaints) throws IOException {
        List<EventFile> sources = new ArrayList<>();
        for (Path file : files) {
            sources.add(EventFile.open(file, complaints));
        }
        return new Journal(new Merge(sources, new Intake()), sources);
    }
}
