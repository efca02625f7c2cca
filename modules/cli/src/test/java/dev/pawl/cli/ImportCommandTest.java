package dev.pawl.cli;

import static dev.pawl.cli.Call.ROOT;
import static dev.pawl.cli.Call.pawl;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ImportCommandTest {
    private static final Path MARKET = ROOT.resolve("examples/market.jsonl");
    private static final Path PORTFOLIO = ROOT.resolve("examples/ore-portfolio.xml");

    @TempDir
    private Path folder;

    @Test
    void aPortfolioPricesTheSameAsItsImportedEvents() throws IOException {
        Call imported = pawl("import", MARKET, PORTFOLIO, "--at", "2026-06-01", "--alias", "RIC:ACME.N=ACME");
        Path events = Files.writeString(folder.resolve("trades.jsonl"), imported.out());
        Call direct = pawl("price", MARKET, PORTFOLIO, "--alias", "RIC:ACME.N=ACME", "--format", "json");
        assertThat(imported.status()).isZero();
        assertThat(pawl("price", MARKET, events, "--format", "json").out()).isEqualTo(direct.out());
        JsonNode valuation = direct.json().get(0);
        assertThat(valuation.get("value").asDouble()).isNegative();
        // The short received 3,500.
        assertThat(valuation.get("pnl").asDouble())
                .isCloseTo(3_500 + valuation.get("value").asDouble(), within(1e-9));
    }

    @Test
    void positionsWithNoDateAreBookedAtTheMomentGivenAndARefusalStopsNoOtherFile() throws IOException {
        Path positions =
                Files.writeString(folder.resolve("positions.csv"), "Symbol,Quantity\nACME  260918P00095000,-3\n");
        Path swap = Files.writeString(
                folder.resolve("swap.xml"), "<Trade id='S'><TradeType>Swap</TradeType><SwapData>x</SwapData></Trade>");
        Call call = pawl("import", swap, positions, "--at", "2026-06-02T15:00:00Z");
        assertThat(call.status()).isOne();
        assertThat(call.err()).contains("swap.xml:1: trade \"S\" is refused: TradeType: is \"Swap\"");
        assertThat(call.json()).singleElement().satisfies(book -> {
            assertThat(book.get("time").asText()).isEqualTo("2026-06-02T15:00:00Z");
            assertThat(book.get("quantity").asDouble()).isEqualTo(-300);
        });
    }
}
