package dev.pawl.calibrator;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.chain.DropReason;
import dev.pawl.pricing.calibration.ChainFit;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;

/** The calibrator's metrics, which outlive its terms as leader. */
final class CalibratorMeters {
    final Counter quotes;
    final Counter fits;
    final Counter rejects;

    private final Map<DropReason, Counter> dropped = new EnumMap<>(DropReason.class);

    CalibratorMeters(MeterRegistry registry) {
        quotes = Counter.builder("pawl.option.quotes")
                .description("Option quotes read")
                .register(registry);
        fits = Counter.builder("pawl.calibrations")
                .description("Chains fitted and published")
                .register(registry);
        rejects = Counter.builder("pawl.rejects")
                .description("Records written to the rejects topic")
                .tag("by", "calibrator")
                .register(registry);
        for (DropReason reason : DropReason.values()) {
            dropped.put(
                    reason,
                    Counter.builder("pawl.option.quotes.dropped")
                            .description("Option quotes left out of a fit, counted at each fit")
                            .tag("reason", TextValues.of(reason))
                            .register(registry));
        }
    }

    void fitted(ChainFit fit) {
        fits.increment();
        fit.dropped()
                .forEach((reason, count) ->
                        Objects.requireNonNull(dropped.get(reason)).increment(count));
    }
}
