/** The demo: a simulated market and a book with every kind of product. Internal. */
@NullMarked
package dev.pawl.cli.demo;

import org.jspecify.annotations.NullMarked;
