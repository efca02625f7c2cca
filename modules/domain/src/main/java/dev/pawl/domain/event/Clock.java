package dev.pawl.domain.event;

import dev.pawl.domain.time.Moment;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Says that nothing more is expected at or before {@code time}, so that observations up to it fall due. */
public record Clock(Moment time, @Nullable String id) implements Event {
    public static Clock at(Instant time) {
        return new Clock(new Moment.Exact(time), null);
    }
}
