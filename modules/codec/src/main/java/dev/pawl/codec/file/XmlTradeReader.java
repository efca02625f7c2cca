package dev.pawl.codec.file;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.codec.trade.XmlTrades;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.journal.Input;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Recognises an XML file and decodes it for {@link XmlTrades}. */
final class XmlTradeReader {
    private static final int MAX_BYTES = 64 << 20;
    private static final int LOOK_AHEAD = 1 << 12;

    /** Some price files have headers such as {@code <DATE>,<CLOSE>}, but no closing tags or attributes. */
    private static final Pattern START = Pattern.compile("(?s)\\s*<([?!]|[^>]*=|.*?(</|/>))");

    private static final Pattern ENCODING = Pattern.compile("\\s*<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w.-]*)");

    private XmlTradeReader() {}

    static boolean isXml(FileSource source) throws IOException {
        InputStream in = source.bytes();
        in.mark(LOOK_AHEAD);
        String start = new String(in.readNBytes(LOOK_AHEAD), StandardCharsets.UTF_8);
        in.reset();
        return START.matcher(start).lookingAt();
    }

    static RecordCursor<Input> open(FileSource source) throws IOException {
        byte[] bytes = source.bytes().readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw source.refusal("is XML of over " + (MAX_BYTES >> 20) + " MB; split it");
        }
        String document = new String(bytes, StandardCharsets.UTF_8);
        Matcher declared = ENCODING.matcher(document);
        if (!TextValues.isUtf8(bytes, bytes.length) && declared.lookingAt() && Charset.isSupported(declared.group(1))) {
            document = new String(bytes, Charset.forName(declared.group(1)));
        }
        try {
            return RecordCursor.over(new XmlTrades(
                            source.options.trades(),
                            source.options.underlyings(),
                            source.report.rejections(),
                            source.report.notes())
                    .read(source.name, document));
        } catch (InvalidInputException e) {
            throw source.refusal(e.problem());
        }
    }
}
