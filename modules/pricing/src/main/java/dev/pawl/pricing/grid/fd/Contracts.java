package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Binary;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Touch;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.ChooserOption;
import dev.pawl.pricing.claim.CompoundOption;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.InstalmentOption;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.PowerOption;
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.grid.fd.Contract.Amount;
import dev.pawl.pricing.grid.fd.Contract.Decision;
import dev.pawl.pricing.grid.fd.Contract.Stopping;
import dev.pawl.pricing.grid.fd.Contract.Wall;
import dev.pawl.pricing.model.Model;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Restates claims as contracts. */
final class Contracts {
    /** Exercise must gain this share of the strike, so that rounding does not decide a tie. */
    private static final double TIE = 1e-12;

    private static final Amount NOTHING = (spot, held, companion) -> 0;

    private Contracts() {}

    /** A European option and {@code cash} more at its expiry. */
    static Contract vanilla(Right right, double strike, double expiry, double cash, Model model) {
        Amount gain = gain(right, strike);
        return Contract.paying(cash, expiry, model.spot(), strike)
                .after(new Decision(expiry, gain, (spot, held, companion) -> held + gain.of(spot, held, companion)));
    }

    static Contract european(European option, Model model) {
        return vanilla(option.right(), option.strike(), model.years(option.expiry()), 0, model);
    }

    static Contract american(American option, Model model) {
        return vanilla(option.right(), option.strike(), model.years(option.expiry()), 0, model)
                .with(new Stopping(Stopping.Style.EXERCISE, option.right()));
    }

    static Contract shout(ShoutOption option, Model model) {
        return vanilla(option.right(), option.strike(), model.years(option.expiry()), 0, model)
                .with(new Stopping(Stopping.Style.SHOUT, option.right()));
    }

    static Contract bermudan(Bermudan option, Model model) {
        Contract contract = Contract.paying(0, model.years(option.horizon()), model.spot(), option.volStrike());
        for (Dated strike : latestFirst(option.strikes())) {
            Amount gain = gain(option.right(), strike.value());
            contract = contract.after(new Decision(
                    model.years(strike.at()),
                    (spot, held, companion) -> gain.of(spot, held, companion) - held - TIE * (strike.value() + spot),
                    gain));
        }
        return contract.with(new Stopping(Stopping.Style.ON_DATES, option.right()));
    }

    static Contract digital(Digital option, Model model) {
        boolean cash = option.pays() == Binary.Pays.CASH;
        double expiry = model.years(option.expiry());
        return Contract.paying(0, expiry, cash ? Math.min(1, model.spot()) : model.spot(), option.strike())
                .after(new Decision(
                        expiry, gain(option.right(), option.strike()), (spot, held, companion) -> cash ? 1 : spot));
    }

    static Contract power(PowerOption option, Model model) {
        double expiry = model.years(option.expiry());
        double strike = option.strike();
        return Contract.paying(0, expiry, model.spot(), strike)
                .ofDegree(2)
                .after(new Decision(
                        expiry,
                        gain(option.right(), strike),
                        (spot, held, companion) -> (spot - strike) * (spot - strike)));
    }

    static Contract touch(OneTouch touch, Model model) {
        boolean noTouch = touch.pays() == Touch.Pays.NO_TOUCH;
        Wall.Kind kind = touch.pays() == Touch.Pays.AT_HIT ? Wall.Kind.PAYS_AT_HIT : Wall.Kind.PAYS_AT_HORIZON;
        return Contract.paying(noTouch ? 1 : 0, model.years(touch.expiry()), Math.min(1, model.spot()), touch.barrier())
                .with(new Wall(kind, touch.direction(), touch.barrier(), noTouch ? 0 : 1));
    }

    /** A knock-out itself; for a knock-in, what it lacks of the European option. */
    static Contract knockOut(ContinuousBarrier option, Model model) {
        boolean out = option.knock() == Knock.OUT;
        return vanilla(option.right(), option.strike(), model.years(option.expiry()), out ? 0 : -option.rebate(), model)
                .with(new Wall(Wall.Kind.PAYS_AT_HIT, option.direction(), option.barrier(), out ? option.rebate() : 0));
    }

    /** A knock-out itself; for a knock-in, what it lacks of the European option. */
    static Contract knockOut(DiscreteBarrier option, Model model) {
        boolean out = option.knock() == Knock.OUT;
        int side = option.direction().sign();
        Contract contract = vanilla(
                option.right(), option.strike(), model.years(option.expiry()), out ? 0 : -option.rebate(), model);
        for (Dated barrier : latestFirst(option.barriers())) {
            contract = contract.after(new Decision(
                    model.years(barrier.at()),
                    (spot, held, companion) -> side * (spot - barrier.value()) + Double.MIN_NORMAL,
                    (spot, held, companion) -> out ? option.rebate() : 0));
        }
        return contract;
    }

    static Contract compound(CompoundOption option, Model model) {
        return european(option.option(), model)
                .after(trade(option.right(), option.strike(), model.years(option.expiry())));
    }

    static Contract instalment(InstalmentOption option, Model model) {
        Contract contract = vanilla(option.right(), option.strike(), model.years(option.expiry()), 0, model);
        for (Dated payment : latestFirst(option.payments())) {
            contract = contract.after(trade(Right.CALL, payment.value(), model.years(payment.at())));
        }
        return contract;
    }

    static Contract chooser(ChooserOption option, Model model) {
        return european(option.call(), model)
                .beside(european(option.put(), model))
                .after(new Decision(
                        model.years(option.choiceDate()), (spot, call, put) -> put - call, (spot, call, put) -> put));
    }

    static Contract forward(Right right, double strike, double expiry, Model model) {
        return Contract.paying(0, expiry, model.spot(), strike)
                .after(new Decision(expiry, (spot, held, companion) -> 1, gain(right, strike)));
    }

    /** The option that sets the spot against its running extreme. */
    static Contract floatingLookback(Direction follows, double extreme, double expiry, boolean american, Model model) {
        Right right = follows == Direction.UP ? Right.PUT : Right.CALL;
        Contract contract = forward(right, extreme, expiry, model).with(new Wall(Wall.Kind.MOVES, follows, extreme, 0));
        return american ? contract.with(new Stopping(Stopping.Style.EXERCISE, right)) : contract;
    }

    /** The right to buy or sell what is held. */
    private static Decision trade(Right right, double price, double time) {
        Amount gain = (spot, held, companion) -> right.sign() * (held - price);
        return new Decision(time, gain, gain, NOTHING);
    }

    private static Amount gain(Right right, double strike) {
        return (spot, held, companion) -> right.sign() * (spot - strike);
    }

    private static List<Dated> latestFirst(List<Dated> ascending) {
        List<Dated> reversed = new ArrayList<>(ascending);
        Collections.reverse(reversed);
        return reversed;
    }
}
