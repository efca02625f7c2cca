package dev.pawl.codec.trade;

import dev.pawl.domain.Check;
import dev.pawl.domain.Decimals;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * So many units of a product.
 *
 * @param quantity negative is short
 * @param product its fields, as in JSON
 */
record ImportedPosition(double quantity, Map<String, Object> product) {
    ImportedPosition {
        Check.finite(quantity, "quantity");
        Check.that(quantity != 0, "quantity", "must not be zero");
    }

    /** An empty product of a kind, to be filled with {@link #with}. */
    static ImportedPosition of(double quantity, String kind) {
        return new ImportedPosition(quantity, Map.of("kind", kind));
    }

    /** One unit of a strategy. */
    static ImportedPosition strategy(List<ImportedPosition> legs) {
        return of(1, "strategy")
                .with(
                        "legs",
                        legs.stream()
                                .map(leg -> Map.of("quantity", leg.quantity, "product", leg.product))
                                .toList());
    }

    ImportedPosition with(String field, Object value) {
        Map<String, Object> fields = new LinkedHashMap<>(product);
        fields.put(field, value);
        return new ImportedPosition(quantity, fields);
    }

    ImportedPosition times(double factor) {
        return new ImportedPosition(Decimals.times(quantity, factor), product);
    }
}
