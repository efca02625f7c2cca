package dev.pawl.domain.product;

import dev.pawl.domain.Decimals;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Each share of {@code symbol} becomes {@code ratio} shares. */
public record ShareSplit(String symbol, double ratio) {
    /** An amount per old share, restated per new share. */
    public double perShare(double amount) {
        return Decimals.over(amount, ratio);
    }

    public List<Double> perShare(List<Double> amounts) {
        return amounts.stream().map(this::perShare).toList();
    }

    public @Nullable Double perShareIfGiven(@Nullable Double amount) {
        return amount == null ? null : perShare(amount);
    }
}
