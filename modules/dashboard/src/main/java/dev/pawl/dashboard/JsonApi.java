package dev.pawl.dashboard;

import dev.pawl.analytics.scenario.HistoricalVar;
import dev.pawl.analytics.scenario.Ladder;
import dev.pawl.analytics.scenario.Shock;
import dev.pawl.codec.CsvResults;
import dev.pawl.codec.Json;
import dev.pawl.domain.Check;
import dev.pawl.domain.Limits;
import dev.pawl.domain.result.Status;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** The routes of the dashboard's read-only JSON API. */
final class JsonApi implements AutoCloseable {
    private static final int MAX_ROWS = 1_000;
    private static final int MAX_SHOCKS = 50;
    private static final String[] BLOTTER = {
        "book", "currency", "symbol", "kind", "status", "q", "sort", "order", "offset", "limit", "hold"
    };

    private final DashboardState dashboard;
    private final BookOverviews overviews;
    private final Blotter blotter;
    private final WatchList watchList;
    private final TradeAnalyses analyses;
    private final EventStream stream;
    private final RiskApi risk;
    private final SingleThreadWorker trades =
            new SingleThreadWorker("trades", Duration.ofSeconds(30), "use pawl price");
    private final SingleThreadWorker profiles =
            new SingleThreadWorker("profiles", Duration.ofMinutes(1), "use pawl profile");
    private final SingleThreadWorker models =
            new SingleThreadWorker("models", Duration.ofMinutes(1), "use pawl compare --models");
    private final SingleThreadWorker scenarios = new SingleThreadWorker(
            "scenarios", Duration.ofMinutes(2), "choose one book or underlying, or use pawl scenario");

    JsonApi(DashboardState dashboard, Duration staleAfter) {
        this.dashboard = dashboard;
        overviews = new BookOverviews(dashboard, staleAfter);
        blotter = new Blotter(dashboard, overviews);
        watchList = new WatchList(dashboard);
        analyses = new TradeAnalyses(dashboard);
        stream = new EventStream(overviews);
        risk = new RiskApi(dashboard);
    }

    void addTo(RoutesConfig routes) {
        Map<String, Function<Context, Object>> paths = new HashMap<>(risk.paths());
        paths.put("/api/books", request -> overviews.current());
        paths.put("/api/books/history", this::history);
        paths.put("/api/trades", this::blotter);
        paths.put("/api/trade", this::trade);
        paths.put("/api/profile", this::profile);
        paths.put("/api/models", this::models);
        paths.put("/api/surface", this::surface);
        paths.put("/api/watch", this::watch);
        paths.put("/api/events", this::events);
        paths.put("/api/scenarios/ladder", this::ladder);
        paths.put("/api/scenarios/shocks", this::shocks);
        paths.put("/api/scenarios/var", this::valueAtRisk);
        paths.forEach((path, answer) -> routes.get(path, request -> send(request, answer.apply(request))));
        routes.get(
                "/api/trades.csv",
                request ->
                        download(request, "trades", blotter.all(blotterQuery(new QueryParameters(request, BLOTTER)))));
        routes.get("/api/marks.csv", request -> download(request, "marks", risk.marksToDownload(request)));
        routes.get("/api/stream", stream::serve);
    }

    static void send(Context request, Object body) {
        request.contentType("application/json").result((Json.write(body) + "\n").getBytes(StandardCharsets.UTF_8));
    }

    @Override
    public void close() {
        stream.close();
        List.of(trades, profiles, models, scenarios).forEach(SingleThreadWorker::close);
    }

    private Object history(Context request) {
        QueryParameters query = new QueryParameters(request, "book", "currency", "range");
        String book = query.required("book");
        String currency = query.required("currency");
        return Map.of(
                "points",
                dashboard
                        .history(book, currency, query.chooses("range", "all", "day"))
                        .orElseThrow(() ->
                                new RequestRefusedException(404, "there is no book " + book + " in " + currency)));
    }

