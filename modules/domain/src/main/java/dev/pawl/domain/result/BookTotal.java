package dev.pawl.domain.result;

import java.time.Instant;

/**
 * The sum over a book's trades in one currency, scaled by their quantities. Pending trades add what they have paid,
 * and no value or Greeks.
 *
 * @param sequence the last journal entry that the total reflects
 * @param live how many trades the value and Greeks cover
 * @param pending how many they leave out
 */
public record BookTotal(
        String book,
        String currency,
        Instant time,
        long sequence,
        double value,
        double paid,
        Greeks greeks,
        int live,
        int pending) {}
