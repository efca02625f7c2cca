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
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.grid.fd.GridContract.Amount;
import dev.pawl.pricing.grid.fd.GridContract.Decision;
import dev.pawl.pricing.grid.fd.GridContract.MonitoredLevel;
import dev.pawl.pricing.grid.fd.GridContract.Stopping;
import dev.pawl.pricing.model.Model;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Restates each kind of claim as a {@link GridContract}. */
final class GridContracts {
    /** Exercise must gain this share of the strike, so that rounding does not decide a tie. */
    private static final double TIE = 1e-12;

    private static final Amount NOTHING = (spot, held, companion) -> 0;

    private GridContracts() {}

    /** A European option and {@code cash} more at its expiry. */
    static GridContract vanilla(Right right, double strike, double expiry, double cash, Model model) {
        Amount gain = gain(right, strike);
        return GridContract.paying(cash, expiry, model.spot(), strike)
                .after(new Decision(expiry, gain, (spot, held, companion) -> held + gain.of(spot, held, companion)));
    }

    static GridContract european(European option, Model model) {
        return vanilla(option.right(), option.strike(), model.years(option.expiry()), 0, model);
    }

    static GridContract american(American option, Model model) {
        return vanilla(option.right(), option.strike(), model.years(option.expiry()), 0, model)
                .with(new Stopping(Stopping.Style.EXERCISE, option.right()));
    }

    static GridContract shout(ShoutOption option, Model model) {
        return vanilla(option.right(), option.strike(), model.years(option.expiry()), 0, model)
                .with(new Stopping(Stopping.Style.SHOUT, option.right()));
    }

    static GridContract bermudan(Bermudan option, Model model) {
        GridContract contract = GridContract.paying(0, model.years(option.horizon()), model.spot(), option.volStrike());
        for (Dated strike : latestFirst(option.strikes())) {
            Amount gain = gain(option.right(), strike.value());
            contract = contract.after(new Decision(
                    model.years(strike.at()),
                    (spot, held, companion) -> gain.of(spot, held, companion) - held - TIE * (strike.value() + spot),
                    gain));
        }
        return contract.with(new Stopping(Stopping.Style.ON_DATES, option.right()));
    }

    static GridContract digital(Digital option, Model model) {
        boolean cash = option.pays() == Binary.Pays.CASH;
        double expiry = model.years(option.expiry());
        return GridContract.paying(0, expiry, cash ? Math.min(1, model.spot()) : model.spot(), option.strike())
                .after(new Decision(
                        expiry, gain(option.right(), option.strike()), (spot, held, companion) -> cash ? 1 : spot));
    }

    static GridContract power(PowerOption option, Model model) {
        double expiry = model.years(option.expiry());
        double strike = option.strike();
        return GridContract.paying(0, expiry, model.spot(), strike)
                .ofDegree(2)
                .after(new Decision(
                        expiry,
                        gain(option.right(), strike),
                        (spot, held, companion) -> (spot - strike) * (spot - strike)));
    }

    static GridContract touch(OneTouch touch, Model model) {
        boolean noTouch = touch.pays() == Touch.Pays.NO_TOUCH;
        MonitoredLevel.Kind kind = touch.pays() == Touch.Pays.AT_HIT
                ? MonitoredLevel.Kind.PAYS_AT_HIT
                : MonitoredLevel.Kind.PAYS_AT_HORIZON;
        return GridContract.paying(
                        noTouch ? 1 : 0, model.years(touch.expiry()), Math.min(1, model.spot()), touch.barrier())
                .with(new MonitoredLevel(kind, touch.direction(), touch.barrier(), noTouch ? 0 : 1));
    }

    /** A knock-out itself; for a knock-in, the European option less the knock-in. */
    static GridContract knockOut(ContinuousBarrier option, Model model) {
        boolean out = option.knock() == Knock.OUT;
        return vanilla(option.right(), option.strike(), model.years(option.expiry()), out ? 0 : -option.rebate(), model)
                .with(new MonitoredLevel(
                        MonitoredLevel.Kind.PAYS_AT_HIT,
                        option.direction(),
                        option.barrier(),
                        out ? option.rebate() : 0));
    }

    /** A knock-out itself; for a knock-in, the European option less the knock-in. */
    static GridContract knockOut(DiscreteBarrier option, Model model) {
        boolean out = option.knock() == Knock.OUT;
        int side = option.direction().sign();
        GridContract contract = vanilla(
                option.right(), option.strike(), model.years(option.expiry()), out ? 0 : -option.rebate(), model);
        for (Dated barrier : latestFirst(option.barriers())) {
            contract = contract.after(new Decision(
                    model.years(barrier.at()),
                    (spot, held, companion) -> side * (spot - barrier.value()) + Double.MIN_NORMAL,
                    (spot, held, companion) -> out ? option.rebate() : 0));
        }
        return contract;
    }

    /** The European that a knock-in becomes; absent for a knock-out. */
    static Optional<European> knockedIn(SingleAssetClaim option, Knock knock, Right right, double strike) {
        return knock == Knock.IN
                ? Optional.of(new European(option.underlying(), right, strike, option.horizon()))
                : Optional.empty();
    }

    static GridContract compound(CompoundOption option, Model model) {
        return european(option.option(), model)
                .after(trade(option.right(), option.strike(), model.years(option.expiry())));
    }

    static GridContract instalment(InstalmentOption option, Model model) {
        GridContract contract = vanilla(option.right(), option.strike(), model.years(option.expiry()), 0, model);
        for (Dated payment : latestFirst(option.payments())) {
            contract = contract.after(trade(Right.CALL, payment.value(), model.years(payment.at())));
        }
        return contract;
    }

    static GridContract chooser(ChooserOption option, Model model) {
        return european(option.call(), model)
                .withCompanion(european(option.put(), model))
                .after(new Decision(
                        model.years(option.choiceDate()), (spot, call, put) -> put - call, (spot, call, put) -> put));
    }

    static GridContract forward(Right right, double strike, double expiry, Model model) {
        return GridContract.paying(0, expiry, model.spot(), strike)
                .after(new Decision(expiry, (spot, held, companion) -> 1, gain(right, strike)));
    }

    /** A floating-strike lookback, which pays the gap between the spot and its running extreme. */
    static GridContract floatingLookback(
            Direction follows, double extreme, double expiry, boolean american, Model model) {
        Right right = follows == Direction.UP ? Right.PUT : Right.CALL;
        GridContract contract = forward(right, extreme, expiry, model)
                .with(new MonitoredLevel(MonitoredLevel.Kind.MOVES, follows, extreme, 0));
        return american ? contract.with(new Stopping(Stopping.Style.EXERCISE, right)) : contract;
    }

    /** The right to buy or sell the rest of the claim, for {@code price}. */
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
