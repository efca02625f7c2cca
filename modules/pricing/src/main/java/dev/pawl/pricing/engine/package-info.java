/** What an engine is made of. Internal. */
@NullMarked
package dev.pawl.pricing.engine;

import org.jspecify.annotations.NullMarked;
