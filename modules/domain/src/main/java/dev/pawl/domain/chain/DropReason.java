package dev.pawl.domain.chain;

/** Why a quote of an option chain is not among those that the vol surface is fitted to. Internal. */
public enum DropReason {
    UNREADABLE("in rows that could not be read"),
    OTHER_UNDERLYING("on another underlying"),
    ADJUSTED("on contracts adjusted for a corporate action"),
    VENUE("from one exchange, where there is a composite"),
    REPEATED("repeats of an option"),
    STALE("over an hour older than the newest"),
    EXPIRED("expired"),
    TOO_DISTANT("expiring over 50 years ahead"),
    NO_BID("with no bid"),
    NO_ASK("with no ask"),
    CROSSED("with the bid above the ask"),
    NO_FORWARD("at an expiry with no forward in line with the others"),
    NO_VOL("at a price that no vol gives"),
    IN_THE_MONEY("in the money, and used only for parity"),
    TOO_FEW("at an expiry with fewer than three strikes left");

    private final String description;

    DropReason(String description) {
        this.description = description;
    }

    /** Words to follow a count of quotes. */
    public String description() {
        return description;
    }
}
