package dev.pawl.domain.product;

import java.util.List;

/** The terms of one unit of a trade. */
public sealed interface Product permits SingleAssetProduct, Strategy, Basket, Rainbow, Autocallable, Script {
    /** The symbols that the payoff depends on, each once. The first one's calendar gives dates their meaning. */
    List<String> underlyings();

    /** The terms after a split of one of the underlyings. */
    Product after(ShareSplit split);

    /** How many units one unit becomes in that split, so that the trade's value stays as it was. */
    default double unitsAfter(ShareSplit split) {
        return 1;
    }

    /** Whether it has no level for a special dividend to be subtracted from, and so is always adjusted by ratio. */
    default boolean isAdjustedByRatio() {
        return false;
    }

    /** The name that events use, such as {@code forward-start}. */
    default String kind() {
        return ProductKinds.NAMES.get(getClass());
    }
}
