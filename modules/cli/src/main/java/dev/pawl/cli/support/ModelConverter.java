package dev.pawl.cli.support;

import dev.pawl.domain.market.ModelName;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a model's name from the command line. */
public final class ModelConverter implements ITypeConverter<ModelName> {
    @Override
    public ModelName convert(String text) {
        return Stream.of(ModelName.values())
                .filter(name -> name.text().equalsIgnoreCase(text.strip()))
                .findFirst()
                .orElseThrow(() -> new TypeConversionException("there is no model \"" + text + "\"; choose from "
                        + Stream.of(ModelName.values()).map(ModelName::text).collect(Collectors.joining(", "))));
    }
}
