package dev.pawl.pricing.analytic;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.result.Greeks;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.VariancePeriods;
import dev.pawl.pricing.engine.BumpedGreeks;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Variance swaps on their actual fixings. Each return still to come is normal, so its expected square is its variance
 * and its squared mean; the one under way starts from the last fixing, which is where delta and gamma come from.
 *
 * <p>It is a plain pricer, since a model holds the vols at one strike and this needs the whole smile.
 */
final class VarianceFormula implements Pricer<VariancePeriods> {
    /** In annualised variance: a two-hundredth of a point at a vol of 20%. */
    private static final double TOLERANCE = 2e-5;

    /** On a smile no other engine has a method, so there it goes on, with its error reported, up to a quarter of a point. */
    private static final double WORST_ON_A_SMILE = 1e-3;

    /**
     * The returns still to come.
     *
     * @param error a bound on what treating cash dividends by their moments does to the expected sum of squares
     * @param jumpVariance the part of their variance that is the size of those dividends, and so is not normal
     */
    private record Outlook(List<LogReturn> returns, double error, double jumpVariance) {}

    private record Priced(Dual price, double error) {}

    @Override
    public Optional<String> refusal(VariancePeriods swap, Market market) {
        Model model = market.model(swap);
        double t = model.years(swap.horizon());
        if (swap.dividendAdjusted() || !model.hasCashDividends(t)) {
            return Optional.empty();
        }
        Curves curves = new Curves(model);
        return model.forward(t) > 0
                        && swap.weight() * outlook(swap, curves, curves::variance).error
                                <= (smile(swap, market).isPresent() ? WORST_ON_A_SMILE : TOLERANCE)
                ? Optional.empty()
                : Optional.of("cannot bound the variance that cash dividends this large add");
    }

    @Override
    public double price(VariancePeriods swap, Market market) {
        return priced(swap, market).price.value();
    }

    @Override
    public Estimate value(VariancePeriods swap, Market market) {
        Priced priced = priced(swap, market);
        Dual price = priced.price;
        Model model = market.model(swap);
        // With a smile there is no one vol for the Black-Scholes equation.
        double theta = smile(swap, market).isPresent()
                ? new BumpedGreeks(market, moved -> price(swap, moved)).theta(nextChange(swap, market))
                : model.theta(model.spot(), price.value(), price.delta(), price.gamma());
        Greeks greeks = Greeks.of(swap.underlying(), price.delta(), price.gamma(), price.vega(), theta, price.rho());
        return new Estimate(price.value(), priced.error, greeks, null);
    }

    /** The next fixing or quoted date. Forward vols jump there, so a difference in time must stop short of it. */
private static Instant nextChange(VariancePeriods swap, Market market) {
return market.vols(swap.underlying()).smiles().stream().map(VolSurface.Smile::date)
.filter(date -> date.isAfter(market.now()) && date.isBefore(swap.nextDate())).findFirst().orElse(swap.nextDate());
}

private static Priced priced(VariancePeriods swap, Market market) {
        Curves curves = new Curves(market.model(swap));
        Outlook outlook = outlook(swap, curves, variances(swap, market, curves));
        CappedSquares squares = CappedSquares.of(outlook.returns, swap.capVariance() / swap.weight() - swap.accrued());
        Dual discount = curves.discount(curves.years(swap.horizon()));
        Dual payoff =
                squares.expectation().plus(swap.accrued()).times(swap.weight()).minus(swap.strikeVariance());
        double error =
                squares.error() + outlook.error + (Double.isInfinite(swap.capVariance()) ? 0 : outlook.jumpVariance);
        if (market.needsSpotVols(swap) && market.hasSmile(swap)) {
            error += Replication.CONVERSION_ERROR * squares.expectation().value();
        }
        return new Priced(payoff.times(discount), error * swap.weight() * discount.value());
    }

    private static Optional<VolSurface> smile(VariancePeriods swap, Market market) {
        return Optional.ofNullable(market.asset(swap.underlying()).vols()).filter(VolSurface::hasSmile);
    }

    private interface Variances {
        Dual between(double from, double to);
    }

    /** A smile sets the variance of the whole term, which is shared among periods as that at the money is. */
    private static Variances variances(VariancePeriods swap, Market market, Curves curves) {
        double start = swap.latest() == null ? curves.years(swap.nextDate()) : 0;
        double end = curves.years(swap.horizon());
        Optional<VolSurface> smile = smile(swap, market);
        if (smile.isEmpty() || start == end) {
            return curves::variance;
        }
        Dual whole = Replication.totalVariance(market, swap.underlying(), swap.horizon())
                .minus(start > 0 ? Replication.totalVariance(market, swap.underlying(), swap.nextDate()) : Dual.ZERO)
                .notNegative();
        Dual money = curves.variance(start, end);
        return money.value() > 0
                ? (from, to) -> whole.times(curves.variance(from, to)).over(money)
                : (from, to) -> whole.times((to - from) / (end - start));
    }

    private static Outlook outlook(VariancePeriods swap, Curves curves, Variances variances) {
        Model model = curves.model();
        Dual spot = Dual.spot(model.spot());
        Double latest = swap.latest();
        Dual sofar = latest == null ? Dual.ZERO : spot.over(latest).log();
        double from = latest == null ? curves.years(swap.nextDate()) : 0;
        List<LogReturn> returns = new ArrayList<>();
        double error = 0;
        double jumpVariance = 0;
        for (Instant fixing :
                swap.fixings().subList(latest == null ? 1 : 0, swap.fixings().size())) {
            double to = curves.years(fixing);
            Dual variance = variances.between(from, to);
            Dual mean = sofar.plus(curves.drift(to).minus(curves.drift(from))).minus(variance.times(0.5));
            List<CashJump> jumps = new ArrayList<>();
            for (Model.Drop drop : swap.dividendAdjusted() ? List.<Model.Drop>of() : model.dropsUpTo(to)) {
                if (drop.time() > from) {
                    mean = mean.plus(Math.log1p(-drop.fraction()));
                    if (drop.cash() > 0) {
                        CashJump jump = CashJump.of(drop, spot, curves, variances.between(from, drop.time()));
                        mean = mean.plus(jump.mean());
                        variance = variance.plus(jump.varianceAdded(jumps));
                        jumps.add(jump);
                    }
                }
            }
            for (CashJump jump : jumps) {
                error += jump.error(Math.abs(mean.value()) + variance.value()) * jumps.size();
                // How the jumps of one period move together is known only to first order.
                error += (jumps.size() - 1) * jump.variance().value() / 4;
                jumpVariance += jump.variance().value();
            }
            returns.add(new LogReturn(mean, variance, 1));
            sofar = Dual.ZERO;
            from = to;
        }
        return new Outlook(returns, error, jumpVariance);
    }
}
