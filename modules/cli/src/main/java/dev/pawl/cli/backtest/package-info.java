/** The commands that simulate markets and backtest hedges. Internal. */
@NullMarked
package dev.pawl.cli.backtest;

import org.jspecify.annotations.NullMarked;
