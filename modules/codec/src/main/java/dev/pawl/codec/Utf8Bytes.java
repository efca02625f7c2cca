package dev.pawl.codec;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.input.ReaderInputStream;

/** Undoes what a file marks about itself, gzip and its Unicode encoding, so that readers see plain UTF-8. */
final class Utf8Bytes {
    private Utf8Bytes() {}

    static InputStream of(InputStream raw) throws IOException {
        InputStream in = new BufferedInputStream(raw);
        in.mark(3);
        int first = in.read();
        int second = in.read();
        int third = in.read();
        in.reset();
        if (first == 0x1f && second == 0x8b) {
            return of(new GZIPInputStream(in, 1 << 16));
        }
        if (first == 0xef && second == 0xbb && third == 0xbf) {
            in.skipNBytes(3);
            return in;
        }
        if ((first == 0xff && second == 0xfe) || (first == 0xfe && second == 0xff)) {
            return transcoded(in, StandardCharsets.UTF_16);
        }
        // With no mark, UTF-16 still shows by the zero beside its first letter.
        if (first > 0 && second == 0) {
            return transcoded(in, StandardCharsets.UTF_16LE);
        }
        return first == 0 && second > 0 ? transcoded(in, StandardCharsets.UTF_16BE) : in;
    }

    private static InputStream transcoded(InputStream in, Charset charset) throws IOException {
        return ReaderInputStream.builder()
                .setReader(new InputStreamReader(in, charset))
                .setCharset(StandardCharsets.UTF_8)
                .get();
    }
}
