package dev.pawl.bus;

import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Internal. The record that ends a transaction's writes to a compacted topic, and says how far its writer had read. It
 * is text, such as {@code format=1 frame=7 offset=13 shards=2}. Unlike a consumer group's offsets, it never expires.
 */
public record Checkpoint(Map<String, Long> marks) {
    /** The record key of every checkpoint. No fact or book has this key. */
    public static final String KEY = "~checkpoint";

    /** The name under which a shard's checkpoint holds the journal offset to read next. */
    public static final String JOURNAL_OFFSET = "offset";
    /** The version of the topics' layout and of the stores. It rises when an older release must not touch them. */
    public static final long FORMAT = 1;

    /** The advice that ends every error about a changed shard count. */
    static final String HOW_TO_MIGRATE = "Trades are dealt to shards by that count, so it cannot change in place."
            + " To migrate, start the new count under another topic.prefix, and publish the events to it"
            + " ('pawl export' reads them from the journal).";

    private static final Pattern MARK = Pattern.compile("(\\S+)=(-?\\d{1,18})");

    public Checkpoint {
        marks = Collections.unmodifiableMap(new TreeMap<>(marks));
    }

    /** The checkpoint of a writer that has read nothing. */
    public static Checkpoint start(int shards) {
        return new Checkpoint(Map.of("format", FORMAT, "shards", (long) shards));
    }

    /** Parses a checkpoint, and refuses it unless it has this release's format and this number of shards. */
    public static Checkpoint decode(byte[] value, int shards) {
        Checkpoint checkpoint = parse(value);
        if (checkpoint.get("format") != FORMAT) {
            throw new UnrecoverableException("the topics hold state in format " + checkpoint.get("format")
                    + ", and this release reads format " + FORMAT + "; run the release that wrote them");
        }
        if (checkpoint.get("shards") != shards) {
            throw new UnrecoverableException("the state was written for " + checkpoint.get("shards")
                    + " shards, but the topics now have " + shards + " partitions. " + HOW_TO_MIGRATE);
        }
        return checkpoint;
    }

    static Checkpoint parse(byte[] value) {
        Map<String, Long> marks = new TreeMap<>();
        Matcher mark = MARK.matcher(new String(value, StandardCharsets.UTF_8));
        while (mark.find()) {
            marks.put(mark.group(1), Long.valueOf(mark.group(2)));
        }
        return new Checkpoint(marks);
    }

    /** The named value, or 0 if it was never set. */
    public long get(String name) {
        return marks.getOrDefault(name, 0L);
    }

    public Checkpoint with(String name, long value) {
        Map<String, Long> changed = new TreeMap<>(marks);
        changed.put(name, value);
        return new Checkpoint(changed);
    }

    public byte[] encode() {
        return marks.entrySet().stream()
                .map(mark -> mark.getKey() + "=" + mark.getValue())
                .collect(Collectors.joining(" "))
                .getBytes(StandardCharsets.UTF_8);
    }
}
