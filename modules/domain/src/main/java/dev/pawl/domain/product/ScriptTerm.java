package dev.pawl.domain.product;

import dev.pawl.domain.Check;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import java.util.List;

/** The value of one of a {@link Script}'s named terms. In JSON it is written bare. */
public sealed interface ScriptTerm {
    /** A number. */
    record NumberTerm(double value) implements ScriptTerm {
        public NumberTerm {
            Check.finite(value, "");
        }
    }

    /** Numbers, such as one for each date or each underlying. */
    record ListTerm(List<Double> value) implements ScriptTerm {
        public ListTerm {
            value = Check.notEmpty(value, "");
            value.forEach(each -> Check.finite(each, ""));
        }
    }

    /** One date. */
    record DateTerm(Moment value) implements ScriptTerm {}

    /** Several dates. */
    record ScheduleTerm(Schedule value) implements ScriptTerm {}
}
