import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * Prints each valuation that Pawl publishes. It needs kafka-clients and avro, and nothing of Pawl but its schema. From
 * the project's root, once it has been built:
 *
 * <pre>java -cp 'modules/cli/target/*:modules/cli/target/lib/*' examples/consumers/Valuations.java [HOST:PORT]</pre>
 */
public final class Valuations {
    private static final String TOPIC = "pawl.valuations";

    public static void main(String[] args) throws IOException {
        Schema schema = new Schema.Parser().parse(new File("schemas/valuation.avsc"));
        // Records are in Avro's single-object encoding, whose header this decoder checks against the schema.
        BinaryMessageDecoder<GenericRecord> decoder = new BinaryMessageDecoder<>(GenericData.get(), schema);
        String bootstrap = args.length > 0 ? args[0] : "127.0.0.1:9092";
        // By default it would also see the work of transactions that failed.
        Map<String, Object> settings = Map.of("bootstrap.servers", bootstrap, "isolation.level", "read_committed");

        try (var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer())) {
            List<TopicPartition> partitions = consumer.partitionsFor(TOPIC, Duration.ofSeconds(10)).stream()
                    .map(each -> new TopicPartition(TOPIC, each.partition()))
                    .toList();
            if (partitions.isEmpty()) {
                throw new IOException("there is no topic " + TOPIC + " at " + bootstrap);
            }
            // The topic is compacted by trade id, so reading it from the start gives every trade's latest.
            consumer.assign(partitions);
            consumer.seekToBeginning(partitions);
            while (true) {
                for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
                    if (record.value() != null) {
                        System.out.println(describe(decoder.decode(record.value())));
                    }
                }
            }
        }
    }

    private static String describe(GenericRecord valuation) {
        Instant time = Instant.EPOCH.plus((Long) valuation.get("time"), ChronoUnit.MICROS);
        // A pending trade has no value, which is not the same as a value of zero.
        Object worth = valuation.get("value") instanceof Double value
                ? String.format(Locale.ROOT, "%.2f %s", value, valuation.get("currency"))
                : valuation.get("reason");
        String status = valuation.get("status").toString().toLowerCase(Locale.ROOT);
        return time.truncatedTo(ChronoUnit.SECONDS) + " " + valuation.get("tradeId") + " " + status + " " + worth;
    }
}
