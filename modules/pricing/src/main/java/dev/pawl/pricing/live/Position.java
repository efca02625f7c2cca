package dev.pawl.pricing.live;

import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.Claim;
import java.time.Instant;

/**
 * A holding on a {@link Sheet}.
 *
 * @param order unique on its sheet; sums run in this order, so that they do not depend on the sheet's history
 * @param notBefore it is valued at this time when the market's is earlier
 */
public record Position(long order, Claim claim, Valuer valuer, double quantity, Instant notBefore) {}
