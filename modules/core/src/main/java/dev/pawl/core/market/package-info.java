/** What a shard knows of the market, now and in the past. Internal. */
@NullMarked
package dev.pawl.core.market;

import org.jspecify.annotations.NullMarked;
