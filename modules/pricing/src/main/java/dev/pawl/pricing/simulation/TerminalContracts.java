package dev.pawl.pricing.simulation;

import dev.pawl.domain.product.Binary;
import dev.pawl.pricing.claim.BasketOption;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.PowerOption;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Claims that depend on the spots at expiry alone. */
final class TerminalContracts {
    private TerminalContracts() {}

    static Contract european(European option, Model model) {
        Contract contract = of(model, option.expiry(), spot -> option.right().intrinsic(spot, option.strike()));
        return !option.margined()
                ? contract
                : contract.paying((paths, out) -> {
                    double[] spots = paths.spots(0, paths.last());
                    Arrays.setAll(out, p -> option.right().intrinsic(spots[p], option.strike()));
                });
    }

    static Contract digital(Digital option, Model model) {
        boolean cash = option.pays() == Binary.Pays.CASH;
        DoubleUnaryOperator pays = spot -> option.right().intrinsic(spot, option.strike()) > 0 ? (cash ? 1 : spot) : 0;
        return Contract.on(Stream.of(option.expiry()), model, 0, atExpiry(pays)).jumping(cash ? 1 : option.strike());
    }

    static Contract power(PowerOption option, Model model) {
        double grain = Contract.shareGrain(model, option.expiry());
        return Contract.on(Stream.of(option.expiry()), model, 20 * grain * grain, atExpiry(spot -> {
            double gain = option.right().intrinsic(spot, option.strike());
            return gain * gain;
        }));
    }

    static Contract basket(BasketOption basket, List<Model> models) {
        return onHoldings(
                basket.weights(),
                models,
                basket.expiry(),
                holdings -> basket.right().intrinsic(Tally.sum(holdings), basket.strike()));
    }

    static Contract rainbow(RainbowOption rainbow, List<Model> models) {
        return onHoldings(
                rainbow.weights(),
                models,
                rainbow.expiry(),
                holdings -> rainbow.payoff().pays(holdings, rainbow.strike()));
    }

    /** Pays a function of the first underlying's spot at the last point. */
    static Payoff atExpiry(DoubleUnaryOperator pays) {
        return (paths, out) -> {
            double[] spots = paths.spots(0, paths.last());
            double discount = paths.scenario().discount(paths.last());
            Arrays.setAll(out, p -> discount * pays.applyAsDouble(spots[p]));
        };
    }

    static double grain(List<Double> weights, List<Model> models, Instant expiry) {
        return IntStream.range(0, models.size())
                .mapToDouble(a -> Math.abs(weights.get(a)) * Contract.shareGrain(models.get(a), expiry))
                .max()
                .orElseThrow();
    }

    private static Contract of(Model model, Instant expiry, DoubleUnaryOperator pays) {
        return Contract.on(Stream.of(expiry), model, Contract.shareGrain(model, expiry), atExpiry(pays));
    }

    private static Contract onHoldings(
            List<Double> weights, List<Model> models, Instant expiry, ToDoubleFunction<double[]> pays) {
        double[] shares = weights.stream().mapToDouble(Double::doubleValue).toArray();
        return Contract.on(Stream.of(expiry), models.get(0), grain(weights, models, expiry), (paths, out) -> {
            double[] holdings = new double[shares.length];
            for (int p = 0; p < out.length; p++) {
                for (int a = 0; a < shares.length; a++) {
                    holdings[a] = shares[a] * paths.spots(a, paths.last())[p];
                }
                out[p] = paths.scenario().discount(paths.last()) * pays.applyAsDouble(holdings);
            }
        });
    }
}
