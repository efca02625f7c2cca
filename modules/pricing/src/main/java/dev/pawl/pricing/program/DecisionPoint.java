package dev.pawl.pricing.program;

import java.util.List;

/**
 * A block of paths at a date on which a party may end the trade. The columns hold only during the call that is given them. Internal.
 *
 * @param number from 0, among all the program's decisions in order
 * @param sign 1 if the party wants the trade to be worth more, and -1 if less
 * @param reached 1 on the paths that have this choice
 * @param paid what each has paid so far, and {@code amount} what ending it pays, both discounted to today
 * @param state the program's variables and then the spots
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record DecisionPoint(
        int number, int sign, double[] reached, double[] paid, double[] amount, List<double[]> state) {}
