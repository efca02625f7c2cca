/** Benchmarks and load runs, started by {@code ./pawl bench}. Each prints a Markdown table. Internal. */
@NullMarked
package dev.pawl.benchmarks;

import org.jspecify.annotations.NullMarked;
