package dev.pawl.cli.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pawl.bus.Bus;
import dev.pawl.bus.BusException;
import dev.pawl.bus.Config;
import dev.pawl.bus.RawRecordReader;
import dev.pawl.bus.Setting;
import dev.pawl.bus.Topic;
import dev.pawl.bus.WireForm;
import dev.pawl.codec.Wire;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.result.Valuation;
import dev.pawl.engine.LocalStack;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Topics in a schema registry's framing, against a stand-in for the registry. */
class RegistryTest {
    private static final String CLOCK =
            "{\"type\":\"record\",\"name\":\"Clock\",\"fields\":[{\"name\":\"time\",\"type\":{\"type\":\"int\",\"logicalType\":\"date\"}}]}";

    private static StandInRegistry registry;

    @AutoClose
    private final Installation site = new Installation();

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        registry = new StandInRegistry(folder);
    }

    @AfterAll
    static void stop() {
        registry.close();
    }

    @Test
    void anOutageDelaysEventsAnUnknownIdIsARejectAndResultsAreFramed() throws Exception {
        TradingLog trading = new TradingLog(5);
        registry.schemas.put(
                "/schemas/ids/1", Map.of("schema", Wire.EVENT.schema().toString()));
        // The oracle's own connection knows of no registry.
        try (ReplayOracle oracle = new ReplayOracle(site.bus);
                LocalStack stack =
                        LocalStack.onBroker(registry.admit(site.config).with(Setting.WIRE, WireForm.REGISTRY))) {
            oracle.publish(stack.bus(), trading.next(50));
            oracle.awaitAgreement();

            // A proxy's "not found" must not be taken for an unknown id.
            registry.outage = 404;
            List<Event> events = trading.next(1);
            site.produce(
                    Topic.MARKET,
                    events.stream()
                            .map(event -> Wire.EVENT.encode(frame(1), event))
                            .toArray(byte[][]::new));
            Node.until(
                    "the outage to show",
                    () -> stack.health().detail().contains("schema registry at " + registry.url()));
            registry.outage = 0;
            events.forEach(oracle::expect);
            oracle.awaitAgreement();

            byte[] unknown = Wire.EVENT.encode(frame(2), trading.clock());
            site.produce(Topic.MARKET, unknown);
            assertThat(site.read(Topic.REJECTS, all -> all.size() > oracle.rejects()))
                    .last()
                    .satisfies(reject -> {
                        assertThat(reject.rejection().reason()).contains("id 2", "does not know");
                        assertThat(reject.original()).isEqualTo(ByteBuffer.wrap(unknown));
                    });
        } finally {
            registry.outage = 0;
        }
        List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
        try (RawRecordReader tap = RawRecordReader.fromBeginning(site.bus, site.bus.partitions(Topic.VALUATIONS))) {
            tap.catchUp(records::add);
        }
        assertThat(records).isNotEmpty().allSatisfy(this::avroAndTheRegistryAloneReadIt);
    }

    @Test
    void aSchemaMayBeNamedInAHeaderReferToOthersOrBeForJson() {
        UUID guid = new UUID(1, 2);
        registry.schemas.put("/schemas/guids/" + guid, Map.of("schema", CLOCK));
        registry.schemas.put("/subjects/a clock/versions/3", Map.of("schema", CLOCK));
        registry.schemas.put(
                "/schemas/ids/3",
                Map.of(
                        "schema",
                        "[\"Clock\"]",
                        "references",
                        List.of(Map.of("name", "Clock", "subject", "a clock", "version", 3))));
        registry.schemas.put("/schemas/ids/4", Map.of("schema", "{}", "schemaType", "JSON"));
        registry.schemas.put("/schemas/ids/5", Map.of("schema", "", "schemaType", "PROTOBUF"));
        byte[] json = Installation.json("{'type':'clock','time':'1970-01-03'}");
        ConsumerRecord<String, byte[]> unframed = record(new byte[0], (byte) 4);
        unframed.headers()
                .add(
                        "__value_schema_id",
                        ByteBuffer.allocate(17)
                                .put((byte) 1)
                                .putLong(1)
                                .putLong(2)
                                .array());
        try (Bus bus = Bus.connect(registry.admit(site.config))) {
            assertThat(List.of(unframed, record(frame(3), (byte) 0, (byte) 4), record(frame(4), json)))
                    .map(record -> bus.decode(Topic.MARKET, record))
                    .containsOnly(Wire.event(json));
            assertThatThrownBy(() -> bus.decode(Topic.MARKET, record(frame(5)))).hasMessageContaining("PROTOBUF");
        }
    }

    @Test
    void aWrongPasswordOrCertificateIsTroubleThatShowsNoSecret() {
        assertThat(trouble(registry.admit(site.config).with(Setting.REGISTRY_LOGIN, "pawl:guess-Again9")))
                .contains("HTTP 401")
                .doesNotContain("Again9");
        assertThat(trouble(site.config.with(
                        Setting.REGISTRY_URL, registry.url().replace("//", "//" + StandInRegistry.LOGIN + "@"))))
                .contains("certif")
                .doesNotContain("Spring7");
        assertThat(site.call("engine", "--wire", "registry"))
                .satisfies(
                        call -> assertThat(call.status()).isEqualTo(2),
                        call -> assertThat(call.err()).contains("--schema-registry"));
    }

    private void avroAndTheRegistryAloneReadIt(ConsumerRecord<String, byte[]> record) throws IOException {
        int id = registry.subjects.get(site.bus.name(Topic.VALUATIONS) + "-value");
        assertThat(record.value()).startsWith(frame(id));
        Schema schema = new Schema.Parser()
                .parse((String) registry.schemas.get("/schemas/ids/" + id).get("schema"));
        GenericRecord read = new GenericDatumReader<GenericRecord>(schema)
                .read(null, DecoderFactory.get().binaryDecoder(record.value(), 5, record.value().length - 5, null));
        Valuation valuation = site.bus.decode(Topic.VALUATIONS, record);
        assertThat(read.get("tradeId")).hasToString(record.key());
        assertThat(read.get("value")).isEqualTo(valuation.value());
    }

    private static String trouble(Config config) {
        try (Bus bus = Bus.connect(config.with(Setting.WIRE, WireForm.REGISTRY))) {
            return Assertions.assertThrowsExactly(
                            BusException.class, () -> bus.codec(Topic.BOOKS).registered())
                    .getMessage();
        }
    }

    private static byte[] frame(int id) {
        return ByteBuffer.allocate(5).put((byte) 0).putInt(id).array();
    }

    private static ConsumerRecord<String, byte[]> record(byte[] frame, byte... body) {
        return new ConsumerRecord<>(
                "market",
                0,
                0,
                null,
                ByteBuffer.allocate(frame.length + body.length)
                        .put(frame)
                        .put(body)
                        .array());
    }
}
