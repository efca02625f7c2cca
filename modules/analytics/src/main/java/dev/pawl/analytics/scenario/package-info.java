/** What trades would be worth in other markets: shocks, ladders, historical value at risk, and one trade's profile. */
@NullMarked
package dev.pawl.analytics.scenario;

import org.jspecify.annotations.NullMarked;
