package dev.pawl.bus;

import java.time.Duration;

/**
 * Internal. Tells a health check that a service, such as the sequencer or an engine, is running but makes no progress:
 * it fails repeatedly with no commit in between, or one pass of its work loop (a step) does not end. Thread-safe.
 */
public final class ProgressWatchdog {
    public static final String DESCRIPTION = "How long a role has been failing, or stuck in one step";

    /** Work that has run this long without failing counts as recovered, even with nothing to commit. */
    private static final Duration RECOVERY_TIME = Duration.ofSeconds(5);

    static final Duration LONGEST_STEP = Duration.ofSeconds(30);

    private final Duration longestStep;
    private long steppedAt = System.nanoTime();
    private boolean isStepping;
    private int failures;
    private long failingSince;
    private long resumedAt;
    private String lastFailure = "";

    public ProgressWatchdog() {
        this(LONGEST_STEP);
    }

    ProgressWatchdog(Duration longestStep) {
        this.longestStep = longestStep;
    }

    /** Notes that the role has resumed from its last commit. */
    public synchronized void resumed() {
        resumedAt = System.nanoTime();
    }

    public synchronized void beginStep() {
        steppedAt = System.nanoTime();
        isStepping = true;
    }

    /** {@code advanced} says whether the step committed new work. */
    public synchronized void endStep(boolean advanced) {
        isStepping = false;
        failures = advanced ? 0 : failures;
    }

    /** Notes that the role's work has moved to another process. */
    public synchronized void reassigned() {
        endStep(true);
    }

    public synchronized void failed(String reason) {
        failures = hasRecovered() ? 1 : failures + 1;
        failingSince = failures == 1 ? System.nanoTime() : failingSince;
        isStepping = false;
        resumedAt = 0;
        lastFailure = reason;
    }

    /** How long the role has made no progress; zero if it is healthy. */
    public synchronized double stalledSeconds() {
        long now = System.nanoTime();
        if (failures > 1 && !hasRecovered()) {
            return (now - failingSince) * 1e-9;
        }
        return isStepping && now - steppedAt > longestStep.toNanos() ? (now - steppedAt) * 1e-9 : 0;
    }

    /** The role's own report of its health, downgraded to waiting if it claims to be ready but has stalled. */
    public synchronized Health adjustHealth(String role, Health own) {
        double seconds = stalledSeconds();
        return seconds == 0 || own.state() != Health.State.READY
                ? own
                : Health.waiting(role + ": no progress for " + Math.round(seconds) + " s"
                        + (failures > 1 ? ": " + lastFailure : ""));
    }

    private boolean hasRecovered() {
        return resumedAt != 0 && (isStepping ? steppedAt : System.nanoTime()) - resumedAt > RECOVERY_TIME.toNanos();
    }
}
