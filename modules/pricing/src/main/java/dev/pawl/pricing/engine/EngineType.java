package dev.pawl.pricing.engine;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An engine that users can name.
 *
 * @param summary one line, for lists of engines
 * @param refinement the setting that sets its grid size, with coarse to fine values for a convergence table
 * @param factory makes the engine, reading every setting that it knows before it returns
 */
public record EngineType(
        String name, String summary, @Nullable Refinement refinement, Function<Settings, Engine> factory) {
    /** A setting such as {@code steps}, and values of it. */
    public record Refinement(String setting, List<Integer> values) {}
}
