package dev.pawl.codec;

import dev.pawl.domain.time.Moment;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a file of another system's trades does not say.
 *
 * @param booked when its trades are booked; absent, at the file's own dates
 * @param party in FpML, the reader's own id or name; absent, the buyer's side is taken
 * @param aliases Pawl's symbol for each of the file's names that differs
 */
public record TradeFileOptions(
        @Nullable Moment booked, @Nullable String party, Map<String, String> aliases) {
    public static final TradeFileOptions NONE = new TradeFileOptions(null, null, Map.of());

    public TradeFileOptions {
        aliases = Map.copyOf(aliases);
    }
}
