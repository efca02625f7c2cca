package dev.pawl.dashboard;

import static dev.pawl.dashboard.Events.KNOCK_OUT;
import static dev.pawl.dashboard.Events.book;
import static dev.pawl.dashboard.Events.market;
import static dev.pawl.dashboard.Events.tick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.pawl.bus.Bus;
import dev.pawl.bus.Config;
import dev.pawl.bus.EmbeddedBroker;
import dev.pawl.bus.Service;
import dev.pawl.bus.Setting;
import dev.pawl.codec.Json;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import dev.pawl.engine.LocalStack;
import dev.pawl.monitor.MonitorRole;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

class BrowserTest {
    private static final String MARKUP = "<b id=markup>K&1</b>";

    private ChromeDriver browser;

    @BeforeEach
    void open() {
        Browser.require();
        browser = Browser.open();
    }

    @AfterEach
    void quit() {
        if (browser != null) {
            browser.quit();
        }
    }

    private void see(String selector, String... texts) {
        await().atMost(Duration.ofSeconds(90))
                .untilAsserted(() -> assertThat((String) browser.executeScript(
                                "return document.querySelector(arguments[0])?.innerText", selector))
                        .contains(texts));
        assertThat(browser.findElements(By.id("markup"))).isEmpty();
    }

    private void follow(String link) {
        browser.findElement(By.linkText(link)).click();
    }

    @Test
    void aBarrierBookedThroughKafkaKnocksOnThePage() throws IOException {
        Config config = Config.DEFAULTS.with(Setting.EMBEDDED_PORT, 0);
        EmbeddedBroker broker = EmbeddedBroker.start(config);
        config = config.with(Setting.BOOTSTRAP, broker.bootstrap());
        try (broker;
                Bus bus = Bus.connect(config);
                Dashboard dashboard = Dashboard.start(bus, DashboardOptions.loopback(0))) {
            browser.get(dashboard.url().toString());
            LocalStack roles = LocalStack.onBroker(config);
            try (roles) {
                see("main", "No trade has been booked yet");
                KafkaTest.publish(bus, market());
                KafkaTest.publish(bus, book("01", MARKUP, MARKUP, 1_000, "ACME", KNOCK_OUT + 90));
                see("main", MARKUP + " (USD)", "1 live trade");
                follow("Scenarios");
                see("#ladder", "knocked");
                see("#var", "needs 100 moves");
                follow("Watch");
                see("main", "down-and-out 90");
                follow(MARKUP);
                see("#state", "live");
                see("main", "Gamma", "Later curves");
                see("#models", "black-scholes in use", "local-vol", "heston", "slv", "The prices span");

                KafkaTest.publish(bus, tick("02T15:00", "ACME", 89.5));

                see("#state", "knocked");
                see("main", "knock out", "89.50", "+2,000.00");
                follow("Events");
                see("main", "Lifecycle", "knock out");
                follow("Trades");
                see(".blotter tbody", MARKUP, "knocked");
                follow("Books");
                see("main", "0 live trades", "2,000.00");
                assertThat(browser.manage().logs().get(LogType.BROWSER).getAll())
                        .extracting(LogEntry::getMessage)
                        .allMatch(message -> message.contains("status of 400"));
            }
            broker.close();
            see("#banner", "lost Kafka");
        }
        see("#banner", "No connection to the dashboard");
    }

