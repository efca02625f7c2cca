/**
 * Prices a {@link dev.pawl.pricing.claim.Claim} in a {@link dev.pawl.pricing.model.Market}. Start at {@link
 * dev.pawl.pricing.Valuer}. This package, {@code claim} and {@code model} are the public library; the others are
 * internal.
 */
@NullMarked
package dev.pawl.pricing;

import org.jspecify.annotations.NullMarked;
