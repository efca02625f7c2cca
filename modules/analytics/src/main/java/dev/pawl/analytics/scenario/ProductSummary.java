package dev.pawl.analytics.scenario;

import dev.pawl.domain.product.Accumulator;
import dev.pawl.domain.product.Autocallable;
import dev.pawl.domain.product.DoubleBarrier;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Strategy;
import dev.pawl.domain.time.Moment;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A product's main terms in a line, such as {@code american put 105, 2026-12-18}. */
public final class ProductSummary {
    /** Terms are read by their field names in events, so that a new product needs no code here. */
    private static final List<String> WORDS = List.of("exercise", "style", "average", "payoff", "right", "pays");

    private static final List<String> LEVELS = List.of("lower", "upper", "floor", "cap");
    private static final List<String> DATES = List.of("expiry", "choiceDate");

    private ProductSummary() {}

    public static String of(Product product) {
        if (product instanceof Strategy strategy) {
            return strategy.legs().stream()
                    .map(leg -> (leg.quantity() > 0 ? "+" : "") + plain(leg.quantity()) + " " + named(leg.product()))
                    .collect(Collectors.joining("; "));
        }
        Map<String, String> terms = terms(product);
        terms.remove("exercise", "european");
        if (product instanceof Autocallable note) {
            return (note.underlyings().size() > 1
                            ? terms.get("performance") + " of "
                                    + note.underlyings().size() + ", "
                            : "")
                    + "coupon " + terms.get("coupon")
                    + (note.barrier() == null ? "" : ", barrier " + terms.get("barrier"));
        }
        if (product instanceof Accumulator accumulator) {
            terms.put("direction", accumulator.right() == Right.CALL ? "up-and-out" : "down-and-out");
        }
        List<String> parts = new ArrayList<>();
        parts.add(Stream.concat(WORDS.stream(), Stream.of("strike"))
                .map(terms::get)
                .filter(Objects::nonNull)
                .collect(Collectors.joining(" ")));
        if (product instanceof DoubleBarrier) {
            parts.add("knock-" + terms.get("knock"));
        } else if (terms.containsKey("knock")) {
            parts.add(terms.get("direction") + "-and-" + terms.get("knock") + " "
                    + terms.getOrDefault("barrier", "stepped"));
        } else if (terms.containsKey("barrier")) {
            parts.add(terms.getOrDefault("direction", "down-and-out") + " " + terms.get("barrier"));
        }
        LEVELS.stream().filter(terms::containsKey).forEach(name -> parts.add(name + " " + terms.get(name)));
        DATES.stream().filter(terms::containsKey).forEach(name -> parts.add(terms.get(name)));
        parts.remove("");
        return String.join(", ", parts);
    }

    /** The kind and then the terms. */
    public static String named(Product product) {
        return (product.kind() + " " + of(product)).strip();
    }

    /** To six significant figures. */
    static String plain(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(6))
                .stripTrailingZeros()
                .toPlainString();
    }

    private static Map<String, String> terms(Product product) {
        Map<String, String> terms = new HashMap<>();
        for (RecordComponent field : product.getClass().getRecordComponents()) {
            Object value;
            try {
                value = field.getAccessor().invoke(product);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
            if (value instanceof Double number) {
                terms.put(field.getName(), plain(number));
            } else if (value instanceof Enum<?> word) {
                terms.put(field.getName(), word.name().toLowerCase(Locale.ROOT).replace('_', '-'));
            } else if (value instanceof Moment moment) {
                terms.put(field.getName(), moment.toString());
            }
        }
        return terms;
    }
}
