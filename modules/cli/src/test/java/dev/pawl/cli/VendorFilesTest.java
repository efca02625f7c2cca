package dev.pawl.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files in vendors' and brokers' layouts, with invented numbers. Each folder has its arguments and its right figures. */
class VendorFilesTest {
    private static final Path FOLDER = Path.of("src/test/resources/files");

    static List<String> cases() throws IOException {
        try (Stream<Path> folders = Files.list(FOLDER)) {
            return folders.map(folder -> folder.getFileName().toString())
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("cases")
    void everyFigureIsRight(String name) throws IOException {
        Path folder = FOLDER.resolve(name);
        Stream<String> given =
                Files.readAllLines(folder.resolve("args")).stream().map(word -> inFolder(word, folder));
        Call call = Call.pawl(
                Stream.concat(Stream.of("price", "--format", "json"), given).toArray());
        int status = 0;
        try (Reader table = Files.newBufferedReader(folder.resolve("expected.csv"))) {
            for (CSVRecord row : CSVFormat.DEFAULT.builder().setHeader().get().parse(table)) {
                String field = row.get("field");
                String expected = row.get("expected");
                if (field.equals("exit")) {
                    status = Integer.parseInt(expected);
                } else if (field.equals("valuations")) {
                    assertThat(call.json()).as(call.err()).hasSize(Integer.parseInt(expected));
                } else {
                    assertThat(call.json().stream()
                                    .filter(trade -> List.of(
                                                    "*", trade.get("tradeId").asText())
                                            .contains(row.get("tradeId")))
                                    .map(trade -> trade.at("/" + field.replace('.', '/'))))
                            .as("%s %s is %s; %s", row.get("tradeId"), field, expected, call.err())
                            .anyMatch(got -> got.isNumber()
                                    ? Math.abs(got.asDouble() - Double.parseDouble(expected))
                                            <= Double.parseDouble(row.get("tolerance"))
                                    : got.asText().equals(expected));
                }
            }
        }
        assertThat(call.status()).as(call.err()).isEqualTo(status);
    }

    private static String inFolder(String word, Path folder) {
        int name = word.indexOf('=') + 1;
        return word.matches(".*\\.(csv|jsonl)") ? word.substring(0, name) + folder.resolve(word.substring(name)) : word;
    }
}
