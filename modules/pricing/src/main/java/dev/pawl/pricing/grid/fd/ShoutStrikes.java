package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.grid.fd.GridContract.Stopping;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.Model;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A shout turns into an option struck at the spot, which may be any spot. These are the few strikes at which a grid
 * solves that option, ascending. Between them its value per unit of strike is a polynomial, and beyond them constant.
 */
record ShoutStrikes(List<Double> strikes) {
    private static final int COUNT = 5;
    /** How far from the spot, in standard deviations, a shout is likely enough to matter. */
    private static final double DEVIATIONS = 2.5;

    /** None unless the contract is a shout, and one where the value is in proportion to the strike. */
    static ShoutStrikes of(GridContract contract, Model model, double deviation) {
        Stopping stopping = contract.anyTime();
        if (stopping == null || stopping.kind() != Stopping.Style.SHOUT) {
            return new ShoutStrikes(List.of());
        }
        if (model.dynamics() instanceof Heston && !model.hasCashDividends(contract.horizon())) {
            return new ShoutStrikes(List.of(model.spot()));
        }
        int sign = stopping.right().sign();
        double strike = sign * Math.log(contract.strike() / model.spot());
        double near = Math.max(strike, -DEVIATIONS * deviation);
        double far = Math.max(strike, 0) + DEVIATIONS * deviation;
        // Chebyshev's points, which keep the polynomial from swinging.
        return new ShoutStrikes(IntStream.range(0, COUNT)
                .mapToObj(k -> model.spot()
                        * Math.exp(sign * (near + (far - near) * (1 - Math.cos(Math.PI * k / (COUNT - 1))) / 2)))
                .sorted()
                .toList());
    }

    /** How many of the option at one of the strikes stand in for that struck at {@code spot}. */
    double weight(int index, double spot) {
        double strike = strikes.get(index);
        double within = Math.sqrt(Math.max(strikes.get(0), Math.min(spot, strikes.get(strikes.size() - 1))));
        double weight = spot / strike;
        for (int other = 0; other < strikes.size(); other++) {
            double root = Math.sqrt(strikes.get(other));
            weight *= other == index ? 1 : (within - root) / (Math.sqrt(strike) - root);
        }
        return weight;
    }
}
