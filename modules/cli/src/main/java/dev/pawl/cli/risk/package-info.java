/** The commands that answer a risk manager's questions from files. Internal. */
@NullMarked
package dev.pawl.cli.risk;

import org.jspecify.annotations.NullMarked;
