package dev.pawl.domain.product;

import dev.pawl.domain.Decimals;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Each share of {@code symbol} becomes {@code ratio} shares.
 *
 * @param reduction what strikes and barriers then fall by, as they do for a special dividend
 */
public record ShareSplit(String symbol, double ratio, double reduction) {
    public ShareSplit(String symbol, double ratio) {
        this(symbol, ratio, 0);
    }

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

    /** A strike, a barrier or another level of the share's price, restated. */
    public double level(double level) {
        return Decimals.minus(perShare(level), reduction);
    }

    List<Double> levels(List<Double> levels) {
        return levels.stream().map(this::level).toList();
    }

    @Nullable
    Double levelIfGiven(@Nullable Double level) {
        return level == null ? null : level(level);
    }
}
