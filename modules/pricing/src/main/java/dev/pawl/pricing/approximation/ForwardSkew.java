package dev.pawl.pricing.approximation;

import dev.pawl.domain.product.Cliquet;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.EngineType;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.engine.StickyStrikeGreeks;
import dev.pawl.pricing.heston.ImpliedDeviation;
import dev.pawl.pricing.math.Black;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Dupire;
import dev.pawl.pricing.model.LocalVolSurface;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleBiFunction;

/**
 * The {@code forward-skew} engine, a desk's convention for forward starts and cliquets (West, 2009, section 12.3). A period
 * that has yet to begin takes the forward vol at the money, plus today's skew to a date as far off as the period is long.
 * Periods are independent. It is not a model. Like an approximation's, its error is its distance from the default engine.
 */
public final class ForwardSkew {
    private final Model model;
    private final LocalVolSurface surface;

    private ForwardSkew(Model model) {
        this.model = model;
        surface = ((Dupire) model.dynamics()).frozenAt(model);
    }

    /** {@code best} values a claim with its default engine. */
    public static EngineType type(BiFunction<Claim, Market, Result> best) {
        return new EngineType(
                "forward-skew",
                "forward starts and cliquets, with today's skew in every period",
                null,
                settings -> new Engine()
                        .with(
                                ForwardStartOption.class,
                                new OnSurface<ForwardStartOption>(ForwardSkew::forwardStart, best))
                        .with(CliquetPeriods.class, new OnSurface<CliquetPeriods>(ForwardSkew::cliquet, best)));
    }

    private record OnSurface<C extends SingleAssetClaim>(
            ToDoubleBiFunction<ForwardSkew, C> formula, BiFunction<Claim, Market, Result> best) implements Pricer<C> {
        @Override
        public Optional<String> refusal(C claim, Market market) {
            Model carry = market.carry(claim.underlyings().get(0));
            return carry.forward(carry.years(claim.horizon())) > 0
                    ? Optional.empty()
                    : Optional.of("needs a positive forward");
        }

        @Override
        public boolean holdsQuotes() {
            return true;
        }

        @Override
        public Estimate value(C claim, Market market) {
            Model model = market.with(market.asset(claim.underlying()).withDynamics(Dupire.UNFITTED))
                    .model(claim);
            PriceAndGreeks measures = StickyStrikeGreeks.of(
                    claim,
                    model,
                    StickyStrikeGreeks.Differences.FINE,
                    each -> formula.applyAsDouble(new ForwardSkew(each), claim));
            return new Estimate(
                    measures.price(),
                    ApproximatePricer.error(measures.price(), best.apply(claim, market)),
                    measures.greeks(claim.underlying()),
                    null);
        }
    }

    private double forwardStart(ForwardStartOption option) {
        double start = model.years(option.start());
        double end = model.years(option.expiry());
        return model.discount(end)
                * (option.onReturn() ? 1 : model.forward(start))
                * onReturn(option.right().sign(), option.moneyness(), start, end);
    }

    private double cliquet(CliquetPeriods cliquet) {
        CliquetPeriods.Started started = cliquet.started();
        double from = started == null ? model.years(cliquet.nextDate()) : 0;
        double level = started == null ? model.forward(from) : started.latest();
        double first = started == null ? level : started.first();
        double basket = started == null ? 1 : started.basket();
        double paid = 0;
        for (Instant reset : cliquet.resets()
                .subList(started == null ? 1 : 0, cliquet.resets().size())) {
            double to = model.years(reset);
            double collar = period(-1, cliquet.floor(), level, from, to)
                    - (Double.isInfinite(cliquet.cap()) ? 0 : period(1, cliquet.cap(), level, from, to));
            paid += model.discount(to) * collar * (cliquet.style() == Cliquet.Style.ADDITIVE ? level : basket);
            basket *= model.forward(to) / level + collar;
            level = model.forward(to);
            from = to;
        }
        return cliquet.style() == Cliquet.Style.DEFERRED ? model.discount(from) * (basket - level / first) : paid;
    }

    /** An option on a period's gross return. One that has begun, at {@code level}, is a European. */
    private double period(int sign, double strike, double level, double from, double to) {
        return from == 0 ? surface.option(sign, strike * level, to) / level : onReturn(sign, strike, from, to);
    }

    private double onReturn(int sign, double strike, double from, double to) {
        double carry = model.forward(to) / model.forward(from);
        double atTheMoney = Math.sqrt(Math.max(Math.pow(deviation(1, to), 2) - Math.pow(deviation(1, from), 2), 0));
        double skew = strike > 0 ? deviation(strike / carry, to - from) - deviation(1, to - from) : 0;
        return Black.price(sign, carry, strike, atTheMoney + skew);
    }

    /** The implied standard deviation of the forward to a time, at a multiple of it. */
    private double deviation(double moneyness, double time) {
        double forward = model.forward(time);
        double price = surface.option(moneyness >= 1 ? 1 : -1, moneyness * forward, time) / forward;
        return ImpliedDeviation.of(Math.max(price, 1e-300), moneyness, Math.max(Math.sqrt(model.variance(time)), 1e-6));
    }
}
