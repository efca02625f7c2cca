package dev.pawl.dashboard;

import static dev.pawl.dashboard.Events.CALL;
import static dev.pawl.dashboard.Events.KNOCK_OUT;
import static dev.pawl.dashboard.Events.STOCK;
import static dev.pawl.dashboard.Events.book;
import static dev.pawl.dashboard.Events.event;
import static dev.pawl.dashboard.Events.tick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TradesTest {
    private static final String PUT = "'kind':'vanilla','right':'put','expiry':'2027-06-01',";

    @AutoClose
    private final DashboardFixture rig = new DashboardFixture();

    TradesTest() throws IOException {}

    private List<String> ids(String query) {
        return Client.each(rig.client.json("api/trades?" + query).path("rows"), "/tradeId");
    }

    @Test
    void theBlotterSortsFiltersSearchesAndPages() {
        rig.send(
                book("01", "T10", "desk", 3, "ACME", STOCK),
                book("01", "T9", "desk", -1, "BOLT", STOCK),
                book("01", "T2", "exotics", 1, "ACME", KNOCK_OUT + 90),
                book("01", "T1", "desk", 1, "UNQUOTED", CALL));

        assertThat(ids("")).containsExactly("T1", "T2", "T9", "T10");
        assertThat(ids("sort=value")).containsExactly("T9", "T2", "T10", "T1");
        assertThat(ids("sort=value&order=desc")).containsExactly("T10", "T2", "T9", "T1");
        assertThat(ids("offset=1&limit=2")).containsExactly("T2", "T9");
        assertThat(ids("offset=99")).isEmpty();
        assertThat(ids("book=desk&kind=stock&symbol=ACME")).containsExactly("T10");
        assertThat(ids("status=pending&symbol=UNQUOTED")).containsExactly("T1");
        assertThat(ids("q=Down-and-out+acme")).containsExactly("T2");
        assertThat(rig.client.get("api/trades.csv?kind=stock").body().lines().map(line -> line.split(",", 2)[0]))
                .containsExactly("tradeId", "T9", "T10");
    }

    @Test
    void aHeldOrderKeepsItsPlacesButNotItsFigures() {
        rig.send(book("01", "A", "desk", 1, "ACME", STOCK), book("01", "B", "desk", 1, "BOLT", STOCK));
        assertThat(ids("sort=value")).containsExactly("B", "A");

        rig.send(tick("02", "ACME", 10));

        assertThat(Client.each(
                        rig.client.json("api/trades?sort=value&hold=true").get("rows"), "/value"))
                .containsExactly("50.0", "10.0");
        await().untilAsserted(() -> assertThat(ids("sort=value")).containsExactly("A", "B"));
    }

    @Test
    void greeksAreInDeskUnits() {
        rig.send(book("01", "T", "desk", 10, "ACME", CALL));

        // The textbook at-the-money call: delta 0.636831, gamma 0.018762, vega 37.5240, theta -6.41403, rho 53.2325.
        JsonNode desk = rig.client.json("api/trades").at("/rows/0/desk");
        assertThat(desk.get("cashDelta").asDouble()).isCloseTo(636.831, within(1e-3));
        assertThat(desk.get("cashGamma").asDouble()).isCloseTo(18.762, within(1e-3));
        assertThat(desk.get("vegaPerPoint").asDouble()).isCloseTo(3.75240, within(1e-5));
        assertThat(desk.get("thetaPerDay").asDouble()).isCloseTo(-64.1403 / 365, within(1e-6));
        assertThat(desk.get("rhoPerPercent").asDouble()).isCloseTo(5.32325, within(1e-5));
    }

    /** A sort throws if its order contradicts itself. */
    @Test
    void theOrderOfIdsIsTotal() {
        Random random = new Random(1);
        List<String> ids = Stream.generate(() -> random.ints(random.nextInt(6), 0, 5)
                        .mapToObj(i -> "-019a".substring(i, i + 1))
                        .collect(Collectors.joining()))
                .limit(600)
                .distinct()
                .sorted(Blotter::compareNaturally)
                .toList();

        for (int i = 0; i < ids.size(); i++) {
            String earlier = ids.get(i);
            assertThat(ids.subList(i + 1, ids.size())).allMatch(later -> Blotter.compareNaturally(earlier, later) < 0);
        }
    }

    @Test
    void barriersRankByStandardDeviationsAndLeaveWhenHit() {
        rig.send(
                book("01", "near", "desk", 1, "ACME", KNOCK_OUT + 90),
                book(
                        "01",
                        "brief",
                        "desk",
                        1,
                        "ACME",
                        "'kind':'touch','direction':'up','barrier':105,'expiry':'2026-06-08','pays':'at-hit'"),
                book("01", "far", "desk", 1, "ACME", KNOCK_OUT + 80));

        JsonNode barriers = rig.client.json("api/watch").at("/barriers/items");
        assertThat(Client.each(barriers, "/trade/tradeId")).containsExactly("near", "far", "brief");
        assertThat(barriers.at("/0/deviations").asDouble()).isCloseTo(Math.log(100 / 90.0) / 0.2, within(1e-12));
        assertThat(barriers.at("/2/dailyDeviations").asDouble())
                .isCloseTo(Math.log(1.05) / 0.2 * Math.sqrt(252), within(1e-9));

        rig.send(tick("02T15:00", "ACME", 90));
        await().untilAsserted(() -> assertThat(
                        Client.each(rig.client.json("api/watch").at("/barriers/items"), "/trade/tradeId"))
                .containsExactly("far", "brief"));
    }

    @Test
    void theWatchListKnowsWhatIsComingAndWhoShouldAct() {
        rig.send(
                book("01", "deep", "desk", 1, "ACME", PUT + "'strike':200,'exercise':'american'"),
                book("01", "held", "desk", 1, "ACME", PUT + "'strike':100,'exercise':'american'"),
                book(
                        "01",
                        "bermudan",
                        "desk",
                        1,
                        "ACME",
                        PUT + "'strike':200,'exercise':'bermudan','exerciseDates':['2026-09-01','2027-06-01']"),
                book(
                        "01",
                        "asian",
                        "desk",
                        1,
                        "ACME",
                        "'kind':'asian','right':'call','average':'geometric','strike':100,'fixingDates':['2026-06-02','2026-06-09','2026-06-16']"),
                book(
                        "01",
                        "start",
                        "desk",
                        1,
                        "ACME",
                        "'kind':'forward-start','right':'call','start':'2026-06-05','expiry':'2027-06-01'"));

        JsonNode lists = rig.client.json("api/watch");
        assertThat(Client.each(lists.at("/act/items"), "/trade/tradeId")).containsExactly("deep", "bermudan");
        assertThat(Client.each(lists.at("/act/items"), "/at")).containsExactly("", "2026-09-01T21:00:00Z");
        assertThat(Client.each(lists.at("/decisions/items"), "/trade/tradeId")).containsExactly("bermudan");
        assertThat(Client.each(lists.at("/fixings/items"), "/occasion")).containsExactly("fixing", "reset");
        assertThat(Client.each(lists.at("/expiries/items"), "/trade/tradeId")).containsExactly("deep", "held");

        rig.send(tick("03", "ACME", 100));
        await().untilAsserted(() -> assertThat(
                        Client.each(rig.client.json("api/watch").at("/fixings/items"), "/occasion"))
                .containsExactly("reset", "fixing"));
    }

    @Test
    void aTradesPageHasItsTermsMemoryAndHistory() {
        rig.send(
                book(
                        "01",
                        "a/b c",
                        "desk",
                        1,
                        "ACME",
                        "'kind':'asian','right':'call','average':'geometric','strike':100,'fixingDates':['2026-06-02','2026-06-03','2026-06-16']"));
        rig.send(
                tick("02", "ACME", 81),
                event("amend", "03T10:00", "'tradeId':'a/b c','quantity':2"),
                tick("03", "ACME", 121),
                event("clock", "03", ""));

        JsonNode page = rig.client.json("api/trade?id=a%2Fb+c");
        assertThat(page.at("/product/kind").asText()).isEqualTo("asian");
        assertThat(page.at("/valuation/state/average").asDouble()).isCloseTo(99, within(1e-9));
        assertThat(Client.each(page.get("history"), "/type")).containsExactly("fixing", "amended", "fixing");
        assertThat(rig.client.json("api/profile?id=a%2Fb+c").get("curves")).hasSize(3);
    }

    @Test
    void aTradeIsShownUnderEveryModel() {
        rig.send(book("01", "C", "desk", 1, "ACME", CALL));

        JsonNode models = rig.client.json("api/models?id=C").get("models");

        assertThat(Client.each(models, "/model")).containsExactly("black-scholes", "local-vol", "heston", "slv");
        // With one vol for every strike, they all come to the same.
        double price = rig.client.json("api/trade?id=C").at("/valuation/price").asDouble();
        models.forEach(model -> assertThat(model.get("price").asDouble()).isCloseTo(price, within(5e-3)));
    }

    @Test
    void aScenarioKnocksNothingOutsideItself() {
        rig.send(book("01", "K", "desk", 10, "ACME", KNOCK_OUT + 90), book("01", "S", "other", 1, "BOLT", STOCK));
        JsonNode before = rig.client.json("api/trade?id=K");

        JsonNode impact = rig.client
                .json("api/scenarios/ladder?book=desk&spots=-0.1&vols=0")
                .at("/grids/0/rows/0/0");

        assertThat(impact.get("pnl").asDouble())
                .isCloseTo(20 - before.at("/valuation/value").asDouble(), within(1e-9));
        assertThat(impact.get("knocked").asInt()).isEqualTo(1);
        assertThat(rig.client.json("api/trade?id=K")).isEqualTo(before);
        assertThat(Client.each(
                        rig.client
                                .json("api/scenarios/shocks?shock=BOLT.spot=0.5")
                                .get("scopes"),
                        "/impacts/0/pnl"))
                .containsExactly("0.0", "25.0", "25.0");
    }

    @ParameterizedTest
    @CsvSource({
        "api/trades?sort=colour, 400, sort: must be one of",
        "api/trades?limit=-1, 400, limit: must be a whole number",
        "api/trades?boook=desk, 400, boook: is not a parameter here",
        "api/trade, 400, id: is required",
        "api/trade?id=nobody, 404, there is no trade nobody",
        "api/profile?id=S&symbol=BOLT, 400, symbol: must be one of ACME",
        "api/books/history?book=x&currency=USD, 404, there is no book x",
        "api/scenarios/ladder?spots=20, 400, write 20%",
        "api/scenarios/ladder?book=x, 400, no live or pending trade",
        "api/scenarios/var, 400, needs 100 moves",
        "Assets.class, 404, no such file"
    })
    void aBadRequestIsToldWhy(String path, int status, String reason) {
        rig.send(book("01", "S", "desk", 1, "ACME", STOCK));

        HttpResponse<String> response = rig.client.get(path);

        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(response.body()).startsWith("{\"error\":").contains(reason);
    }
}
