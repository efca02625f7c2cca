package dev.pawl.domain.product;

import java.util.List;

/** A product on one underlying. Unless it says otherwise, a unit is one share's worth and multiplies in a split. */
public sealed interface SingleAssetProduct extends Product
        permits Stock,
                Forward,
                Vanilla,
                Binary,
                Supershare,
                Power,
                Touch,
                Barrier,
                Capped,
                Asian,
                Lookback,
                Compound,
                Instalment,
                Chooser,
                Shout,
                ForwardStart,
                Cliquet,
                VarianceSwap,
                DoubleBarrier,
                DoubleTouch,
                Accumulator {
    String underlying();

    @Override
    default List<String> underlyings() {
        return List.of(underlying());
    }

    @Override
    default double unitsAfter(ShareSplit split) {
        return split.ratio();
    }
}
