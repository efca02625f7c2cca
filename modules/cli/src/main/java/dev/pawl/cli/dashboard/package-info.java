/** The commands that show risk. Internal. */
@NullMarked
package dev.pawl.cli.dashboard;

import org.jspecify.annotations.NullMarked;
