package dev.pawl.pricing.calibration;

import dev.pawl.domain.Currencies;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.chain.DroppedQuotes;
import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.event.Dividends;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.market.Accrual;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Models;
import dev.pawl.pricing.model.UnpriceableException;
import dev.pawl.pricing.smile.SmoothSurface;
import dev.pawl.pricing.smile.SurfaceFitter;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Turns an option chain into market events: forwards and rates from put-call parity, then one smooth surface without
 * arbitrage through the quotes' spreads. The same chain and given market always give the same events. Internal.
 */
public final class ChainCalibrator {
    /** A chain is refused if most of its quotes lie further than this share of their vol from the surface. */
    private static final double FAR = 0.1;

    /** A fit with a smaller share of its quotes inside their spreads gets a note. */
    private static final double USUAL_SHARE = 0.9;

    private ChainCalibrator() {}

    /**
     * Fits a chain. If it implies rates, {@code given} keeps them for the other symbols of that currency.
     *
     * @throws UnpriceableException with the cause, if it cannot be fitted
     */
    public static ChainFit fit(OptionChain chain, GivenMarket given) {
        DroppedQuotes dropped = new DroppedQuotes(chain.dropped());
        try {
            ChainFit fit = fit(chain, given, dropped);
            if (fit.fitsRates()) {
                given.implied(chain.symbol(), fit.rates());
            }
            return fit;
        } catch (UnpriceableException | InvalidInputException e) {
            throw new UnpriceableException("cannot fit the chain of " + chain.symbol() + " at " + chain.time() + ": "
                    + e.getMessage() + (dropped.counts().isEmpty() ? "" : " (dropped: " + dropped + ")"));
        }
    }

    private static ChainFit fit(OptionChain chain, GivenMarket given, DroppedQuotes dropped) {
        List<ExpiryQuotes> quotes = ExpiryQuotes.of(chain, dropped);
        if (quotes.isEmpty()) {
            throw new UnpriceableException("no live option has both a bid and an ask");
        }
        List<String> notes = new ArrayList<>();
        ImpliedCarry implied = new ImpliedCarry(chain, quotes, given, notes::add);
        List<ExpiryVols> converted = quotes.stream()
                .flatMap(each -> ExpiryVols.of(each, implied, dropped).stream())
                .toList();
        if (converted.isEmpty()) {
            throw new UnpriceableException(
                    "no expiry has three strikes with a vol; are the prices per share, and in the strikes' units?");
        }
        List<ExpiryVols> expiries = implied.exercise == ExerciseStyle.AMERICAN
                ? corrected(chain, converted, implied.carry, given.model(chain.symbol()))
                : converted;
        SmoothSurface surface = surface(expiries);
        checkFit(expiries, surface, notes);
        return new ChainFit(
                chain.listing(),
                Tick.of(chain.time(), chain.symbol(), implied.carry.asset().spot()),
                rates(chain, Objects.requireNonNull(implied.carry.market().rates())),
                dividends(chain, implied.carry.asset(), given),
                volatility(chain, expiries, surface),
                implied.fitsRates,
                implied.exercise,
                expiries,
                surface,
                dropped.counts(),
                List.copyOf(notes));
    }

    private static SmoothSurface surface(List<ExpiryVols> expiries) {
        return SurfaceFitter.fit(expiries.stream().map(ExpiryVols::smileQuotes).toList());
    }

    private static Volatility volatility(OptionChain chain, List<ExpiryVols> expiries, SmoothSurface surface) {
        List<Volatility.Smile> smiles = IntStream.range(0, expiries.size())
                .mapToObj(i ->
                        SmileSampler.sample(expiries.get(i), surface.smiles().get(i)))
                .toList();
        return new Volatility(
                new Moment.Exact(chain.time()), null, chain.symbol(), null, List.of(), smiles, Quoted.FORWARD);
    }

    /** Local vol stands in for the stochastic models, whose Americans cost too much to price here. */
    private static List<ExpiryVols> corrected(
            OptionChain chain, List<ExpiryVols> expiries, CarryFitter.Carry carry, ModelName model) {
        VolSurface first = volatility(chain, expiries, surface(expiries))
                .toSurface(chain.time(), chain.listing().calendar());
        Asset asset = carry.asset().withVols(first);
        AssetDynamics dynamics =
                Models.dynamics(null, model == ModelName.BLACK_SCHOLES ? model : ModelName.LOCAL_VOL, asset);
        Market market = carry.market().with(asset.withDynamics(dynamics));
        return IntStream.range(0, expiries.size())
                .mapToObj(i ->
                        PremiumCorrection.apply(expiries.get(i), first.smiles().get(i), market, chain.symbol()))
                .toList();
    }

    private static void checkFit(List<ExpiryVols> expiries, SmoothSurface surface, List<String> notes) {
        int count = 0;
        int far = 0;
        int outside = 0;
        for (ExpiryVols expiry : expiries) {
            for (VolQuote quote : expiry.fitted()) {
                double vol = Math.sqrt(surface.at(expiry.moneyness(quote.strike()), expiry.years())
                                .value()
                        / expiry.years());
                count++;
                far += quote.miss(vol) <= FAR * vol ? 0 : 1;
                outside += quote.hasSpread() && !quote.allows(vol) ? 1 : 0;
            }
        }
        String causes = "they may be stale, or of different times or underlyings";
        if (2 * far > count) {
            throw new UnpriceableException("no surface without arbitrage comes near " + far + " of its " + count
                    + " quotes; " + causes + ", or calls may be labelled as puts");
        }
        if (outside > (1 - USUAL_SHARE) * count) {
            notes.add(outside + " quotes contradict the others, and are priced outside their spreads; " + causes);
        }
    }

    private static Rates rates(OptionChain chain, RateCurve curve) {
        List<Rates.Point> points = points(curve, chain.time());
        return new Rates(
                new Moment.Exact(chain.time()),
                null,
                Currencies.parentOf(chain.listing().currency()),
                points.size() > 1 ? null : points.get(0).rate(),
                points.size() > 1 ? points : List.of());
    }

    private static Dividends dividends(OptionChain chain, Asset asset, GivenMarket given) {
        Optional<Dividends> known = given.dividends(chain.symbol());
        LocalDate today = chain.listing().calendar().dateOf(chain.time());
        RateCurve yields = asset.yieldCurve();
        return new Dividends(
                new Moment.Exact(chain.time()),
                null,
                chain.symbol(),
                asset.yield(),
                known.stream()
                        .flatMap(each -> each.cash().stream())
                        .filter(each -> each.date().isAfter(today))
                        .toList(),
                known.stream()
                        .flatMap(each -> each.proportional().stream())
                        .filter(each -> each.date().isAfter(today))
                        .toList(),
                yields == null ? List.of() : points(yields, chain.time()),
                false);
    }

    /** A curve's zero rates as they are seen at a later time. */
    private static List<Rates.Point> points(RateCurve curve, Instant now) {
        Accrual accrual = curve.from(now);
        List<Rates.Point> points = new ArrayList<>();
        for (RateCurve.Pillar pillar : curve.pillars()) {
            double years = Years.between(now, pillar.date());
            if (years > 0) {
                boolean stands = curve.asOf().equals(now) || curve.pillars().size() == 1;
                points.add(new Rates.Point(
                        new Moment.Exact(pillar.date()), stands ? pillar.rate() : accrual.total(years) / years));
            }
        }
        return points.isEmpty()
                ? List.of(new Rates.Point(new Moment.Exact(Years.after(now, 1)), accrual.rate(0)))
                : points;
    }
}
