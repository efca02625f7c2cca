package dev.pawl.cli;

import dev.pawl.codec.CsvResults;
import dev.pawl.codec.JsonLines;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.LifecycleEvent;
import dev.pawl.domain.result.Valuation;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/** Prints results one at a time, in a format. Closing it only flushes. */
record Printer(Consumer<Record> sink, Runnable flush) implements AutoCloseable {
    static Printer of(Format format, OutputStream out) {
        if (format == Format.JSON) {
            JsonLines json = new JsonLines(out);
            return new Printer(json::write, json::close);
        }
        if (format == Format.CSV) {
            CsvResults csv = new CsvResults(out);
            return new Printer(csv::write, csv::close);
        }
        PrintWriter text = new PrintWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
        return new Printer(
                result -> text.println(
                        result instanceof Valuation valuation
                                ? DeskView.line(valuation)
                                : result instanceof BookTotal total
                                        ? DeskView.line(total)
                                        : DeskView.line((LifecycleEvent) result)),
                text::flush);
    }

    void print(Record result) {
        sink.accept(result);
    }

    @Override
    public void close() {
        flush.run();
    }
}
