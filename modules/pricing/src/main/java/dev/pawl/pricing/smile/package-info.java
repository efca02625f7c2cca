/**
 * Smooth implied-variance surfaces without arbitrage, and their local variance. Moneyness is the log of the strike over
 * the forward, variances are total (the squared vol times the time), and times are in years. Internal.
 */
@NullMarked
package dev.pawl.pricing.smile;

import org.jspecify.annotations.NullMarked;
