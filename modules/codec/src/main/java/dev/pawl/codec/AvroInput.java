package dev.pawl.codec;

import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.Limits;
import java.io.IOException;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;

/** Avro's decoder over one record, refusing any length that the bytes left could not fill before it is allocated. */
final class AvroInput {
    private static final int DEPTH = 12 + 2 * Limits.NESTING;

    final BinaryDecoder decoder;
    private int depth;

    AvroInput(byte[] bytes, int offset) {
        decoder = DecoderFactory.get().binaryDecoder(bytes, offset, bytes.length - offset, null);
    }

    byte[] bytes() throws IOException {
        byte[] bytes = new byte[fitting(decoder.readLong())];
        decoder.readFixed(bytes);
        return bytes;
    }

    /** The number of items in the next block of an array or map; 0 at its end. */
    int block() throws IOException {
        long count = decoder.readLong();
        if (count < 0) {
            decoder.readLong();
        }
        return fitting(count < 0 ? -count : count);
    }

    int index(int choices) throws IOException {
        int index = decoder.readInt();
        Check.that(index >= 0 && index < choices, "", "is not one of the choices that its schema has");
        return index;
    }

    void enter() {
        Check.that(++depth < DEPTH, "", "is nested too deeply");
    }

    void leave() {
        depth--;
    }

    private int fitting(long claimed) throws IOException {
        if (claimed < 0 || claimed > decoder.inputStream().available()) {
            throw new InvalidInputException(
                    "", "claims a length of " + claimed + ", which the record is too short for");
        }
        return (int) claimed;
    }
}
