package dev.pawl.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands of docs/risk.md, on its example. */
class RiskCommandsTest {
    private static final Path DAY = Call.ROOT.resolve("examples/desk-day.jsonl");

    private static List<JsonNode> json(String command, Object... more) throws IOException {
        Call call = Call.pawl(Stream.concat(Stream.of(command, DAY, "--format", "json"), Stream.of(more))
                .toArray());
        assertThat(call.status()).as(call.err()).isZero();
        return call.json();
    }

    private static double sum(List<JsonNode> rows, String field, String value, ToDoubleFunction<JsonNode> amount) {
        return rows.stream()
                .filter(row -> row.path(field).asText().equals(value))
                .mapToDouble(amount)
                .sum();
    }

    @Test
    void riskAddsUpToThePositionsVega() throws IOException {
        assertThat(sum(
                        json("risk", "--by", "trade"),
                        "factor",
                        "ACME",
                        row -> row.get("measure").asText().equals("vega")
                                ? row.get("value").asDouble()
                                : 0))
                .isCloseTo(
                        sum(
                                json("price"),
                                "currency",
                                "USD",
                                row -> row.get("quantity").asDouble()
                                        * row.at("/greeks/vega/ACME").asDouble()),
                        withinPercentage(0.01));
        assertThat(Call.pawl("risk", DAY, "--format", "csv").out())
                .startsWith("book,tradeId,measure,factor,date,strike,value,currency");
        assertThat(Call.pawl("risk", DAY, "--book", "nobody").err()).contains("no trade in the book nobody");
    }

    @Test
    void pnlInDollarsIsThePricesLessThePremiumsAtTheLastRate() throws IOException {
        List<JsonNode> prices = json("price");
        List<JsonNode> totals = json("pnl", "--base", "USD");
        assertThat(totals)
                .filteredOn(row -> row.get("converted").asBoolean() && !row.has("book"))
                .singleElement()
                .satisfies(all -> {
                    ToDoubleFunction<JsonNode> pnl = row -> row.get("pnl").asDouble();
                    assertThat(all.get("sinceTrade").asDouble())
                            .isCloseTo(
                                    sum(prices, "currency", "USD", pnl) + 1.11 * sum(prices, "currency", "EUR", pnl),
                                    within(1e-6));
                });
        assertThat(Call.pawl("pnl", DAY, "--base", "JPY").out()).contains("PENDING: no exchange rate");
    }

    @Test
    void marksArePricesAtTheCloseOnceItsFixingIsKnown(@TempDir Path folder) throws IOException {
        Path fixing = Files.writeString(folder.resolve("fixing.jsonl"), """
            {"type":"fixing","time":"2026-06-01","symbol":"ACME","date":"2026-06-01","price":100.45}""");
        List<JsonNode> prices = json("price", fixing, "--at", "2026-06-01");
        assertThat(json("marks", "--by", "trade")).hasSize(4).allSatisfy(mark -> {
            assertThat(mark.get("price").asDouble())
                    .isCloseTo(
                            sum(
                                    prices,
                                    "tradeId",
                                    mark.get("tradeId").asText(),
                                    row -> row.get("price").asDouble()),
                            within(1e-12));
            assertThat(mark.get("restated").asBoolean())
                    .isEqualTo(mark.get("currency").asText().equals("USD"));
        });
    }

    @Test
    void theDiaryAndTheAlertsSayWhatIsComing() throws IOException {
        assertThat(json("diary", "--days", 11))
                .extracting(row -> row.get("tradeId").asText() + " "
                        + row.get("kind").asText() + " " + row.get("time").asText())
                .containsExactly("asian fixing 2026-06-05T21:00:00Z", "asian fixing 2026-06-12T21:00:00Z");
        assertThat(json("replay", "--emit", "alerts"))
                .extracting(
                        row -> row.get("kind").asText() + " " + row.get("book").asText())
                .containsExactly("limit flow", "barrier exotic");
    }
}
