/** Hedging strategies for backtests. To add one, implement {@link dev.pawl.analytics.hedge.Hedge}. */
@NullMarked
package dev.pawl.analytics.hedge;

import org.jspecify.annotations.NullMarked;
