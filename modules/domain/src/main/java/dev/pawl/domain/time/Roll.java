package dev.pawl.domain.time;

import java.time.LocalDate;

/** Where a generated date goes when it is not a business day. */
public enum Roll {
    FOLLOWING,
    /** The following business day, unless that is in the next month; then the preceding one. */
    MODIFIED_FOLLOWING,
    PRECEDING;

    LocalDate apply(LocalDate date, TradingCalendar calendar) {
        LocalDate following = calendar.rollForward(date);
        return this == FOLLOWING || (this == MODIFIED_FOLLOWING && following.getMonth() == date.getMonth())
                ? following
                : calendar.rollBack(date);
    }
}
