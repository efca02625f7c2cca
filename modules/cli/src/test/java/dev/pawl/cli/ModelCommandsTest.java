package dev.pawl.cli;

import static dev.pawl.cli.Call.pawl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The choice of a model, by event, by trade and by flag, in each command. */
class ModelCommandsTest {
    private static final Path SKEW = Path.of("src/test/resources/relations/skew-bounds.jsonl");
    private static final String AT = "'time':'2026-06-01T21:00:00Z',";
    private static final String LOCAL_VOL = "{'type':'model'," + AT + "'symbol':'ZWLLJ','name':'local-vol'}";

    @TempDir
    private Path folder;

    @Test
    void localVolKeepsTheBoundsThatBlackScholesBreaksAndSaysThatItDoes() throws IOException {
        Map<String, JsonNode> flat = trades(pawl("price", SKEW, "--format", "json"));
        assertThat(price(flat, "touch")).isLessThan(price(flat, "binary"));
        assertThat(flat.get("touch").at("/state/skewIgnored").asBoolean()).isTrue();
        assertThat(flat.get("wing").at("/state/skewIgnored").isMissingNode()).isTrue();

        Map<String, JsonNode> skewed = trades(pawl("price", SKEW, "--model", "local-vol", "--format", "json"));
        assertThat(price(skewed, "touch")).isGreaterThan(price(skewed, "binary"));
        assertThat(price(skewed, "chooser")).isGreaterThan(price(skewed, "wing"));
        assertThat(List.of(price(skewed, "wing"), price(skewed, "started")))
                .allSatisfy(price -> assertThat(price).isCloseTo(2.0401, within(1e-4)));
        assertThat(price(skewed, "starting")).isCloseTo(2.0401, within(0.02));
        assertThat(skewed.get("touch").get("model").asText()).isEqualTo("local-vol");
        assertThat(skewed.get("touch").at("/state/skewIgnored").isMissingNode()).isTrue();
    }

    @Test
    void aTradesOwnModelComesBeforeItsUnderlyingsAndTheFlagBeforeBoth() throws IOException {
        Path more = events(LOCAL_VOL, "{'type':'amend'," + AT + "'tradeId':'touch','model':'black-scholes'}");
        Map<String, JsonNode> own = trades(pawl("price", SKEW, more, "--format", "json"));
        assertThat(own.get("binary").get("model").asText()).isEqualTo("local-vol");
        assertThat(price(own, "touch")).isEqualTo(price(trades(pawl("price", SKEW, "--format", "json")), "touch"));
        assertThat(trades(pawl("price", SKEW, more, "--model", "local-vol", "--format", "json"))
                        .get("touch")
                        .get("model")
                        .asText())
                .isEqualTo("local-vol");
        assertThat(pawl("price", SKEW, "--model", "sabr").err())
                .contains("there is no model \"sabr\"; choose from black-scholes, local-vol");
        assertThat(pawl("price", SKEW, events(LOCAL_VOL.replace("}", ",'rho':-0.5}")))
                        .err())
                .contains("local-vol takes none of");
    }

