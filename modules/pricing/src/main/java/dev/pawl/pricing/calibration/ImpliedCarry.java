package dev.pawl.pricing.calibration;

import dev.pawl.domain.Limits;
import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.event.Dividends;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.market.Accrual;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.jspecify.annotations.Nullable;

/** Works out a chain's exercise style, rates, spot and yields, from what is given and from put-call parity. */
final class ImpliedCarry {
    /** A rate that parity fixes no better than this gets a note. */
    private static final double DOUBTFUL_RATE = 0.01;

    /** How far an exchange's own forward is trusted, as a share of it. */
    private static final double STATED_ERROR = 0.001;

    /** Quotes of no stated style are American if that halves the misfit of parity, and lowers it by this much. */
    private static final double EVIDENCE = 2;

    final ExerciseStyle exercise;
    final boolean isInverse;
    final boolean fitsRates;
    final CarryFitter.Carry carry;

    private final List<ExpiryQuotes> expiries;
    private final Instant now;

    ImpliedCarry(OptionChain chain, List<ExpiryQuotes> expiries, GivenMarket given, Consumer<String> notes) {
        this.expiries = expiries;
        now = chain.time();
        isInverse = chain.quotes().get(0).inverse();
        if (chain.quotes().stream().anyMatch(quote -> quote.inverse() != isInverse)) {
            throw new UnpriceableException("some prices are in money and some in units of the underlying");
        }
        Double spot = statedSpot(chain, given);
        CarryFitter fitter = new CarryFitter(now, chain.listing().currency(), givenAsset(chain, given), spot);
        RateCurve known = given.rates(chain.listing())
                .map(rates -> rates.toCurve(earlier(rates.time().on(TradingCalendar.DEFAULT))))
                .orElse(null);
        fitsRates = known == null;
        if (fitsRates
                && !isInverse
                && expiries.stream().allMatch(each -> ParityLine.pairs(each).isEmpty())) {
            throw new UnpriceableException(
                    "no strike has a two-sided call and put, so parity gives no forward; give a spot and a rate");
        }
        ParityRates european = fitsRates && !isInverse
                ? ParityRates.of(now, expiries)
                : new ParityRates(known == null ? RateCurve.flat(now, 0) : known, 0);
        ExerciseStyle stated = isInverse ? ExerciseStyle.EUROPEAN : statedExercise(chain);
        AmericanParity parity = new AmericanParity(fitter, expiries);
        AmericanParity.Solution american =
                stated == ExerciseStyle.EUROPEAN ? null : parity.solve(known == null ? parity.rates() : known);
        if (american != null
                && (stated != null || 2 * american.misfit() + EVIDENCE < parity.europeanMisfit(european.curve()))) {
            exercise = ExerciseStyle.AMERICAN;
            carry = american.carry();
        } else {
            exercise = ExerciseStyle.EUROPEAN;
            carry = fitter.fit(european.curve(), forwards(european.curve()));
        }
        if (stated == null) {
            notes.accept("the quotes do not give their exercise style; by put-call parity they are taken to be "
                    + (exercise == ExerciseStyle.AMERICAN ? "American" : "European"));
        }
        if (fitsRates && isInverse) {
            notes.accept(
                    "prices in coins imply no interest rate, so it is zero, as in the exchange's own vols; give rates to replace it");
        } else if (fitsRates && (exercise == ExerciseStyle.AMERICAN || european.error() > DOUBTFUL_RATE)) {
            notes.accept("these quotes fix the interest rate only roughly; give rates if you have them");
        }
        if (spot != null && carry.asset().spot() != spot) {
            notes.accept("the options imply a spot of " + carry.asset().spot() + ", which is used in place of " + spot);
        }
    }

    private List<CarryFitter.Forward> forwards(RateCurve rates) {
        Accrual interest = rates.from(now);
        return expiries.stream()
                .flatMap(each -> forward(each, Math.exp(-interest.total(each.years()))).stream())
                .filter(forward -> forward.value() > 0 && forward.value() < Limits.MAGNITUDE)
                .toList();
    }

    /** By parity. An exchange's own forward serves where there are no pairs, or their spreads are wide and allow it. */
    private Optional<CarryFitter.Forward> forward(ExpiryQuotes expiry, double discount) {
        List<ParityLine.Pair> pairs = ParityLine.pairs(expiry);
        Double stated = expiry.statedForward();
        Optional<CarryFitter.Forward> own = Optional.ofNullable(stated)
                .map(value -> new CarryFitter.Forward(expiry.expiry(), value, STATED_ERROR * value));
        if (pairs.isEmpty()) {
            return own;
        }
        // In coins, call − put = 1 − strike / forward: a line with no discount, once it is multiplied by the forward.
        double unit = !isInverse
                ? 1
                : stated != null
                        ? stated
                        : new Median()
                                .evaluate(pairs.stream()
                                        .mapToDouble(pair -> pair.strike() / (1 - pair.difference()))
                                        .toArray());
        double slope = isInverse ? 1 : discount;
        ParityLine line = new ParityLine(pairs.stream()
                .map(pair -> new ParityLine.Pair(pair.strike(), unit * pair.difference(), unit * pair.error()))
                .toList());
        ParityLine.Measured found = line.forward(slope);
        return stated != null && found.error() > STATED_ERROR * stated && line.agreement(slope, stated) >= 0.5
                ? own
                : Optional.of(new CarryFitter.Forward(expiry.expiry(), found.value(), found.error()));
    }

    private Asset givenAsset(OptionChain chain, GivenMarket given) {
        TradingCalendar calendar = chain.listing().calendar();
        Dividends dividends = given.dividends(chain.symbol()).orElse(null);
        if (dividends == null || chain.listing().future()) {
            return new Asset(
                    chain.symbol(), 1, null, 0, List.of(), chain.listing().future());
        }
        List<Asset.Payout> payouts = dividends.discrete().stream()
                .map(each -> new Asset.Payout(calendar.startOf(each.exDate()), each.cash(), each.fraction()))
                .toList();
        RateCurve yields = dividends.toCurve(earlier(dividends.time().on(calendar)), calendar);
        Asset asset = new Asset(chain.symbol(), 1, null, dividends.yield(), payouts, false);
        return yields == null ? asset : asset.withYields(yields);
    }

    /** A curve dated by the day's close may be given for quotes from earlier in that day. */
    private Instant earlier(Instant time) {
        return time.isBefore(now) ? time : now;
    }

    private static @Nullable Double statedSpot(OptionChain chain, GivenMarket given) {
        double[] spots = chain.quotes().stream()
                .flatMap(quote -> Stream.ofNullable(quote.spot()))
                .mapToDouble(each -> each)
                .toArray();
        Optional<Tick> tick = given.tick(chain.symbol());
        boolean isTickFresh = given.freshTick(chain.listing(), chain.time()).isPresent();
        return spots.length == 0 || isTickFresh
                ? tick.map(Tick::level).orElse(null)
                : Double.valueOf(spots[spots.length - 1]);
    }

    private static @Nullable ExerciseStyle statedExercise(OptionChain chain) {
        List<ExerciseStyle> styles = chain.quotes().stream()
                .flatMap(quote -> Stream.ofNullable(quote.exercise()))
                .distinct()
                .toList();
        if (styles.size() > 1) {
            throw new UnpriceableException("it mixes American and European options; fit one kind at a time");
        }
        return styles.isEmpty() ? null : styles.get(0);
    }
}
