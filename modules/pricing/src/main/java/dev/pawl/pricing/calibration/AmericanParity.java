package dev.pawl.pricing.calibration;

import dev.pawl.domain.market.Accrual;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.model.Model;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/**
 * Forwards and a rate from American quotes. Parity holds once the early-exercise premiums are taken out (Burkovska and
 * others, 2018), and those depend on the forwards and the rate, so the two are found in turn.
 */
final class AmericanParity {
    private static final int MOST_PAIRS = 20;
    private static final int ROUNDS = 4;

    /** Pairs are taken within so many times the cheapest straddle of its strike: about 1.2 standard deviations. */
    private static final double STRADDLES = 1.5;

    private static final double RATE_STEP = 0.02;
    private static final int RATES_TRIED = 8;

    /** Where quotes leave the rate open, it is chosen so that the yield is within about this of zero. */
    private static final double USUAL_YIELD = 0.02;

    /** The carry found, and by how much parity fails with it; see {@link ParityLine#misfit}. */
    record Solution(CarryFitter.Carry carry, double misfit) {}

    private final CarryFitter fitter;
    private final List<ExpiryQuotes> nearTheMoney;

    AmericanParity(CarryFitter fitter, List<ExpiryQuotes> expiries) {
        this.fitter = fitter;
        nearTheMoney =
                expiries.stream().flatMap(each -> nearTheMoney(each).stream()).toList();
    }

    /** The flat rate under which parity holds best. */
    RateCurve rates() {
        double coarse = IntStream.range(0, RATES_TRIED)
                .mapToObj(i -> Map.entry(i * RATE_STEP, cost(i * RATE_STEP)))
                .min(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
        double rate = new BrentOptimizer(1e-9, 3e-4)
                .optimize(
                        new MaxEval(100),
                        new UnivariateObjectiveFunction(this::cost),
                        GoalType.MINIMIZE,
                        new SearchInterval(coarse - RATE_STEP, coarse + RATE_STEP, coarse))
                .getPoint();
        return RateCurve.flat(fitter.now(), Math.rint(rate * 1e4) / 1e4);
    }

    Solution solve(RateCurve rates) {
        return solve(rates, ROUNDS);
    }

    /** The misfit of the same pairs if they are Europeans. */
    double europeanMisfit(RateCurve rates) {
        return solve(rates, 0).misfit;
    }

    private Solution solve(RateCurve rates, int rounds) {
        Accrual interest = rates.from(fitter.now());
        Solution solution = null;
        for (int round = 0; solution == null || round <= rounds; round++) {
            Model carry = solution == null ? null : solution.carry.model();
            List<CarryFitter.Forward> forwards = new ArrayList<>();
            double misfit = 0;
            for (ExpiryQuotes expiry : nearTheMoney) {
                ParityLine line = new ParityLine(carry == null ? ParityLine.pairs(expiry) : asEuropeans(expiry, carry));
                double discount = Math.exp(-interest.total(expiry.years()));
                ParityLine.Measured forward = line.forward(discount);
                if (forward.value() > 0) {
                    forwards.add(new CarryFitter.Forward(expiry.expiry(), forward.value(), forward.error()));
                }
                misfit += round == rounds ? line.misfit(discount) : 0;
            }
            solution = new Solution(fitter.fit(rates, forwards), misfit);
        }
        return solution;
    }

    private double cost(double rate) {
        Solution solution = solve(RateCurve.flat(fitter.now(), rate));
        double years = nearTheMoney.get(nearTheMoney.size() - 1).years();
        return solution.misfit + Math.pow(solution.carry.model().yields().total(years) / years / USUAL_YIELD, 2);
    }

    /** Both premiums of a strike are at the vol of its out-of-the-money option. */
    private static List<ParityLine.Pair> asEuropeans(ExpiryQuotes expiry, Model carry) {
        QuoteVols vols = new QuoteVols(carry, expiry.years(), ExerciseStyle.AMERICAN);
        List<ParityLine.Pair> pairs = ParityLine.pairs(expiry);
        for (int i = 0; i < pairs.size(); i++) {
            ParityLine.Pair pair = pairs.get(i);
            double strike = pair.strike();
            Right right = strike >= vols.forward() ? Right.CALL : Right.PUT;
            double mid =
                    Objects.requireNonNull(expiry.strikes().get(i).of(right)).mid();
            double rough = Math.min(vols.europeanVol(right, strike, mid), QuoteVols.HIGHEST);
            double own = vols.premium(right, strike, rough);
            double vol = own == 0 ? rough : Math.min(vols.europeanVol(right, strike, mid - own), QuoteVols.HIGHEST);
            double other = vols.premium(right == Right.CALL ? Right.PUT : Right.CALL, strike, vol);
            pairs.set(i, new ParityLine.Pair(strike, pair.difference() - right.sign() * (own - other), pair.error()));
        }
        return pairs;
    }

    /** An even sample of the strikes near the money that have both a call and a put. */
    private static Optional<ExpiryQuotes> nearTheMoney(ExpiryQuotes expiry) {
        List<ExpiryQuotes.Strike> both = expiry.strikes().stream()
                .filter(each -> each.call() != null && each.put() != null)
                .toList();
        return both.stream()
                .min(Comparator.comparingDouble(AmericanParity::straddle))
                .map(centre -> {
                    List<ExpiryQuotes.Strike> near = both.stream()
                            .filter(each -> Math.abs(each.level() - centre.level()) <= STRADDLES * straddle(centre))
                            .toList();
                    int count = Math.min(near.size(), MOST_PAIRS);
                    return new ExpiryQuotes(
                            expiry.expiry(),
                            expiry.years(),
                            IntStream.range(0, count)
                                    .mapToObj(i -> near.get((2 * i + 1) * near.size() / (2 * count)))
                                    .toList(),
                            null);
                });
    }

    private static double straddle(ExpiryQuotes.Strike strike) {
        return Objects.requireNonNull(strike.call()).mid()
                + Objects.requireNonNull(strike.put()).mid();
    }
}
