/** The command that solves for a term or a vol. Internal. */
@NullMarked
package dev.pawl.cli.solve;

import org.jspecify.annotations.NullMarked;
