package dev.pawl.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Figures by Black-Scholes, for what a backtest and a scenario make of ex-dates, splits and aged quotes. */
class AttributionAndShockTest {
    private static final Path FOLDER = Path.of("src/test/resources/relations");

    @ParameterizedTest
    @CsvSource({"backtest-dividend, 1.02", "backtest-split, -0.55"})
    void aDividendOrASplitIsNoMarketMove(String name, double unexplained) throws IOException {
        JsonNode parts = attribution(FOLDER.resolve(name + ".jsonl"));
        assertThat(parts.get("unexplained").asDouble()).isCloseTo(unexplained, within(0.05));
        assertThat(parts.get("lifecycle").asDouble()).isZero();
    }

    /** Each takes the price from 140.11 to about 34.91, as the split did. */
    @ParameterizedTest
    @ValueSource(strings = {"'type':'special-dividend','amount':105.08,'method':'ratio'", "'type':'split','ratio':4"})
    void norIsASpecialDividendOrARepeat(String action, @TempDir Path folder) throws IOException {
        String event = ("{" + action + ",'time':'2026-06-03','symbol':'ZLQNK'}").replace('\'', '"');
        Path file = Files.write(
                folder.resolve("log.jsonl"),
                Files.readAllLines(FOLDER.resolve("backtest-split.jsonl")).stream()
                        .map(line -> line.contains("\"split\"") ? event + "\n" + event : line)
                        .toList());
        JsonNode parts = attribution(file);
        assertThat(Math.abs(parts.get("unexplained").asDouble())
                        + Math.abs(parts.get("lifecycle").asDouble()))
                .isLessThan(5);
    }

    @Test
    void aVolShockMovesTheVolsAsTheyAreToday() throws IOException {
        Call call = Call.pawl(
                "scenario", FOLDER.resolve("scenario-vol-shock.jsonl"), "--shock", "vol=+5%", "--format", "json");
        assertThat(call.json().get(0).get("pnl").asDouble()).isCloseTo(1331.74, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(strings = {"table", "csv"})
    void anOldSpotIsPointedOut(String format) throws IOException {
        Call call = Call.pawl(
                "price", FOLDER.resolve("scenario-vol-shock.jsonl"), "--at", "2026-08-03", "--format", format);
        assertThat(call.out()).contains("ZNXVP spot is 63 days old");
    }

    private static JsonNode attribution(Path file) throws IOException {
        return Call.pawl("backtest", file, "--hedge", "none", "--every", "1d", "--format", "json")
                .json()
                .get(0)
                .at("/hedges/0/attribution");
    }
}
