package dev.pawl.codec.bind;

import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.time.Moment;
import java.math.BigDecimal;

/** How a source writes what can be written in several ways. The defaults are the contract's own forms. */
public interface Spelling {
    /** ISO dates and instants, and vols as decimals. */
    Spelling STANDARD = new Spelling() {};

    default Moment moment(String text) {
        return Moments.parse(text);
    }

    /** The number in a {@link Cell}. */
    default BigDecimal number(String text) {
        throw new InvalidInputException("", "must be a number, but is " + Words.quoted(text));
    }

    /** A vol, as a decimal. */
    default double vol(double written) {
        return written;
    }
}
