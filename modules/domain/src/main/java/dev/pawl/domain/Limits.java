package dev.pawl.domain;

import java.time.Duration;

/** Bounds on input, well above any real use, so that one absurd event cannot exhaust a shard. */
public final class Limits {
    /** Bytes in one event, as JSON or Avro. */
    public static final int EVENT_BYTES = 1_000_000;
    /** Characters in an id, symbol, book name or engine choice. */
    public static final int NAME_LENGTH = 256;
    /** Entries in a schedule or any other list: over forty years of daily dates. */
    public static final int LIST_LENGTH = 11_000;
    /** Underlyings in one trade. */
    public static final int UNDERLYINGS = 100;
    /** Underlyings in a note or a script. */
    public static final int NOTE_UNDERLYINGS = 20;

    /** Business days from an observation to its payment. */
    public static final int PAYMENT_LAG = 260;

    /** Characters in a script, and how deeply its blocks and expressions may nest. */
    public static final int SCRIPT_LENGTH = 20_000;

    public static final int SCRIPT_DEPTH = 64;

    /** A script's terms, and separately its variables. */
    public static final int SCRIPT_NAMES = 200;

    /** A script's operations on one date, and on all its dates together, with its loops written out. */
    public static final int SCRIPT_DATE_WORK = 5_000;

    public static final int SCRIPT_WORK = 300_000;

    /** Legs in one strategy, nested ones included. */
    public static final int LEGS = 1_000;
    /** Strategies within strategies. */
    public static final int NESTING = 8;
    /** The size of any price, amount or quantity. */
    public static final double MAGNITUDE = 1e15;
    /** A vol above this is unusual: it is taken as it stands, with a note. */
    public static final double VOL = 5;

    /** A vol above this is taken for a percentage that was not divided by 100. */
    public static final double HIGHEST_VOL = 10;

    /** A tick older than this cannot stand for an observation, and is flagged where it is the spot. */
    public static final Duration STALE = Duration.ofDays(4);

    /**
     * Dates among all the legs of one trade, and steps in its life. Beyond either limit, its remaining legs are not
     * evaluated and it is pending.
     */
    public static final int TRADE_DATES = 1_000_000;

    public static final int TRADE_STEPS = 200_000;

    /** Bytes of the ticks that one trade keeps for its observations between closes. */
    public static final int TRADE_TICK_BYTES = 3 << 20;

    /** Exercises of part of one trade. */
    public static final int PARTIAL_EXERCISES = 100;

    /** A rate or yield beyond plus or minus this is taken for a percentage that was not divided by 100. */
    public static final double RATE = 1;

    private Limits() {}
}
