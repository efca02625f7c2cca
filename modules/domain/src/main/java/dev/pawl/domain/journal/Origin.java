package dev.pawl.domain.journal;

/** Where an event came from, for messages about it. */
public sealed interface Origin {
    /** A line of a file, or the number of a record in one, counted from 1. */
    record Line(String file, long line) implements Origin {
        @Override
        public String toString() {
            return file + ":" + line;
        }
    }

    /** A record of a Kafka topic. */
    record Offset(String topic, int partition, long offset) implements Origin {
        @Override
        public String toString() {
            return topic + " partition " + partition + " offset " + offset;
        }
    }

    /** An event that Pawl made itself, such as the clock that ends a run. */
    record Generated(String by) implements Origin {
        @Override
        public String toString() {
            return by;
        }
    }
}