    private Object blotter(Context request) {
        QueryParameters query = new QueryParameters(request, BLOTTER);
        return blotter.page(
                blotterQuery(query),
                query.integer("offset", 0, 999_999_999),
                query.integer("limit", 100, MAX_ROWS),
                query.chooses("hold", "false", "true"));
    }

    private static void download(Context request, String name, Stream<? extends Record> rows) {
        request.contentType("text/csv; charset=utf-8")
                .header("Content-Disposition", "attachment; filename=\"" + name + ".csv\"");
        try (CsvResults csv = new CsvResults(request.outputStream())) {
            rows.forEach(csv::write);
        }
    }

    private Object surface(Context request) {
        return VolSurfaces.of(dashboard.mirror, new QueryParameters(request, "symbol").text("symbol"));
    }

    private Object trade(Context request) {
        String id = new QueryParameters(request, "id").required("id");
        return trades.run(() -> analyses.trade(id));
    }

    private Object profile(Context request) {
        QueryParameters query = new QueryParameters(request, "id", "symbol");
        String id = query.required("id");
        String symbol = query.text("symbol");
        return profiles.run(() -> analyses.profile(id, symbol));
    }

    private Object models(Context request) {
        String id = new QueryParameters(request, "id").required("id");
        return models.run(() -> analyses.models(id));
    }

    private Object watch(Context request) {
        QueryParameters query = new QueryParameters(request, "book", "limit");
        return watchList.lists(query.text("book"), query.integer("limit", 25, MAX_ROWS));
    }

    private Object events(Context request) {
        QueryParameters query = new QueryParameters(request, "show", "limit");
        int limit = query.integer("limit", 100, RecentItems.KEPT);
        return new TreeMap<>(Map.of(
                "lifecycle",
                        (query.chooses("show", "all", "notable") ? dashboard.notable : dashboard.lifecycle)
                                .newestFirst(limit),
                "rejects", dashboard.rejects.newestFirst(limit)));
    }

    private Object ladder(Context request) {
        QueryParameters query = new QueryParameters(request, "book", "symbol", "spots", "vols");
        Ladder ladder = Ladder.parse(query.text("spots"), query.text("vols"));
        TradeAnalyses.Selection selection = scenarioTrades(query);
        return scenarios.run(() -> analyses.ladder(selection, ladder));
    }

    private Object shocks(Context request) {
        QueryParameters query = new QueryParameters(request, "book", "symbol", "shock");
        List<Shock> given = query.all("shock").stream().map(Shock::parse).toList();
        Check.that(given.size() <= MAX_SHOCKS, "shock", "may be given at most " + MAX_SHOCKS + " times");
        TradeAnalyses.Selection selection = scenarioTrades(query);
        return scenarios.run(() -> analyses.shocks(selection, given.isEmpty() ? Shock.STANDARD : given));
    }

    private Object valueAtRisk(Context request) {
        QueryParameters query = new QueryParameters(request, "book", "symbol", "confidence", "window", "horizon");
        HistoricalVar usual = HistoricalVar.DEFAULT;
        String confidence = query.text("confidence");
        HistoricalVar method = new HistoricalVar(
                confidence == null ? usual.confidence() : Shock.size(confidence, "confidence"),
                query.integer("window", usual.window(), Limits.LIST_LENGTH),
                query.integer("horizon", usual.horizon(), 250));
        TradeAnalyses.Selection selection = scenarioTrades(query);
        return scenarios.run(() -> analyses.valueAtRisk(selection, method));
    }

    private static TradeAnalyses.Selection scenarioTrades(QueryParameters query) {
        return new TradeAnalyses.Selection(query.text("book"), query.text("symbol"));
    }

    private static BlotterQuery blotterQuery(QueryParameters query) {
        return new BlotterQuery(
                query.text("book"),
                query.text("currency"),
                query.text("symbol"),
                query.text("kind"),
                query.enumValue("status", Status.class),
                Objects.requireNonNullElse(query.text("q"), ""),
                Objects.requireNonNullElse(query.enumValue("sort", BlotterQuery.Sort.class), BlotterQuery.Sort.ID),
                query.chooses("order", "asc", "desc"));
    }
}
