package dev.pawl.domain.script;

import dev.pawl.domain.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One word, number or symbol of a script, and where it starts. Lines and columns count from 1. */
record Token(Kind kind, String text, int line, int column) {
    private static final int LONGEST = 64;
    private static final Pattern FORM = Pattern.compile(
            "(?<space>[\\s\\u00a0;]+|#[^\\n]*)|(?<word>[A-Za-z_]\\w*)|(?<number>(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?%?)|[<>=!]=|[-+*/^<>=(){}\\[\\],]");

    enum Kind {
        WORD,
        NUMBER,
        SYMBOL,
        END
    }

    /** The tokens of a script, the last of which is its end. */
    static List<Token> scan(String script) {
        List<Token> tokens = new ArrayList<>();
        Matcher next = FORM.matcher(script);
        int line = 1;
        int lineStart = 0;
        for (int at = 0; at < script.length(); at = next.end()) {
            if (!next.region(at, script.length()).lookingAt()) {
                int letter = script.codePointAt(at);
                throw new Token(Kind.SYMBOL, "", line, at - lineStart + 1)
                        .error("the character "
                                + (letter > ' ' && letter < 127
                                        ? Character.toString(letter)
                                        : String.format(Locale.ROOT, "U+%04X", letter))
                                + " has no meaning here");
            }
            if (next.group("space") == null) {
                Kind kind = next.group("word") != null
                        ? Kind.WORD
                        : next.group("number") != null ? Kind.NUMBER : Kind.SYMBOL;
                Token token = new Token(kind, next.group(), line, at - lineStart + 1);
                token.require(
                        token.text.length() <= LONGEST, "a name or number may have at most " + LONGEST + " characters");
                tokens.add(token);
            }
            for (int i = at; i < next.end(); i++) {
                if (script.charAt(i) == '\n') {
                    line++;
                    lineStart = i + 1;
                }
            }
        }
        tokens.add(new Token(Kind.END, "", line, script.length() - lineStart + 1));
        return tokens;
    }

    boolean is(String other) {
        return text.equals(other);
    }

    /** As an error names it. */
    String shown() {
        return kind == Kind.END ? "the end of the script" : '"' + text + '"';
    }

    InvalidInputException error(String problem) {
        return new InvalidInputException("script", "line " + line + ", column " + column + ": " + problem);
    }

    void require(boolean holds, String problem) {
        if (!holds) {
            throw error(problem);
        }
    }
}
