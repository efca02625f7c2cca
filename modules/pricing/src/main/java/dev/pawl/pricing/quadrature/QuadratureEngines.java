package dev.pawl.pricing.quadrature;

import dev.pawl.pricing.engine.EngineType;
import java.util.List;

/** Registers the engines of this family. */
public final class QuadratureEngines {
    public static final List<EngineType> TYPES = List.of();

    private QuadratureEngines() {}
}
