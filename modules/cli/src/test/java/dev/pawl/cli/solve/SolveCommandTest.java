package dev.pawl.cli.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.cli.Pawl;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SolveCommandTest {
    private static final String MARKET = """
            {"type":"rates","time":"2026-01-05","rate":0.05}
            {"type":"volatility","time":"2026-01-05","symbol":"A","vol":0.2}
            {"type":"volatility","time":"2026-01-05","symbol":"B","vol":0.3}
            {"type":"correlation","time":"2026-01-05","symbols":["A","B"],"value":0.4}
            {"type":"tick","time":"2026-01-05","symbol":"A","price":100}
            {"type":"tick","time":"2026-01-05","symbol":"B","price":95}
            """;
    private static final String CALL =
            "{'kind':'vanilla','underlying':'A','right':'call','strike':%s,'expiry':'2027-01-05'}";
    private static final String SWAP =
            "{'kind':'variance-swap','underlying':'A','strike':%s,'vegaNotional':1,'cap':1.05,"
                    + "'fixingDates':{'from':'2026-01-05','to':'2026-04-06','every':'1d'}}";

    private Path events;

    private record Run(int status, String out, String err) {}

    @BeforeEach
    void chooseFile(@TempDir Path folder) {
        events = folder.resolve("events.jsonl");
    }

    private Run run(String product, String call) throws IOException {
        String booking = "{'type':'book','time':'2026-01-05','tradeId':'T','product':" + product + "}\n";
        Files.writeString(events, MARKET + booking.replace('\'', '"'));
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        String[] args = Stream.concat(Stream.of(call.split(" ")), Stream.of(events.toString()))
                .toArray(String[]::new);
        int status = Pawl.run(args, out, err);
        return new Run(status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
    }

    private double solved(String product, String question) throws IOException {
        Run run = run(product, "solve " + question + " --trade T");
        assertThat(run.status).as(run.err).isZero();
        return Double.parseDouble(run.out);
    }

    private double price(String product) throws IOException {
        Matcher price = Pattern.compile("\"price\":([^,]+)").matcher(run(product, "price --format json").out);
        assertThat(price.find()).isTrue();
        return Double.parseDouble(price.group(1));
    }

    @Test
    void impliesTheTextbookVol() throws IOException {
        assertThat(solved(CALL.formatted(100), "implied-vol --price 10.450583572185565"))
                .isCloseTo(0.2, within(1e-14));
    }

    @Test
    void tradesBookedOnTheAnswersAreFair() throws IOException {
        String collar = "{'kind':'strategy','legs':[{'quantity':1,'product':" + CALL.replace("call", "put")
                + "},{'quantity':-2,'product':" + CALL + "}]}";
        assertThat(price(collar.formatted(90, solved(collar.formatted(90, 110), "collar-strike"))))
                .isCloseTo(0, within(1e-11));
        assertThat(price(collar.formatted(solved(collar.formatted(90, 120), "collar-strike --for put"), 120)))
                .isCloseTo(0, within(1e-11));

        String cliquet = "{'kind':'cliquet','underlying':'A','style':'multiplicative','floor':1,'cap':%s,"
                + "'resetDates':['2026-01-05','2027-01-05','2028-01-05']}";
        assertThat(price(cliquet.formatted(solved(cliquet.formatted(2), "cliquet-cap"))))
                .isCloseTo(0, within(1e-13));
        assertThat(price(SWAP.formatted(solved(SWAP.formatted(0.3), "variance-strike"))))
                .isCloseTo(0, within(1e-10));

        String rainbow =
                "{'kind':'rainbow','underlyings':['A','B'],'payoff':'best-of-or-cash','strike':%s,'expiry':'2027-01-05'}";
        double guarantee = solved(rainbow.formatted(1), "capital-guarantee");
        assertThat(price(rainbow.formatted(guarantee))).isCloseTo(guarantee, within(1e-10));
    }

    @Test
    void printsTheStrip() throws IOException {
        Run run = run(SWAP.formatted(0.2), "solve variance-strip --trade T --format csv --strikes 110,90,100");
        assertThat(run.out.lines().map(line -> line.replaceFirst("(,[^,]*){2}$", "")))
                .containsExactly("right,strike", "put,90.0", "put,100.0", "call,100.0", "call,110.0");
        assertThat(run(SWAP.formatted(0.2), "solve variance-strip --trade T").out)
                .contains("total");
    }

    @Test
    void saysWhyThereIsNoAnswer() throws IOException {
        Run tooLow = run(CALL.formatted(100), "solve implied-vol --trade T --price 4");
        assertThat(tooLow).isEqualTo(new Run(1, "", tooLow.err));
        assertThat(tooLow.err).contains("no solution", "below 4.8770575");
        Run wrongKind = run(CALL.formatted(100), "solve cliquet-cap --trade T");
        assertThat(wrongKind.status).isEqualTo(2);
        assertThat(wrongKind.err).contains("must be a cliquet");
    }
}
