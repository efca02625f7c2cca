/**
 * What a trade is still to pay, with its past folded in: a knocked-in barrier is a {@link
 * dev.pawl.pricing.claim.European}, a half-fixed Asian carries its running sum. Every date in a claim lies strictly
 * after the time at which it is valued, and lists of dates ascend.
 */
@NullMarked
package dev.pawl.pricing.claim;

import org.jspecify.annotations.NullMarked;
