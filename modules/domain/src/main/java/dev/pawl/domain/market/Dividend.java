package dev.pawl.domain.market;

import java.time.LocalDate;

/** What one share pays as it goes ex at the start of a date: a fraction of the spot, and then an amount of cash. */
public record Dividend(LocalDate exDate, double cash, double fraction) {
    /** This and another on the same date, as one. */
    public Dividend plus(Dividend other) {
        return new Dividend(exDate, cash + other.cash, fraction + other.fraction * (1 - fraction));
    }
}
