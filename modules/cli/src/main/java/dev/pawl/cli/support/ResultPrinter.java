package dev.pawl.cli.support;

import dev.pawl.codec.CsvResults;
import dev.pawl.codec.JsonLines;
import dev.pawl.domain.result.Valuation;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;

/** Prints results one at a time, in a format. Closing it only flushes. */
public record ResultPrinter(Consumer<Record> sink, Runnable flush) implements AutoCloseable {
    /** CSV of one kind of result, which has its header even if it has no rows. */
    public static ResultPrinter csv(Class<? extends Record> kind, boolean isByUnderlying, OutputStream out) {
        CsvResults csv = new CsvResults(out);
        csv.writeHeader(kind);
        return new ResultPrinter(isByUnderlying ? csv::writeByUnderlying : csv::write, csv::close);
    }

    /** JSON, or CSV of one kind of record. */
    public static ResultPrinter of(OutputFormat format, Class<? extends Record> kind, OutputStream out) {
        return format == OutputFormat.CSV ? csv(kind, false, out) : of(format, out);
    }

    /** As CSV, it prints valuations. */
    public static ResultPrinter of(OutputFormat format, OutputStream out) {
        if (format == OutputFormat.JSON) {
            JsonLines json = new JsonLines(out);
            return new ResultPrinter(json::write, json::close);
        }
        if (format == OutputFormat.CSV) {
            return csv(Valuation.class, false, out);
        }
        PrintWriter text = new PrintWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8));
        return new ResultPrinter(result -> text.println(ResultTables.line(result)), text::flush);
    }

    public void print(Record result) {
        sink.accept(result);
    }

    @Override
    public void close() {
        flush.run();
    }
}
