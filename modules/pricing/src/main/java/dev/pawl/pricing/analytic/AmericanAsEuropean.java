package dev.pawl.pricing.analytic;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Model;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;

/** Prices an American option that is never worth exercising early as a European (Merton, 1973). */
final class AmericanAsEuropean implements OneFactorPricer<American> {
    @Override
    public Optional<String> refusal(American option, Model model) {
        double t = model.years(option.expiry());
        boolean dividendFavoursExercise =
                option.right() == Right.CALL && !model.dropsUpTo(t).isEmpty();
        boolean carryFavoursExercise = DoubleStream.concat(DoubleStream.of(0), Arrays.stream(model.knots(t)))
                .anyMatch(from -> {
                    double rate = model.interest().rate(from) + model.rateShift();
                    return favoursExercise(
                            option.right(),
                            rate,
                            model.future() ? rate : model.yields().rate(from));
                });
        return dividendFavoursExercise || carryFavoursExercise
                ? Optional.of("has no exact formula where early exercise may pay")
                : ClosedForm.cashDividends(model, t);
    }

    /** Whether, at some spot in the money, the asset received on exercise earns more than the asset given up. */
    private static boolean favoursExercise(Right right, double rate, double yield) {
        return right == Right.CALL ? yield > Math.min(rate, 0) : rate > Math.min(yield, 0);
    }

    @Override
    public SpotSlice solve(American option, Model model) {
        SpotSlice european = new EuropeanFormula()
                .solve(new European(option.underlying(), option.right(), option.strike(), option.expiry()), model);
        return new SpotSlice() {
            @Override
            public PriceAndGreeks at(double spot) {
                return european.at(spot);
            }

            @Override
            public Boundary boundary() {
                return Boundary.NEVER;
            }
        };
    }
}
