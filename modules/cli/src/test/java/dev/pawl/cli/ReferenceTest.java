package dev.pawl.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Event logs whose results were computed independently. Each expected figure carries its source and its tolerance. */
class ReferenceTest {
    private static final Path FOLDER = Path.of("src/test/resources/reference");

    static List<String> families() throws IOException {
        try (Stream<Path> files = Files.list(FOLDER)) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".jsonl"))
                    .map(name -> name.replace(".jsonl", ""))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("families")
    void everyFigureIsWithinTolerance(String family) throws IOException {
        Call call = Call.pawl("price", FOLDER.resolve(family + ".jsonl"), "--format", "json");
        assertThat(call.status()).as(call.err()).isZero();
        Map<String, JsonNode> trades = call.json().stream()
                .collect(Collectors.toMap(trade -> trade.get("tradeId").asText(), trade -> trade));
        SoftAssertions all = new SoftAssertions();
        try (Reader table = Files.newBufferedReader(FOLDER.resolve(family + ".expected.csv"))) {
            for (CSVRecord row : CSVFormat.DEFAULT.builder().setHeader().get().parse(table)) {
                JsonNode got =
                        trades.get(row.get("tradeId")).at("/" + row.get("field").replace('.', '/'));
                String expected = row.get("expected");
                String what = row.get("tradeId") + " " + row.get("field") + " (" + row.get("source") + ")";
                if (expected.startsWith("~")) {
                    all.assertThat(got.asText()).as(what).contains(expected.substring(1));
                } else if (List.of("status", "currency").contains(row.get("field"))) {
                    all.assertThat(got.asText()).as(what).isEqualTo(expected);
                } else {
                    all.assertThat(got.asDouble(Double.NaN))
                            .as(what)
                            .isCloseTo(Double.parseDouble(expected), within(Double.parseDouble(row.get("tolerance"))));
                }
            }
        }
        all.assertAll();
    }
}
