package dev.pawl.calibrator;

import dev.pawl.bus.Bus;
import dev.pawl.bus.LeaderElection;
import dev.pawl.bus.Service;
import dev.pawl.bus.Topic;
import io.micrometer.core.instrument.MeterRegistry;

/**
 * The calibrator role: it fits each symbol's latest option quotes, and sends the result to the market topic, so that the
 * journal holds what was used. Any number may run, and one is active.
 */
public final class CalibratorRole {
    private CalibratorRole() {}

    public static Service start(Bus bus, MeterRegistry registry) {
        bus.prepareCalibration();
        CalibratorMeters meters = new CalibratorMeters(registry);
        return new LeaderElection(
                bus,
                "calibrator",
                Topic.CALIBRATOR,
                registry,
                transactions -> new ActiveCalibrator(bus, transactions, meters));
    }
}
