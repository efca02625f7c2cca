package dev.pawl.calibrator;

import dev.pawl.bus.Bus;
import dev.pawl.bus.BusException;
import dev.pawl.bus.Checkpoint;
import dev.pawl.bus.Durations;
import dev.pawl.bus.RawRecordReader;
import dev.pawl.bus.Setting;
import dev.pawl.bus.Topic;
import dev.pawl.bus.TopicCodec;
import dev.pawl.codec.Reject;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import dev.pawl.domain.chain.OptionQuote;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.time.TradingCalendar;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads the quotes topic into a {@link LiveChain} for each symbol. The chains are not stored: a checkpoint says where the
 * oldest quote in them lies, and the next leader reads again from there.
 */
final class QuoteReader implements AutoCloseable {
    /** The most quotes that are held, over all symbols. */
    private static final int MOST_HELD = 1_000_000;

    private static final String TOPIC_MARK = "quotes.topic";

    private final Bus bus;
    private final String identity;
    private final List<TopicPartition> partitions;
    private final TopicCodec<OptionQuote> codec;
    private final RawRecordReader reader;
    private final Duration interval;
    private final Duration margin;

    /** By partition, the next offset that has never been read, and the first that the last leader had not fitted. */
    private final long[] read;

    private final long[] unfitted;

    /** The chain that was fitted longest ago is first. */
    private final Map<String, LiveChain> chains = new LinkedHashMap<>();

    private int held;

    QuoteReader(Bus bus, Checkpoint last) {
        this.bus = bus;
        identity = bus.identity(Topic.QUOTES);
        partitions = bus.partitions(Topic.QUOTES);
        codec = bus.codec(Topic.QUOTES);
        interval = bus.config().get(Setting.CALIBRATION_INTERVAL);
        margin = bus.config().get(Setting.FUTURE_MARGIN);
        Checkpoint start = last.get(TOPIC_MARK) == identity.hashCode() ? last : new Checkpoint(Map.of());
        read = partitions.stream()
                .mapToLong(each -> start.get(mark("read", each)))
                .toArray();
        unfitted = partitions.stream()
                .mapToLong(each -> start.get(mark("unfitted", each)))
                .toArray();
        reader = RawRecordReader.from(
                bus,
                partitions.stream().collect(Collectors.toMap(each -> each, each -> start.get(mark("base", each)))));
    }

    /** Takes in what has come, and returns how many quotes were new. A bad record goes to {@code rejects} only once. */
    int poll(Duration wait, Consumer<Reject> rejects) {
        int count = 0;
        for (ConsumerRecord<String, byte[]> record : reader.poll(wait)) {
            boolean isFirstRead = record.offset() >= read[record.partition()];
            Origin.Offset origin = new Origin.Offset(record.topic(), record.partition(), record.offset());
            try {
                add(codec.decode(record), origin);
                count += isFirstRead ? 1 : 0;
            } catch (InvalidInputException e) {
                if (isFirstRead) {
                    byte[] value = record.value();
                    rejects.accept(new Reject(
                            Rejection.of(origin, e),
                            value == null
                                    ? null
                                    : ByteBuffer.wrap(value, 0, Math.min(value.length, Limits.EVENT_BYTES))));
                }
            }
            read[record.partition()] = Math.max(read[record.partition()], record.offset() + 1);
        }
        return count;
    }

    /** Whether all that the topic held at the start has been read. Until then the chains are incomplete. */
    boolean caughtUp() {
        return reader.caughtUp();
    }

    Optional<LiveChain> nextDue() {
        return chains.values().stream().filter(LiveChain::isDue).findFirst();
    }

    /** Notes that a fit has been tried, and sends the chain to the back of the queue. */
    void fitted(LiveChain chain) {
        held -= chain.size();
        chain.fitted();
        held += chain.size();
        String symbol = chain.last().quote().symbol();
        chains.remove(symbol);
        chains.put(symbol, chain);
    }

    /** Names a chain as it now stands. A leader that reads the same records gives the same name. */
    String nameOf(LiveChain chain) {
        Origin.Offset last = chain.last().origin();
        return identity + "/" + last.partition() + "/" + last.offset();
    }

    /** Forgets idle symbols. It throws if the topic has been replaced or has grown, so that the role starts again. */
    void tidy() {
        chains.values().removeIf(LiveChain::isIdle);
        held = chains.values().stream().mapToInt(LiveChain::size).sum();
        if (!bus.partitions(Topic.QUOTES).equals(partitions)
                || !bus.identity(Topic.QUOTES).equals(identity)) {
            throw new BusException("the topic " + bus.name(Topic.QUOTES) + " has changed");
        }
    }

    Checkpoint withOffsets(Checkpoint checkpoint) {
        Checkpoint marked = checkpoint.with(TOPIC_MARK, identity.hashCode());
        for (TopicPartition each : partitions) {
            int number = each.partition();
            marked = marked.with(mark("read", each), read[number])
                    .with(
                            mark("unfitted", each),
                            chains.values().stream()
                                    .mapToLong(chain -> chain.firstUnfitted(number))
                                    .reduce(read[number], Math::min))
                    .with(
                            mark("base", each),
                            chains.values().stream()
                                    .mapToLong(chain -> chain.firstHeld(number))
                                    .reduce(read[number], Math::min));
        }
        return marked;
    }

    @Override
    public void close() {
        reader.close();
    }

    private void add(OptionQuote quote, Origin.Offset origin) {
        LiveChain.Held next = new LiveChain.Held(quote, quote.time().on(TradingCalendar.DEFAULT), origin);
        // One quote from the far future would make every other look stale.
        if (next.time().isAfter(Instant.now().plus(margin))) {
            throw new InvalidInputException(
                    "time", "is more than " + Durations.format(margin) + " ahead of the wall clock");
        }
        Check.that(
                held < MOST_HELD || chains.containsKey(quote.symbol()),
                "symbol",
                "is new, and the limit of " + MOST_HELD + " quotes is held already");
        LiveChain chain = chains.computeIfAbsent(quote.symbol(), symbol -> new LiveChain(next, interval));
        int before = chain.size();
        chain.add(next, origin.offset() >= unfitted[origin.partition()]);
        held += chain.size() - before;
    }

    private static String mark(String name, TopicPartition partition) {
        return "quotes." + name + "." + partition.partition();
    }
}
