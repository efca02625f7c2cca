/**
 * Turns the XML trades of ORE and FpML into bookings. Every element of a trade is either mapped or passed over by name,
 * and any other refuses the trade, so that no term is lost unseen. Internal.
 */
@NullMarked
package dev.pawl.codec.trade;

import org.jspecify.annotations.NullMarked;
