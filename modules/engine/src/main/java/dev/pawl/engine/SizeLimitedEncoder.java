package dev.pawl.engine;

import dev.pawl.bus.Bus;
import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.result.Valuation;
import java.util.Map;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Encodes results so that none is too long for its topic, which would fail the same commit for ever. */
final class SizeLimitedEncoder {
    private static final Logger LOG = LoggerFactory.getLogger(SizeLimitedEncoder.class);

    /** The limit leaves room for the key, the headers and the batch. */
    private static final int MAX_BYTES = Bus.RECORD_BYTES - (64 << 10);

    private SizeLimitedEncoder() {}

    /** A valuation that is too long is published as pending, with the reason. */
    static byte[] encode(Valuation whole, Function<Valuation, byte[]> encoder) {
        byte[] bytes = encoder.apply(whole);
        return bytes.length <= MAX_BYTES
                ? bytes
                : encoder.apply(new Valuation(
                        whole.tradeId(),
                        whole.book(),
                        whole.time(),
                        whole.sequence(),
                        whole.kind(),
                        Status.PENDING,
                        "its valuation has " + bytes.length
                                + " bytes, and is too long to publish; its book's total covers it",
                        null,
                        whole.currency(),
                        whole.quantity(),
                        null,
                        whole.paid(),
                        null,
                        null,
                        Map.of(),
                        Map.of()));
    }

    /** A total that is too long is published without its Greeks by pair, and failing that without those by symbol. */
    static byte[] encode(BookTotal whole, Function<BookTotal, byte[]> encoder) {
        byte[] bytes = encoder.apply(whole);
        if (bytes.length <= MAX_BYTES) {
            return bytes;
        }
        Greeks all = whole.greeks();
        boolean hasPairs = !all.correlation().isEmpty();
        LOG.error(
                "the total of {} has {} bytes, and goes out without its Greeks by {}; split the book",
                whole.book(),
                bytes.length,
                hasPairs ? "pair" : "symbol");
        Greeks fewer = hasPairs
                ? new Greeks(all.delta(), all.gamma(), all.vega(), all.theta(), all.rho(), Map.of())
                : new Greeks(Map.of(), Map.of(), Map.of(), all.theta(), all.rho(), Map.of());
        return encode(
                new BookTotal(
                        whole.book(),
                        whole.currency(),
                        whole.time(),
                        whole.sequence(),
                        whole.value(),
                        whole.paid(),
                        fewer,
                        whole.live(),
                        whole.pending()),
                encoder);
    }
}
