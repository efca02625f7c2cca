/** The commands that save a journal. Internal. */
@NullMarked
package dev.pawl.cli.export;

import org.jspecify.annotations.NullMarked;
