/** Market data with its dates resolved: curves, surfaces and dividends. */
@NullMarked
package dev.pawl.domain.market;

import org.jspecify.annotations.NullMarked;
