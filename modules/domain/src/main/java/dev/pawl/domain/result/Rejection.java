package dev.pawl.domain.result;

import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.journal.Origin;

/**
 * An input that was refused and changed nothing.
 *
 * @param field the path of the field at fault; empty when the whole input is
 */
public record Rejection(Origin origin, String field, String reason) {
    public static Rejection of(Origin origin, InvalidInputException cause) {
        return new Rejection(origin, cause.field(), cause.problem());
    }

    /** One line: where, which field, and why. */
    public String message() {
        return origin + ": " + (field.isEmpty() ? "" : field + ": ") + reason;
    }
}
