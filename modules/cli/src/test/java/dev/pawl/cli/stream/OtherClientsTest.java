package dev.pawl.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.bus.Setting;
import dev.pawl.bus.Topic;
import dev.pawl.bus.WireForm;
import dev.pawl.codec.Json;
import dev.pawl.engine.LocalStack;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Pawl's topics and files, as programs with none of its code see them. */
class OtherClientsTest {
    private static final String EVENTS = """
            {"type":"rates","time":"2026-06-01","rate":0.1}
            {"type":"volatility","time":"2026-06-01","symbol":"ACME","vol":0.2}
            {"type":"book","time":"2026-06-01","tradeId":"T1","quantity":10,"product":{"kind":"vanilla","underlying":"ACME","right":"call","strike":40,"expiry":"2026-12-01T09:00:00Z"}}
            {"type":"tick","time":"2026-06-01","symbol":"ACME","price":42}
            """;

    /** Hull's worked example of the Black-Scholes formula, which has these terms and half a year to run. */
    private static final double PRICE = 4.76;

    @Test
    void kcatAloneBooksTicksAndReadsAndPythonMakesDataFrames() throws Exception {
        ExternalProgram.require("command -v kcat && " + ExternalProgram.PYTHON + " -c 'import avro, confluent_kafka'");
        try (Installation site = new Installation();
                LocalStack stack = LocalStack.onBroker(site.config.with(Setting.WIRE, WireForm.JSON))) {
            String broker = stack.bootstrap();
            ExternalProgram.run(EVENTS, "kcat", "-P", "-b", broker, "-t", site.bus.name(Topic.MARKET));
            site.read(Topic.VALUATIONS, all -> all.stream().anyMatch(each -> each.price() != null));
            site.read(Topic.BOOKS, all -> all.stream().anyMatch(each -> each.live() == 1));

            List<String> lines = ExternalProgram.run(
                            "", "kcat", "-C", "-e", "-q", "-b", broker, "-t", site.bus.name(Topic.VALUATIONS))
                    .lines()
                    .toList();
            Map<?, ?> last = (Map<?, ?>) Json.tree(lines.get(lines.size() - 1).getBytes(StandardCharsets.UTF_8));
            assertThat((Double) last.get("price")).isCloseTo(PRICE, within(0.005));
            assertThat(site.call("tail", "valuations", "--from-beginning", "--until-idle", "0")
                            .out()
                            .lines())
                    .isEqualTo(lines);

            assertThat(ExternalProgram.run(
                            "",
                            ExternalProgram.PYTHON,
                            "examples/consumers/data_frames.py",
                            broker,
                            site.config.get(Setting.TOPIC_PREFIX)))
                    .containsPattern("T1 +default +live +10.0 +4.759\\d* +47.59")
                    .containsPattern("default +USD .* 47.59")
                    .containsPattern("T1 +booked");
        }
    }

    @Test
    void pandasReadsTheCsvWithNoOptions(@TempDir Path folder) throws Exception {
        ExternalProgram.require(
                ExternalProgram.PYTHON + " -c 'import importlib.util as u; assert u.find_spec(\"pandas\")'");
        String events =
                Files.writeString(folder.resolve("events.jsonl"), EVENTS + """
                {"type":"tick","time":"2026-06-02T15:00:00.250Z","symbol":"ACME","price":43}
                {"type":"tick","time":"2026-06-03","symbol":"BOLT","price":10}
                {"type":"book","time":"2026-06-03","tradeId":"a \\"pair\\", long","product":{"kind":"strategy","legs":[{"product":{"kind":"stock","underlying":"ACME"}},{"quantity":-2,"product":{"kind":"stock","underlying":"BOLT"}}]}}
                {"type":"tick","time":"2026-06-04","symbol":"ACME","price":41}
                """).toString();
        for (String output : List.of("valuations", "lifecycle", "books")) {
            Files.writeString(
                    folder.resolve(output),
                    Installation.run("replay", events, "--emit", output, "--format", "csv", "--by-underlying")
                            .out());
        }
        Files.writeString(
                folder.resolve("empty"),
                Installation.run("replay", events, "--to", "1", "--format", "csv")
                        .out());
        Files.writeString(
                folder.resolve("backtest"),
                Installation.run("backtest", events, "--hedge", "none", "--hedge", "delta", "--format", "csv")
                        .out());
        assertThat(ExternalProgram.run("""
                import sys, pandas
                valuations, lifecycle, books, backtest = (
                    pandas.read_csv(f"{sys.argv[1]}/{name}") for name in ("valuations", "lifecycle", "books", "backtest"))
                numbers = [valuations[["quantity", "price", "value", "delta", "gamma", "vega", "theta", "rho"]], lifecycle[["cash"]],
                           books[["value", "delta", "gamma", "vega", "theta", "rho"]], backtest.drop(columns=["hedge", "currency", "time"])]
                print([name for frame in numbers for name in frame if frame[name].dtype.kind not in "fi"])
                print(sorted(set(valuations.tradeId)), list(backtest.hedge.unique()))
                last = books[books.sequence == books.sequence.max()]
                print(list(last.underlyings), last.delta.iloc[1], last.live.sum())
                print(list(pandas.read_csv(f"{sys.argv[1]}/empty")) == list(valuations))
                """, ExternalProgram.PYTHON, "-", folder.toString()))
                .isEqualTo("[]\n['T1', 'a \"pair\", long'] ['none', 'delta']\n['ACME', 'BOLT'] -2.0 2.0\nTrue\n");
    }
}
