package dev.pawl.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.bus.Service;
import dev.pawl.bus.Topic;
import dev.pawl.calibrator.CalibratorRole;
import dev.pawl.domain.event.Dividends;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import dev.pawl.engine.LocalStack;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Option quotes in, through the calibrator, the sequencer and an engine, to prices. */
class CalibratorTest {
    private static final Path CHAIN = Path.of("../../examples/acme-chain.csv");
    private static final String PUT = "'right':'put','strike':90,'expiry':'2026-12-18'";

    @Test
    @SuppressWarnings("try") // the roles only need to be running
    void quotesBecomeMarketEventsAndASuccessorGoesOnWithoutRepeatingAnything() throws Exception {
        try (Installation site = new Installation();
                LocalStack stack = LocalStack.onBroker(site.config)) {
            try (Service first = CalibratorRole.start(site.bus, new SimpleMeterRegistry())) {
                site.produce(
                        Topic.TRADES,
                        Installation.json(
                                "{'type':'book','time':'2026-06-01','tradeId':'P','product':{'kind':'vanilla','underlying':'ACME',"
                                        + PUT + "}}"));
                site.produce(
                        Topic.QUOTES,
                        Installation.json("{'time':'2026-06-01','symbol':'LONE'," + PUT + ",'bid':1,'ask':2}"),
                        Installation.json("{'time':'2026-06-01','symbol':'ACME'," + PUT + ",'bid':-1}"));
                assertThat(site.call("publish", "--quotes", "ACME=" + CHAIN).err())
                        .contains("220 option quotes");

                List<Valuation> valuations =
                        site.read(Topic.VALUATIONS, all -> all.stream().anyMatch(each -> each.status() == Status.LIVE));
                String[] row = Files.readAllLines(CHAIN).stream()
                        .filter(line -> line.contains("2026-12-18,90,put"))
                        .findFirst()
                        .orElseThrow()
                        .split(",", -1);
                assertThat(valuations.get(valuations.size() - 1).price())
                        .isBetween(Double.valueOf(row[4]), Double.valueOf(row[5]));
                assertThat(site.read(Topic.REJECTS, all -> all.size() == 2))
                        .map(reject -> reject.rejection().message())
                        .satisfiesExactly(
                                bad -> assertThat(bad).contains("offset 1: bid: must not be negative"),
                                unfit -> assertThat(unfit).contains("cannot fit the chain of LONE"));
            }

            // One new quote is fitted together with the old ones, on the rates, dividends and spot that others have
            // sent.
            site.produce(
                    Topic.MARKET,
                    Installation.json("{'type':'rates','time':'2026-06-01','rate':0.04}"),
                    Installation.json(
                            "{'type':'dividends','time':'2026-06-01','symbol':'ACME','cash':[{'date':'2026-11-02','amount':0.5}]}"),
                    Installation.json("{'type':'tick','time':'2026-06-01','symbol':'ACME','price':100}"));
            site.produce(
                    Topic.QUOTES, Installation.json("{'time':'2026-06-01T21:05:00Z','symbol':'ACME'," + PUT + "}"));
            try (Service second = CalibratorRole.start(site.bus, new SimpleMeterRegistry())) {
                List<Event> own = site.journal(10).stream()
                        .map(Entry::event)
                        .filter(event -> event.id() != null)
                        .toList();
                assertThat(own)
                        .map(event -> event.getClass().getSimpleName())
                        .containsExactly("Rates", "Dividends", "Volatility", "Tick", "Dividends", "Volatility");
                assertThat(((Dividends) own.get(4)).cash())
                        .map(Dividends.Cash::amount)
                        .containsExactly(0.5);
                assertThat(((Volatility) own.get(5)).surface()).hasSize(7);
                assertThat(own.get(5).time()).hasToString("2026-06-01T21:05:00Z");
            }
            assertThat(site.read(Topic.MARKET, all -> true)).hasSize(9);
            assertThat(site.read(Topic.REJECTS, all -> true)).hasSize(2);
        }
    }
}
