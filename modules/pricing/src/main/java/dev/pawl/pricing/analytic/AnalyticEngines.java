package dev.pawl.pricing.analytic;

import dev.pawl.pricing.engine.EngineType;
import java.util.List;

/** Registers the engines of this family. */
public final class AnalyticEngines {
    public static final List<EngineType> TYPES = List.of();

    private AnalyticEngines() {}
}
