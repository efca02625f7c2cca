/** The {@code pawl} command. Its commands and flags are public; its classes are internal. */
@NullMarked
package dev.pawl.cli;

import org.jspecify.annotations.NullMarked;
