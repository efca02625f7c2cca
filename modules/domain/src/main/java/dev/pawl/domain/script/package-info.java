/** The script language, which compiles to a payoff program. Start at {@link dev.pawl.domain.script.ScriptCompiler}. Internal. */
@NullMarked
package dev.pawl.domain.script;

import org.jspecify.annotations.NullMarked;
