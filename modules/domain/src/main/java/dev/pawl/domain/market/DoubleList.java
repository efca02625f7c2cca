package dev.pawl.domain.market;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/** An immutable list of unboxed numbers. A real surface has thousands, and a shard holds several versions of each. */
final class DoubleList extends AbstractList<Double> implements RandomAccess {
    private final double[] values;

    private DoubleList(double[] values) {
        this.values = values;
    }

    static DoubleList copyOf(List<Double> numbers) {
        return numbers instanceof DoubleList same
                ? same
                : new DoubleList(
                        numbers.stream().mapToDouble(Double::doubleValue).toArray());
    }

    @Override
    public Double get(int index) {
        return values[index];
    }

    @Override
    public int size() {
        return values.length;
    }

    /** As {@link Arrays#binarySearch(double[], double)}. */
    int search(double value) {
        return Arrays.binarySearch(values, value);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof DoubleList that ? Arrays.equals(values, that.values) : super.equals(other);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }
}
