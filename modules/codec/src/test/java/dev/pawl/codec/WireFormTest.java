package dev.pawl.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.result.Rejection;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Records as JSON, and under schemas that a registry gives. Avro's own library writes the foreign ones. */
class WireFormTest {
    private static final String MILLIS = "{'name':'time','type':{'type':'long','logicalType':'timestamp-millis'}}";

    static List<Samples.Topic<?>> publicTopics() {
        return Samples.topics().stream()
                .filter(topic -> !topic.format().name().startsWith("internal/"))
                .toList();
    }

    @ParameterizedTest
    @MethodSource("publicTopics")
    <T> void everyRecordComesBackFromEachForm(Samples.Topic<T> topic) {
        AvroFormat<T> format = topic.format();
        WriterSchema registered = WriterSchema.avro(List.of(format.schema().toString()));
        for (T record : topic.records()) {
            assertThat(Wire.read(format, Wire.json(record))).isEqualTo(record);
            assertThat(registered.read(format, format.encode(new byte[5], record), 5))
                    .isEqualTo(record);
        }
    }

    @Test
    void aRejectOfControlCharactersFitsARecordAsJson() {
        Rejection why = new Rejection(new Origin.Offset("pawl.market", 0, 7), "", "is too long");
        assertThat(Wire.json(new Reject(why, ByteBuffer.allocate(4_000_000))).length)
                .isLessThan(7 << 20);
    }

    @Test
    void fieldsMatchByNameAndUnitsAreConverted() throws IOException {
        assertThat(read(
                        record(
                                "Tick",
                                "{'name':'price','type':'int'},{'name':'venue','type':'string'}," + MILLIS
                                        + ",{'name':'symbol','type':'string'}"),
                        "{'price':101,'venue':'XNYS','time':1780324200250,'symbol':'ACME'}"))
                .isEqualTo(json("{'type':'tick','time':'2026-06-01T14:30:00.250Z','symbol':'ACME','price':101}"));
    }

    @Test
    void aRecordOfAnotherNameSaysWhatItIsInAField() throws IOException {
        String product = record(
                "Terms",
                "{'name':'kind','type':'string'},{'name':'underlying','type':'string'},{'name':'isin','type':'string'},"
                        + "{'name':'strike','type':{'type':'bytes','logicalType':'decimal','precision':9,'scale':2}},"
                        + "{'name':'expiry','type':{'type':'int','logicalType':'date'}}");
        assertThat(
                        read(
                                record(
                                        "ConnectDefault",
                                        "{'name':'type','type':'string'}," + MILLIS
                                                + ",{'name':'tradeId','type':'long'},{'name':'quantity','type':['null','double']},{'name':'product','type':"
                                                + product + "}"),
                                "{'type':'book','time':0,'tradeId':17,'quantity':null,'product':{'kind':'forward','underlying':'ACME','isin':'X','strike':'00','expiry':365}}"))
                // The two bytes of the strike are 0x3030.
                .isEqualTo(
                        json(
                                "{'type':'book','time':'1970-01-01T00:00:00Z','tradeId':'17','product':{'kind':'forward','underlying':'ACME','strike':123.36,'expiry':'1971-01-01'}}"));
    }

    @Test
    void aTimeWithNoUnitAndAMisspeltFieldAreRefused() {
        assertThatThrownBy(() -> read(record("Clock", "{'name':'time','type':'long'}"), "{'time':1780324200250}"))
                .hasMessageStartingWith("time: must be a date or time");
        assertThatThrownBy(() -> read(
                        record(
                                "Amend",
                                MILLIS
                                        + ",{'name':'tradeId','type':'string'},{'name':'book','type':'string'},{'name':'quantiy','type':'int'}"),
                        "{'time':0,'tradeId':'T','book':'B','quantiy':5}"))
                .hasMessageContaining("did you mean quantity");
    }

    @Test
    void aSchemaWhoseValuesTakeNoBytesIsStillBounded() {
        String nested = record("R0", "");
        for (int i = 1; i < 24; i++) {
            nested = record("R" + i, "{'name':'a','type':" + nested + "},{'name':'b','type':'R" + (i - 1) + "'}");
        }
        WriterSchema schema = WriterSchema.avro(List.of(nested.replace('\'', '"')));
        assertThatThrownBy(() -> schema.read(Wire.EVENT, new byte[0], 0))
                .hasMessageContaining("more than 500000 values");
    }

    @Test
    void damagedBytesAreReadOrRefusedAndNothingElse() {
        WriterSchema schema = WriterSchema.avro(List.of(Wire.EVENT.schema().toString()));
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 3_000; i++) {
            byte[] bytes = Wire.EVENT.encode(new byte[0], Samples.EVENTS.get(i % Samples.EVENTS.size()));
            bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
            try {
                assertThat(schema.read(Wire.EVENT, bytes, 0)).isNotNull();
            } catch (InvalidInputException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, 2_999);
    }

    private static String record(String name, String fields) {
        return "{'type':'record','name':'" + name + "','namespace':'com.example','fields':[" + fields + "]}";
    }

    private static Event json(String text) {
        return Json.event(text.replace('\'', '"'));
    }

    private static Event read(String schemaText, String avroJson) throws IOException {
        Schema schema = new Schema.Parser().parse(schemaText.replace('\'', '"'));
        Object datum = new GenericDatumReader<>(schema)
                .read(null, DecoderFactory.get().jsonDecoder(schema, avroJson.replace('\'', '"')));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new GenericDatumWriter<>(schema).write(datum, EncoderFactory.get().directBinaryEncoder(bytes, null));
        return WriterSchema.avro(List.of(schema.toString())).read(Wire.EVENT, bytes.toByteArray(), 0);
    }
}
