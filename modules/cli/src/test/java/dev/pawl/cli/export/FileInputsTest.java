package dev.pawl.cli.export;

import static dev.pawl.cli.export.Run.pawl;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileInputsTest {
    @TempDir
    Path folder;

    private Path log;
    private Path blotter;
    private String ticks;
    private String vols;

    @BeforeEach
    void writeFiles() throws IOException {
        log = write("log.jsonl", "{\"type\":\"rates\",\"time\":\"2026-06-01\",\"rate\":0}");
        blotter = write("trades.csv", """
                Trade Date,Trade ID,Qty,Kind,Underlying,Strike,Expiry,Direction,Barrier,Pays
                2026-06-01,F,10,forward,ES=F,100,2026-06-03,,,
                2026-06-01,O,5,touch,ES=F,,2026-06-03,up,110,at-hit
                """);
        ticks = "ES=F=" + write("prices.csv", """
                Date,Open,High,Low,Close,Adj Close
                2026-06-03,104,107,103,106,53
                2026-06-02,100,111,99,104,52
                2026-06-01,100,120,99,100,50
                """);
        vols = "ES=F=" + write("vols.csv", "DATE,CLOSE\n2026-06-01,20\n");
    }

    @Test
    void aBlotterIsPricedOnDownloads() {
        Run closes = pawl("price", log, blotter, "--ticks", ticks, "--vols", vols, "--format", "json");
        assertThat(closes.err()).contains("vols.csv: read CLOSE as vols in percent");
        assertThat(closes.lines())
                .satisfiesExactly(
                        forward -> assertThat(forward).contains("\"status\":\"settled\"", "\"paid\":6.0"),
                        touch -> assertThat(touch).contains("\"status\":\"settled\"", "\"paid\":0.0"));
        assertThat(pawl("price", log, blotter, "--ticks", ticks, "--vols", vols, "--format", "json", "--adjusted")
                        .lines()
                        .get(0))
                .contains("\"paid\":-47.0");
    }

    @Test
    void withOhlcAHighReachesABarrierButNotOneFromBeforeBooking() {
        assertThat(pawl("replay", log, blotter, "--ticks", ticks, "--vols", vols, "--ohlc", "--emit", "lifecycle")
                        .lines())
                .filteredOn(line -> line.contains("\"tradeId\":\"O\"") && line.contains("cash-flow"))
                .singleElement()
                .asString()
                .contains("\"time\":\"2026-06-02T21:00:00Z\"", "\"cash\":5.0");
    }

    @Test
    void aFlagMayBeForOneFile() throws IOException {
        Path american = write("us.csv", "date,symbol,price\n06/02/2026,A,1\n");
        Path british = write("uk.csv", "date,tradeId,kind,underlying\n03/06/2026,T,stock,A\n");
        Run unsure = pawl("price", american, british);
        assertThat(unsure.status()).isEqualTo(2);
        assertThat(unsure.err()).contains("us.csv:2:", "--date-order");
        assertThat(pawl(
                                "price",
                                log,
                                american,
                                british,
                                "--date-order",
                                "dmy",
                                "--date-order",
                                "us.csv=mdy",
                                "--format",
                                "json")
                        .lines())
                .singleElement()
                .asString()
                .contains("\"time\":\"2026-06-03T21:00:00Z\"", "\"spot\":1.0,\"time\":\"2026-06-02T21:00:00Z\"");
    }

    @Test
    void unitsForTheVolFileLeaveTheLogAlone() throws IOException {
        Path decimals =
                write("vol.jsonl", "{\"type\":\"volatility\",\"time\":\"2026-06-01\",\"symbol\":\"B\",\"vol\":0.2}");
        assertThat(pawl("price", decimals, "--vols", vols, "--vol-units", "percent")
                        .status())
                .isZero();
        assertThat(pawl("price", decimals, "--vol-units", "percent").status()).isOne();
    }

    @Test
    void aRangeReplaysAsThatPartOfTheWhole() {
        Path export = folder.resolve("all.avro");
        pawl("export", log, blotter, "--ticks", ticks, "--vols", vols, "--out", export)
                .lines();
        List<String> whole = pawl("replay", log, blotter, "--ticks", ticks, "--vols", vols, "--emit", "books,lifecycle")
                .lines();
        assertThat(pawl("replay", export, "--emit", "books,lifecycle").lines()).isEqualTo(whole);
        List<String> day =
                whole.stream().filter(line -> line.contains("\"sequence\":6,")).toList();
        assertThat(day).isNotEmpty().allMatch(line -> line.contains("2026-06-02"));
        assertThat(pawl("replay", export, "--emit", "books,lifecycle", "--from", "2026-06-02", "--to", "2026-06-02")
                        .lines())
                .isEqualTo(day);
        assertThat(pawl("replay", export, "--emit", "books,lifecycle", "--from", "6", "--to", "6")
                        .lines())
                .isEqualTo(day);

        Path part = folder.resolve("part.avro");
        assertThat(pawl("export", export, "--from", "6", "--out", part).err())
                .contains("5 entries before --from", "exported entries 6 to 7");
        assertThat(pawl("replay", part).err()).contains("starts at entry 6");
    }

    @Test
    void symbolsThatLookAlikeArePointedOut() {
        assertThat(pawl("price", blotter, "--ticks", ticks.replace("ES=F", "es=f"))
                        .err())
                .contains("\"ES=F\" looks like \"es=f\"");
    }

    @Test
    void aWrongCallSaysWhy() {
        Map.of(
                        List.of("price"), "needs a FILE",
                        List.of("price", "--ticks", "prices.csv"), "must be SYMBOL=FILE",
                        List.of("price", "--ticks", "A=missing.csv"), "missing.csv: no such file",
                        List.of("price", log, "--zone", "Mars"), "--zone: must be a time zone",
                        List.of("price", log, "--zone", "other.csv=UTC"), "not among the inputs",
                        List.of("replay", log, "--from", "2026-06-02", "--to", "2026-06-01"),
                                "--to: must not be before --from",
                        List.of("replay", log, "--bootstrap", "127.0.0.1:1"), "one or the other")
                .forEach((args, message) -> {
                    Run run = pawl(args.toArray());
                    assertThat(run.err()).contains(message);
                    assertThat(run.status()).isEqualTo(2);
                });
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }
}
