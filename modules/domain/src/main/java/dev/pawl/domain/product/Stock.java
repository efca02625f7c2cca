package dev.pawl.domain.product;

import dev.pawl.domain.Check;

/** One share. It receives the discrete dividends that go ex after it is booked. */
public record Stock(String underlying) implements SingleAssetProduct {
    public Stock {
        Check.name(underlying, "underlying");
    }

    @Override
    public Stock after(ShareSplit split) {
        return this;
    }
}
