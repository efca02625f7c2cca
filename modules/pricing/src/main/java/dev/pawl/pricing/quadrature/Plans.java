package dev.pawl.pricing.quadrature;

import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.claim.ChooserOption;
import dev.pawl.pricing.claim.CompoundOption;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.InstalmentOption;
import dev.pawl.pricing.model.Model;
import java.util.function.BiFunction;

/** The claims that are one or two walks of the spot. */
final class Plans {
    private Plans() {}

    /** The payoff is integrated by the rule and not in closed form, so that this is a check on the formula. */
    static Plan european(European option, Model model, Grid grid) {
        double t = model.years(option.expiry());
        double factor = option.margined() ? 1 / model.discount(t) : 1;
        Curve gain = new Curve.Moved(Curve.Linear.gain(option.right(), option.strike()), 0, factor, 0);
        Direction paying = option.right() == Right.CALL ? Direction.UP : Direction.DOWN;
        Piecewise payoff = model.hasCashDividends(t)
                ? Piecewise.vanilla(option.right(), option.strike()).moved(0, factor, 0)
                : Piecewise.ZERO.beyond(paying, Math.log(option.strike()), Piecewise.of(gain));
        return new SpotWalk(model, grid, option.expiry())
                .at(t, (after, window) -> payoff)
                .plan();
    }

    /** A knock-in is the vanilla less a knock-out that pays the vanilla's payoff less the rebate. */
    static Plan barrier(DiscreteBarrier option, Model model, Grid grid) {
        boolean out = option.knock() == Knock.OUT;
        Piecewise atHit = Piecewise.constant(out ? option.rebate() : 0);
        Piecewise payoff = Piecewise.vanilla(option.right(), option.strike()).moved(0, 1, out ? 0 : -option.rebate());
        SpotWalk walk = new SpotWalk(model, grid, option.expiry());
        for (Dated barrier : option.barriers()) {
            walk.at(
                    barrier.at(),
                    (after, window) -> after.beyond(option.direction(), Math.log(barrier.value()), atHit));
        }
        Plan knockOut = walk.at(option.expiry(), (after, window) -> payoff).plan();
        return out
                ? knockOut
                : new SpotWalk(model, grid, option.expiry())
                        .expire(option.right(), option.strike(), option.expiry())
                        .plan()
                        .plus(-1, knockOut);
    }

    static Plan compound(CompoundOption compound, Model model, Grid grid) {
        int sign = compound.right().sign();
        European option = compound.option();
        return new SpotWalk(model, grid, compound.horizon())
                .at(compound.expiry(), trade(sign, compound.strike()))
                .expire(option.right(), option.strike(), option.expiry())
                .plan();
    }

    static Plan instalment(InstalmentOption option, Model model, Grid grid) {
        SpotWalk walk = new SpotWalk(model, grid, option.expiry());
        for (Dated payment : option.payments()) {
            walk.at(payment.at(), trade(1, payment.value()));
        }
        return walk.expire(option.right(), option.strike(), option.expiry()).plan();
    }

    static Plan chooser(ChooserOption chooser, Model model, Grid grid) {
        double t = model.years(chooser.choiceDate());
        BiFunction<European, Window, Piecewise> leg = (option, window) -> new SpotWalk(model, grid, t, window)
                .expire(option.right(), option.strike(), option.expiry())
                .valueThroughout();
        return new SpotWalk(model, grid, chooser.horizon())
                .at(
                        t,
                        (after, window) ->
                                leg.apply(chooser.call(), window).max(leg.apply(chooser.put(), window), window))
                .plan();
    }

    /** The right to buy (sign 1) or sell (sign -1) what follows, for {@code price}. */
    private static Walk.Event trade(int sign, double price) {
        return (after, window) -> after.moved(0, sign, -sign * price).max(Piecewise.ZERO, window);
    }
}
