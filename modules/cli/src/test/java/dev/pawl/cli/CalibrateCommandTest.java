package dev.pawl.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** From the example chain to prices, through the commands. It was made at a spot of 100, a rate of 4% and a yield of 1%. */
class CalibrateCommandTest {
    private static final Path CHAIN = Call.ROOT.resolve("examples/acme-chain.csv");

    @TempDir
    private Path folder;

    private static List<String[]> twoSided() throws IOException {
        return Files.readAllLines(CHAIN).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .filter(row -> Double.parseDouble(row[4]) > 0)
                .toList();
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text.replace('\'', '"'));
    }

    private Path vanillas(String symbol) throws IOException {
        return write(
                symbol + ".jsonl",
                twoSided().stream()
                        .map(row ->
                                "{'type':'book','time':'2026-06-01','tradeId':'%s','product':{'kind':'vanilla','underlying':'%s','right':'%s','strike':%s,'expiry':'%s'}}\n"
                                        .formatted(String.join("/", row), symbol, row[3], row[2], row[1]))
                        .collect(Collectors.joining()));
    }

    private static void assertInsideSpreads(Call priced) throws IOException {
        assertThat(priced.status()).as(priced.err()).isZero();
        assertThat(priced.json()).hasSameSizeAs(twoSided()).allSatisfy(valuation -> {
            String[] row = valuation.get("tradeId").asText().split("/", -1);
            assertThat(valuation.get("price").asDouble()).isBetween(Double.valueOf(row[4]), Double.valueOf(row[5]));
        });
    }

    @Test
    void theEventsRepriceEveryQuoteAndTheReportDrawsEverySmile() throws IOException {
        Path report = folder.resolve("report.html");
        Call call = Call.pawl("calibrate", CHAIN, "--symbol", "<i>A", "--model", "black-scholes", "--report", report);
        assertThat(call.status()).isZero();
        assertThat(call.json())
                .map(event -> event.get("type").asText())
                .containsExactly("underlying", "tick", "rates", "dividends", "volatility", "model");
        assertThat(call.json()).allMatch(event -> event.get("time").asText().equals("2026-06-01T21:00:00Z"));
        assertThat(call.json().get(1).get("price").asDouble()).isCloseTo(100, within(0.02));
        assertThat(call.json().get(2).get("curve").get(5).get("rate").asDouble())
                .isCloseTo(0.04, within(0.001));
        assertThat(call.err())
                .contains(
                        "in the money, and used only for parity",
                        "European quotes at 7 expiries; 100.0% are priced inside their spread");
        assertInsideSpreads(
                Call.pawl("price", write("market.jsonl", call.out()), vanillas("<i>A"), "--format", "json"));
        assertThat(Files.readString(report))
                .contains("Forwards", "Density", "Local vol", "bid to ask", "&lt;i&gt;A")
                .doesNotContain("<i>A", "NaN");
        assertThat(Files.readString(report).split("<svg", -1)).hasSize(1 + 4 + 7);
    }

    @Test
    void aGivenCurveIsUsedAndASecondChainLeavesTheFirstOnesAlone() throws IOException {
        Path rates = write("rates.jsonl", "{'type':'rates','time':'2026-06-01','rate':0.0401}");
        assertThat(Call.pawl("calibrate", CHAIN, rates, "--symbol", "A")
                        .json()
                        .get(2)
                        .get("rate")
                        .asDouble())
                .isEqualTo(0.0401);
        assertInsideSpreads(Call.pawl("price", rates, vanillas("A"), "--chain", "A=" + CHAIN, "--format", "json"));

        // Later expiries for the same prices imply far lower rates.
        Path other = write(
                "other.csv", Files.readString(CHAIN).replace(",2027-", ",2029-").replace(",2026-", ",2028-"));
        assertInsideSpreads(Call.pawl(
                "price", vanillas("A"), "--chain", "A=" + CHAIN, "--chain", "B=" + other, "--format", "json"));
    }

    @Test
    void aChainWithNoTimeIsQuotedWhenTheCommandLooks() throws IOException {
        Path undated = write("undated.csv", Files.readString(CHAIN).replaceAll("(?m)^(date|2026-06-01),", ""));
        assertInsideSpreads(Call.pawl("price", vanillas("A"), "--chain", "A=" + undated, "--format", "json"));
        assertThat(Call.pawl("price", "--chain", "A=" + undated, "--at", "2026-06-02")
                        .err())
                .contains("A at 2026-06-02T21:00:00Z: fitted");
        Call call = Call.pawl("calibrate", undated, "--symbol", "A");
        assertThat(call.status()).isEqualTo(2);
        assertThat(call.err()).contains("give the time with --at");
    }

    @Test
    void aChainThatCannotBeFittedGivesNoEventsAndLeavesItsTradesPending() throws IOException {
        Call call = Call.pawl("calibrate", CHAIN, "--symbol", "A", "--at", "2030-01-01");
        assertThat(call.status()).isEqualTo(1);
        assertThat(call.out()).isEmpty();
        assertThat(call.err()).hasLineCount(1).contains("cannot fit the chain of A", "expired");

        Path empty = write("empty.csv", Files.readString(CHAIN).replaceAll("(call|put),[0-9.]+", "$1,0"));
        Call priced = Call.pawl("price", vanillas("A"), "--chain", "A=" + empty, "--format", "json");
        assertThat(priced.status()).isEqualTo(1);
        assertThat(priced.json())
                .isNotEmpty()
                .allMatch(valuation -> valuation.get("status").asText().equals("pending"));
    }
}