    /** The shares are sold at 103.75 and stand at 103.80, which loses 15. */
    @Test
    @SuppressWarnings("try") // the monitor only needs to be running
    void aRiskManagersQuestionsAreAnsweredThroughKafka() throws IOException {
        try (LocalStack stack = LocalStack.start(
                        Config.DEFAULTS.with(Setting.EMBEDDED_PORT, 0).with(Setting.BASE_CURRENCY, "USD"));
                Dashboard dashboard = Dashboard.start(stack.bus(), DashboardOptions.loopback(0))) {
            KafkaTest.publish(
                    stack.bus(),
                    Files.readAllLines(Path.of("../../examples/desk-day.jsonl")).stream()
                            .map(Json::event)
                            .toArray(Event[]::new));
            browser.get(dashboard.url() + "#/pnl");
            see("main", "pawl risk-monitor");
            try (Service monitor = MonitorRole.start(stack.bus(), new SimpleMeterRegistry())) {
                see(
                        "#explain",
                        "All books (all, in USD)",
                        "since the close of 2026-06-01",
                        "New trades\n−15",
                        "Unexplained");
                follow("Risk");
                see("#vega", "Vega of ACME", "2026-12-18", "95–98.5");
                see("#rho", "USD", "EUR");
                see("#alerts", "1 limit crossed");
                follow("Alerts");
                see("#standing", "delta in ACME", "beyond the limit of 600", "near the barrier at 105");
                follow("Marks");
                see("main", "2026-06-01", "restated", "knock-out");
                assertThat(new Client(dashboard.url())
                                .get("api/marks.csv")
                                .body()
                                .lines())
                        .hasSize(1 + 3 + 4);
                follow("Diary");
                see("main", "2026-06-05 21:00", "fixing", "asian");
                follow("Books");
                see(".tiles", "All, in USD");
                follow("Trades");
                see(".blotter tbody", "2027-03-19", "−15");
                see(".blotter tfoot", "Total", "EUR", "USD");
                follow("euro-put");
                see("#inputs", "black-scholes", "2.00%", "30.00%");
                assertThat(browser.manage().logs().get(LogType.BROWSER).getAll())
                        .isEmpty();
            }
        }
    }

    @Test
    void aBookThatIsBehindTakesAwayTheGreenLightAndEachSymbolShowsItsSurface() throws IOException {
        try (DashboardFixture rig = new DashboardFixture()) {
            rig.send(book("01", "S", "desk", 10, "ACME", Events.STOCK));
            browser.get(rig.client.url().toString());
            see("#status", "Live");
            rig.sendWithoutResults(tick("02T15:00", "ACME", 110));
            rig.board.measureLag(0);
            rig.board.measureLag(7_000_000_000L);
            see("#status", "Behind by 7 s");
            see("#banner", "Still repricing: desk");
            see("main", "7 s behind");
            rig.board.risk.accept(new Pnl(
                    null,
                    null,
                    "USD",
                    false,
                    Instant.EPOCH,
                    1,
                    "none",
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    null,
                    0,
                    0));
            rig.board.measureLag(8_000_000_000L);
            rig.board.measureLag(48_000_000_000L);
            see("#alerts", "risk monitor 40 s behind");

            rig.send(Events.event(
                    "volatility",
                    "02T15:00",
                    "'symbol':'BOLT','surface':[{'date':'2026-12-18','strikes':[40,50,60],'vols':[0.3,0.25,0.22]}]"));
            follow("Surfaces");
            see("#surface", "20.00");
            browser.findElement(By.cssSelector("option[value=BOLT]")).click();
            // The spot is 50, so 90% of it is halfway between two strikes.
            see("#surface", "2026-12-18", "30.00", "27.50", "25.00", "23.50");
            assertThat(browser.findElements(By.cssSelector(".chart canvas"))).hasSize(2);
        }
    }

    @Test
    void theBlotterHoldsOnlyTheRowsInSightOf100000() throws IOException {
        try (DashboardFixture rig = new DashboardFixture()) {
            Greeks greeks = Greeks.of("ACME", 1, 0, 0, 0, 0);
            Instant now = Instant.parse("2026-06-01T21:00:00Z");
            for (int i = 1; i <= 100_000; i++) {
                rig.board.accept(new Valuation(
                        "T" + i,
                        "desk",
                        now,
                        1,
                        "stock",
                        Status.LIVE,
                        null,
                        "analytic",
                        "USD",
                        i,
                        100.0,
                        0,
                        0.0,
                        greeks,
                        Map.of("ACME", new Quote(100, now)),
                        Map.of()));
            }
            rig.board.changed();
            browser.get(rig.client.url() + "#/trades");
            see("#tally", "100,000 trades");

            browser.executeScript("document.querySelector('.blotter').scrollTop = 1e9");
            see(".blotter tbody", "T100000");
            assertThat(browser.findElements(By.cssSelector(".blotter tr"))).hasSizeLessThan(150);

            follow("Value");
            see(".blotter tbody tr", "T100000", "10,000,000");
            browser.findElement(By.cssSelector("input")).sendKeys("t9999");
            see("#tally", "11 of 100,000");
        }
    }
}
