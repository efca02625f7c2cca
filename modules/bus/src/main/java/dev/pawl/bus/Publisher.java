package dev.pawl.bus;

import dev.pawl.domain.chain.OptionQuote;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.TradeEvent;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Sends events to the input topics so that they enter the journal in the order given: trade events to the trades
 * topic, and the rest to the market topic. Not thread-safe.
 */
public final class Publisher implements AutoCloseable {
    private final Bus bus;
    private final TopicCodec<Event> market;
    private final TopicCodec<Event> trades;
    private final KafkaProducer<String, byte[]> producer;
    private final long identity = UUID.randomUUID().getLeastSignificantBits();
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    private @Nullable TopicCodec<Event> lastTopic;
    private long sent;
    private @Nullable TopicCodec<OptionQuote> quotes;

    public Publisher(Bus bus) {
        bus.prepareInputs();
        this.bus = bus;
        market = bus.codec(Topic.MARKET);
        trades = bus.codec(Topic.TRADES);
        producer = bus.clients().producer(null);
    }

    /** Sends in the background. A failure is thrown by a later call. */
    public void publish(Event event) {
        TopicCodec<Event> topic = event instanceof TradeEvent ? trades : market;
        if (!topic.equals(lastTopic)) {
            // The sequencer can order only what has reached the broker, so flush before changing topic.
            flush();
            lastTopic = topic;
        }
        ProducerRecord<String, byte[]> record = topic.record(0, null, event);
        PawlHeaders.order(record.headers(), new PawlHeaders.Order(identity, ++sent));
        send(record);
    }

    /** Sends an option's quote to the quotes topic, after every event so far. */
    public void publish(OptionQuote quote) {
        if (quotes == null) {
            bus.prepareQuotes();
            quotes = bus.codec(Topic.QUOTES);
        }
        if (lastTopic != null) {
            flush();
            lastTopic = null;
        }
        send(quotes.record(0, quote.symbol(), quote));
    }

    @SuppressWarnings("FutureReturnValueIgnored") // the callback hears of failure
    private void send(ProducerRecord<String, byte[]> record) {
        throwIfFailed();
        producer.send(record, (written, problem) -> {
            if (problem != null) {
                failure.compareAndSet(null, problem);
            }
        });
    }

    /** Waits until the broker has everything sent so far. */
    public void flush() {
        producer.flush();
        throwIfFailed();
    }

    /** Flushes, and disconnects. */
    @Override
    public void close() {
        try {
            flush();
        } finally {
            producer.close(Duration.ZERO);
        }
    }

    private void throwIfFailed() {
        Exception problem = failure.get();
        if (problem != null) {
            throw bus.trouble(problem);
        }
    }
}
