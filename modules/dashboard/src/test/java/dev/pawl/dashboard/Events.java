package dev.pawl.dashboard;

import dev.pawl.codec.Json;
import dev.pawl.domain.event.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Events as JSON with single quotes. Times are in June 2026, as {@code 01} for a close or {@code 02T15:00}. */
final class Events {
    static final String STOCK = "'kind':'stock'";
    static final String CALL = "'kind':'vanilla','right':'call','strike':100,'expiry':'2027-06-01'";
    static final String KNOCK_OUT = "'kind':'barrier','right':'call','strike':100,'expiry':'2027-06-01',"
            + "'direction':'down','knock':'out','rebate':2,'barrier':";

    private Events() {}

    static Event event(String type, String time, String fields) {
        String moment = "2026-06-" + time + (time.contains("T") ? ":00Z" : "");
        return Json.event(
                ("{'type':'" + type + "','time':'" + moment + "'" + (fields.isEmpty() ? "" : ",") + fields + "}")
                        .replace('\'', '"'));
    }

    static Event tick(String time, String symbol, double price) {
        return event("tick", time, "'symbol':'" + symbol + "','price':" + price);
    }

    static Event book(String time, String id, String book, double quantity, String symbol, String product) {
        return event(
                "book",
                time,
                "'tradeId':'" + id + "','book':'" + book + "','quantity':" + quantity + ",'product':{'underlying':'"
                        + symbol + "'," + product + "}");
    }

    /** At Monday's close: ACME at 100 and BOLT at 50 in dollars, EURO at 40 in euros, and all vols 20%. */
    static Event[] market() {
        List<Event> events = new ArrayList<>(List.of(
                event(
                        "underlying",
                        "01T00:00",
                        "'symbol':'EURO','currency':'EUR','zone':'Europe/Berlin','close':'17:30'"),
                event("rates", "01T00:00", "'rate':0.05"),
                event("rates", "01T00:00", "'currency':'EUR','rate':0.02")));
        Stream.of("ACME", "BOLT", "EURO")
                .forEach(symbol -> events.add(event("volatility", "01T00:00", "'symbol':'" + symbol + "','vol':0.2")));
        events.addAll(List.of(tick("01", "EURO", 40), tick("01", "ACME", 100), tick("01", "BOLT", 50)));
        return events.toArray(Event[]::new);
    }
}