    @Test
    void everyCommandFollowsTheModel() throws IOException {
        Call fresh = pawl("price", SKEW, "--model", "local-vol", "--format", "json");
        Map<String, JsonNode> trades = trades(fresh);
        double touch = price(trades, "touch");
        assertThat(pawl("compare", SKEW, "--trade", "touch", "--models", "black-scholes,local-vol")
                        .out())
                .contains("black-scholes", String.format(Locale.ROOT, "%.6f", touch));
        assertThat(pawl("profile", SKEW, "--trade", "binary", "--model", "local-vol", "--json")
                        .json()
                        .get(0)
                        .at("/curves/0/points")
                        .findValues("price"))
                .anySatisfy(price -> assertThat(price.asDouble()).isCloseTo(price(trades, "binary"), within(1e-9)));

        Path moved = events("{'type':'tick'," + AT + "'symbol':'ZWLLJ','price':208.8}");
        double before = value(fresh);
        Path fixed = events("{'type':'cancel'," + AT + "'tradeId':'started'}");
        double started = price(trades, "started");
        double after = value(pawl("price", SKEW, fixed, moved, "--model", "local-vol", "--format", "json"));
        assertThat(pawl("scenario", SKEW, fixed, "--model", "local-vol", "--shock", "spot=-10%", "--format", "json")
                        .json()
                        .get(0)
                        .get("pnl")
                        .asDouble())
                .isCloseTo(after - (before - started), within(1e-6));

        // A quoted European has its quoted vol in any model.
        assertThat(Double.parseDouble(pawl(
                                "solve",
                                "implied-vol",
                                SKEW,
                                "--model",
                                "local-vol",
                                "--trade",
                                "wing",
                                "--price",
                                "2.0401")
                        .out()))
                .isCloseTo(0.357, within(1e-5));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "'name':'heston','v0':0.04 | give all of v0, kappa, theta, xi and rho",
                "'name':'heston','v0':-0.04,'kappa':1,'theta':0.04,'xi':1,'rho':0 | v0: is a variance",
                "'name':'slv','v0':0.04,'kappa':1,'theta':0.04,'xi':1,'rho':-70 | rho: is a correlation",
                "'name':'slv','mixing':2 | mixing: is a share of xi",
                "'name':'heston','mixing':0.5 | applies only to slv"
            })
    void parametersThatMakeNoSenseAreRefusedWithTheReason(String fields, String reason) throws IOException {
        Call call = pawl("price", events("{'type':'model'," + AT + "'symbol':'ZWLLJ'," + fields + "}"));
        assertThat(call.status()).isOne();
        assertThat(call.err()).contains(reason);
    }

    @Test
    void compareShowsAllFourModelsAndHowWellHestonFits() {
        assertThat(pawl(
                                "compare",
                                Call.ROOT.resolve("examples/model-choice.jsonl"),
                                "--chain",
                                "ACME=" + Call.ROOT.resolve("examples/acme-chain.csv"),
                                "--trade",
                                "put",
                                "--models")
                        .out())
                .containsPattern(
                        "(?s)black-scholes +analytic +5.64.*local-vol +analytic +5.64.*heston +analytic +5.*slv +analytic +5.64")
                .contains("vol points");
    }

    /** At 190 the put struck at 139.2 is worth far more than the call struck at 324.8. */
    @Test
    void aDecisionLeftToTheModelIsTakenUnderIt() throws IOException {
        Path later = events(
                LOCAL_VOL,
                "{'type':'tick','time':'2026-12-25','symbol':'ZWLLJ','price':190}",
                "{'type':'tick','time':'2026-12-28','symbol':'ZWLLJ','price':191}");
        Map<String, JsonNode> trades = trades(pawl("price", SKEW, later, "--format", "json"));
        assertThat(price(trades, "chooser")).isEqualTo(price(trades, "wing"));
    }

    @Test
    void pnlCountsThePremiumThroughASplit() throws IOException {
        Path events = events(
                "{'type':'book'," + AT
                        + "'tradeId':'shares','quantity':10,'premium':200,'product':{'kind':'stock','underlying':'ZWLLJ'}}",
                "{'type':'split','time':'2026-06-02','symbol':'ZWLLJ','ratio':2}",
                "{'type':'amend','time':'2026-06-02','tradeId':'shares','quantity':30}");
        assertThat(trades(pawl("price", SKEW, events, "--format", "json"))
                        .get("shares")
                        .get("pnl")
                        .asDouble())
                .isCloseTo(30 * (116 - 100), within(1e-9));
    }

    private Path events(String... lines) throws IOException {
        return Files.write(
                Files.createTempFile(folder, "events", ".jsonl"),
                Stream.of(lines).map(line -> line.replace('\'', '"')).toList());
    }

    private static Map<String, JsonNode> trades(Call call) throws IOException {
        assertThat(call.status()).as(call.err()).isZero();
        return call.json().stream()
                .collect(Collectors.toMap(trade -> trade.get("tradeId").asText(), trade -> trade));
    }

    private static double price(Map<String, JsonNode> trades, String id) {
        return trades.get(id).get("price").asDouble();
    }

    private static double value(Call call) throws IOException {
        return call.json().stream()
                .mapToDouble(trade -> trade.get("value").asDouble())
                .sum();
    }
}
