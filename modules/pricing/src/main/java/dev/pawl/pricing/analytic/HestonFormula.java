package dev.pawl.pricing.analytic;

import dev.pawl.domain.product.Right;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.engine.StickyStrikeGreeks;
import dev.pawl.pricing.heston.CappedReturn;
import dev.pawl.pricing.heston.FourierSmile;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;

/**
 * Europeans, digitals and forward starts under Heston, by Fourier integrals. Where the parameters are given, the
 * integrals give the Greeks too.
 */
record HestonFormula<C extends SingleAssetClaim>(BiFunction<C, Model, PriceAndGreeks> formula) implements Pricer<C> {
    static final Engine ENGINE = new Engine()
            .with(
                    European.class,
                    new HestonFormula<European>((option, model) -> vanilla(
                            option.right(), option.strike(), option.margined(), model.years(option.expiry()), model)))
            .with(Digital.class, new HestonFormula<Digital>(HestonFormula::digital))
            .with(ForwardStartOption.class, new HestonFormula<ForwardStartOption>(HestonFormula::forwardStart));

    /** A bound on the integrals' error, as a share of the claim's size. */
    private static final double ERROR = 2e-9;

    /** A digital is a spread of options this far either side of its strike, in standard deviations, for its Greeks. */
    private static final double SPREAD = 2e-3;

    @Override
    public Optional<String> refusal(C claim, Market market) {
        Model model = market.carry(claim.underlyings().get(0));
        return ClosedForm.cashDividends(model, model.years(claim.horizon()));
    }

    @Override
    public Estimate value(C claim, Market market) {
        Model model = market.model(claim);
        boolean refits = model.dynamics().isFittedAgain();
        PriceAndGreeks measures = refits || claim instanceof ForwardStartOption
                ? StickyStrikeGreeks.of(
                        claim,
                        model,
                        StickyStrikeGreeks.Differences.CENTRAL,
                        each -> formula.apply(claim, each).price())
                : formula.apply(claim, model);
        return new Estimate(
                measures.price(), ERROR * claim.size(model.spot()), measures.greeks(claim.underlying()), null);
    }

    @Override
    public double price(C claim, Market market) {
        return formula.apply(claim, market.model(claim)).price();
    }

    /** With the parameters held. */
    private static PriceAndGreeks vanilla(Right right, double strike, boolean margined, double time, Model model) {
        double spot = model.spot();
        double forward = model.forward(time);
        double present = forward * (margined ? 1 : model.discount(time));
        CappedReturn capped = ((Heston) model.dynamics()).smile(model, time).at(Math.log(strike / forward));
        double price = present * capped.option(right.sign(), strike / forward);
        double exposure = present * ((right == Right.CALL ? 1 : 0) - capped.value() + capped.slope());
        double funded = margined ? 0 : price;
        return new PriceAndGreeks(
                price,
                exposure / spot,
                present * Math.max(capped.density(), 0) / (spot * spot),
                -present * capped.sensitivity(FourierSmile.BY_VOL),
                model.shortRate() * funded
                        - model.shortDrift() * exposure
                        + present * capped.sensitivity(FourierSmile.BY_TIME),
                time * ((model.future() ? 0 : exposure) - funded));
    }

    private static PriceAndGreeks digital(Digital option, Model model) {
        double time = model.years(option.expiry());
        int sign = option.right().sign();
        double spot = model.spot();
        double strike = option.strike();
        double gap = strike * SPREAD * Math.max(Math.min(Math.sqrt(model.variance(time)), 1), 1e-4);
        DoubleFunction<PriceAndGreeks> struckAt = level -> vanilla(option.right(), level, false, time, model);
        PriceAndGreeks vanilla = struckAt.apply(strike);
        PriceAndGreeks spread = struckAt.apply(strike - gap).plus(-1, struckAt.apply(strike + gap));
        double perGap = sign / (2 * gap);
        // The vanilla is homogeneous in the spot and the strike, which gives its derivative in the strike exactly.
        PriceAndGreeks cash = new PriceAndGreeks(
                Math.max(sign * (spot * vanilla.delta() - vanilla.price()) / strike, 0),
                sign * spot * vanilla.gamma() / strike,
                perGap * spread.gamma(),
                perGap * spread.vega(),
                perGap * spread.theta(),
                perGap * spread.rho());
        return option.paysCash() ? cash : cash.plus(strike - 1, cash).plus(sign, vanilla);
    }

    /** The price alone. */
    private static PriceAndGreeks forwardStart(ForwardStartOption option, Model model) {
        double start = model.years(option.start());
        double end = model.years(option.expiry());
        double carry = model.forward(end) / model.forward(start);
        double strike = option.moneyness() / carry;
        HestonParameters heston = ((Heston) model.dynamics()).parameters(model);
        double perUnit = FourierSmile.forward(heston, start, end, !option.onReturn(), Math.log(strike))
                .option(option.right().sign(), strike);
        return new PriceAndGreeks(
                model.discount(end) * (option.onReturn() ? carry : model.forward(end)) * perUnit, 0, 0, 0, 0, 0);
    }
}
