/** The engine and books roles, and all the roles together in one process. */
@NullMarked
package dev.pawl.engine;

import org.jspecify.annotations.NullMarked;
