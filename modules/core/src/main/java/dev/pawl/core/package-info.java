/** The shard: trades and market data as a pure function of a journal. Start at {@link dev.pawl.core.Shard}. */
@NullMarked
package dev.pawl.core;

import org.jspecify.annotations.NullMarked;
