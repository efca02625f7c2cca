package dev.pawl.analytics.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.TradeDiary;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AlertsTest {
    private static List<String> said(MonitoredLog log, Alert.Kind kind) {
        return log.alerts.stream()
                .filter(alert -> alert.kind() == kind)
                .map(alert -> alert.state() + " " + alert.time().toString().substring(8, 16))
                .toList();
    }

    @Test
    void aLossThatHoversAtItsLimitRaisesOneAlert() {
        MonitoredLog log = MonitoredLog.open(null)
                .send("limit", "01T14:00", "'book':'desk','measure':'loss','max':100")
                .book("01T14:00", "S", "'quantity':100", "'kind':'stock'");
        double[] spots = {99.01, 98.99, 99.01, 98.98, 99.05, 98.9, 99.2, 99.01};
        for (int i = 0; i < spots.length; i++) {
            log.tick("02T14:0" + i, "ACME", spots[i]);
        }
        assertThat(said(log, Alert.Kind.LIMIT)).containsExactly("RAISED 02T14:01", "CLEARED 02T14:06");
        assertThat(log.alerts)
                .filteredOn(alert -> alert.kind() == Alert.Kind.LIMIT)
                .first()
                .satisfies(alert -> assertThat(alert.value()).isCloseTo(101, within(1e-9)));
    }

    @Test
    void aLimitOnDeltaIsOnItsSizeAndGoesWhenRemoved() {
        MonitoredLog log = MonitoredLog.open(null)
                .send("limit", "01T14:00", "'book':'desk','measure':'delta','max':50")
                .send("limit", "01T14:00", "'book':'other','measure':'delta','max':1")
                .book("01T14:01", "S", "'quantity':-50", "'kind':'stock'")
                .book("01T14:02", "T", "'quantity':-1", "'kind':'stock'")
                .send("limit", "01T14:03", "'book':'desk','measure':'delta'");
        assertThat(said(log, Alert.Kind.LIMIT)).containsExactly("RAISED 01T14:02", "CLEARED 01T14:03");
        assertThat(log.alerts.get(0))
                .extracting(Alert::symbol, Alert::value, Alert::threshold)
                .containsExactly("ACME", -51.0, 50.0);
    }

    /** One day's deviation is 20% over the root of 252, or 1.26%. */
    @Test
    void aBarrierIsNearWithinOneDaysDeviationAndClearsBeyondTwo() {
        MonitoredLog log = MonitoredLog.open(null)
                .book(
                        "01T14:00",
                        "K",
                        "'quantity':1",
                        "'kind':'touch','direction':'down','barrier':95,'expiry':'2027-06-01','pays':'at-hit'");
        double[] spots = {96.3, 96.1, 97.3, 96.0, 97.5, 95.5, 94};
        for (int i = 0; i < spots.length; i++) {
            log.tick("01T15:0" + i, "ACME", spots[i]);
        }
        assertThat(said(log, Alert.Kind.BARRIER))
                .containsExactly("RAISED 01T15:01", "CLEARED 01T15:04", "RAISED 01T15:05", "CLEARED 01T15:06");
    }

    @Test
    void aSpotGoesStaleWhileOthersTickButNotOvernight() {
        MonitoredLog log = MonitoredLog.open(null)
                .tick("01T14:00", "BOLT", 50)
                .book("01T14:00", "A", "'quantity':1", "'kind':'stock'")
                .book("01T14:00", "B", "'quantity':1", "'kind':'stock','underlying':'BOLT'");
        Stream.of("02T14:00", "02T14:40", "02T15:20", "02T15:30").forEach(time -> log.tick(time, "ACME", 100));
        log.tick("02T15:31", "BOLT", 50);
        assertThat(said(log, Alert.Kind.STALE_SPOT)).containsExactly("RAISED 02T15:30", "CLEARED 02T15:31");
        log.tick("02T19:00", "ACME", 100).tick("02T19:00", "BOLT", 50);
        assertThat(log.alerts).hasSize(2);
        assertThat(log.alerts).extracting(Alert::symbol).containsOnly("BOLT");
    }

    @Test
    void aDecisionIsDueFromTheBusinessDayBeforeAndIsInTheDiary() {
        MonitoredLog log = MonitoredLog.open(null)
                .book(
                        "01T14:00",
                        "I",
                        "'quantity':10",
                        "'kind':'instalment','right':'call','strike':100,'expiry':'2027-06-01','payments':[{'date':'2026-06-08','amount':2}]");
        assertThat(Diaries.of(log.monitor.shard().outlooks().get(0), 0, Instant.MAX, 10)
                        .items())
                .containsExactly(
                        new TradeDiary.Item(MonitoredLog.at("08T21:00"), TradeDiary.Kind.DECISION, -20.0),
                        new TradeDiary.Item(Instant.parse("2027-06-01T21:00:00Z"), TradeDiary.Kind.EXPIRY, null));
        Stream.of("04T15:00", "05T15:00", "08T15:00", "09T15:00").forEach(time -> log.tick(time, "ACME", 100));
        assertThat(said(log, Alert.Kind.DECISION)).containsExactly("RAISED 05T15:00", "CLEARED 09T15:00");
    }
}
