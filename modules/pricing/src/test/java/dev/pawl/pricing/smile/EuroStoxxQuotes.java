package dev.pawl.pricing.smile;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** The surface of Andreasen and Huge (2011), which holds one butterfly arbitrage. */
public final class EuroStoxxQuotes {
    private EuroStoxxQuotes() {}

    public static List<SmileQuotes> read() throws IOException {
        List<String[]> rows = Files.readAllLines(Path.of("src/test/resources/euro-stoxx-2010-03-01.csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
        return IntStream.range(1, rows.get(0).length)
                .mapToObj(column -> new SmileQuotes(
                        Math.floor(365 * Double.parseDouble(rows.get(0)[column])) / 365,
                        rows.stream()
                                .skip(1)
                                .filter(row -> !row[column].isEmpty())
                                .map(row -> new SmileQuotes.Point(
                                        Math.log(Double.parseDouble(row[0])),
                                        Double.parseDouble(row[column]),
                                        Double.parseDouble(row[column])))
                                .toList()))
                .toList();
    }
}
