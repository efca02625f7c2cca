package dev.pawl.cli.support;

import dev.pawl.domain.Check;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;

/** A {@code SYMBOL=FILE} argument. */
public record SymbolFile(String symbol, Path file) {
    /** A symbol may hold an equals sign, as Yahoo's ES=F does, so the file is the longest ending that exists. */
    public static SymbolFile parse(String flag, String given) {
        int equals = given.indexOf('=');
        while (equals != given.lastIndexOf('=') && !Files.exists(Path.of(given.substring(equals + 1)))) {
            equals = given.indexOf('=', equals + 1);
        }
        Check.that(
                equals > 0 && equals < given.length() - 1,
                flag,
                "must be SYMBOL=FILE, such as SPX=spx.csv, but is \"" + given + '"');
        String symbol = Normalizer.normalize(given.substring(0, equals).strip(), Normalizer.Form.NFC);
        Check.name(symbol, flag);
        String file = given.substring(equals + 1);
        // A shell expands a tilde only at the start of a word.
        return new SymbolFile(
                symbol,
                file.startsWith("~/") ? Path.of(System.getProperty("user.home"), file.substring(2)) : Path.of(file));
    }
}
