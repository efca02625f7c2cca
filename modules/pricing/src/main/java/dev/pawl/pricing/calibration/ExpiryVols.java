package dev.pawl.pricing.calibration;

import dev.pawl.domain.chain.DropReason;
import dev.pawl.domain.chain.DroppedQuotes;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.smile.SmileQuotes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * One expiry's forward, discount factor, and quotes as vols. Internal.
 *
 * @param quotes by ascending strike. Where a strike has two, the out-of-the-money one is fitted.
 */
public record ExpiryVols(Instant expiry, double years, double forward, double discount, List<VolQuote> quotes) {
    private static final int FEWEST_STRIKES = 3;

    public ExpiryVols {
        quotes = List.copyOf(quotes);
    }

    public List<VolQuote> fitted() {
        return quotes.stream().filter(VolQuote::isFitted).toList();
    }

    /** The log of a strike over the forward. */
    public double moneyness(double strike) {
        return Math.log(strike / forward);
    }

    SmileQuotes smileQuotes() {
        return new SmileQuotes(
                years,
                fitted().stream()
                        .map(quote -> new SmileQuotes.Point(moneyness(quote.strike()), quote.bidVol(), quote.askVol()))
                        .toList());
    }

    /** Absent if too few quotes have vols. Those that will not be fitted are counted. */
    static Optional<ExpiryVols> of(ExpiryQuotes expiry, ImpliedCarry implied, DroppedQuotes dropped) {
        Model model = implied.carry.model();
        if (implied.carry.outOfLine().contains(expiry.expiry()) || !(model.forward(expiry.years()) > 0)) {
            dropped.add(DropReason.NO_FORWARD, expiry.size());
            return Optional.empty();
        }
        QuoteVols vols = new QuoteVols(model, expiry.years(), implied.exercise);
        double unit = implied.isInverse ? vols.forward() * vols.discount() : 1;
        List<VolQuote> quotes = new ArrayList<>();
        int fitted = 0;
        for (ExpiryQuotes.Strike strike : expiry.strikes()) {
            boolean isCovered = false;
            for (Right right : strike.level() >= vols.forward()
                    ? List.of(Right.CALL, Right.PUT)
                    : List.of(Right.PUT, Right.CALL)) {
                ExpiryQuotes.Price price = strike.of(right);
                if (price == null) {
                    continue;
                }
                boolean isInTheMoney = right.intrinsic(vols.forward(), strike.level()) > 0;
                double bidVol = vols.vol(right, strike.level(), unit * price.bid());
                double askVol =
                        price.ask() == price.bid() ? bidVol : vols.vol(right, strike.level(), unit * price.ask());
                boolean hasVols = askVol > 0 && askVol <= QuoteVols.HIGHEST && bidVol <= askVol;
                boolean isFitted = hasVols && !isCovered && (!isInTheMoney || hasTimeValue(bidVol, askVol));
                if (hasVols) {
                    quotes.add(new VolQuote(
                            right, strike.level(), unit * price.bid(), unit * price.ask(), bidVol, askVol, isFitted));
                }
                dropped.add(isInTheMoney ? DropReason.IN_THE_MONEY : DropReason.NO_VOL, isFitted ? 0 : 1);
                fitted += isFitted ? 1 : 0;
                isCovered |= isFitted;
            }
        }
        if (fitted < FEWEST_STRIKES) {
            dropped.add(DropReason.TOO_FEW, fitted);
            return Optional.empty();
        }
        return Optional.of(new ExpiryVols(expiry.expiry(), expiry.years(), vols.forward(), vols.discount(), quotes));
    }

    /** Whether an in-the-money quote says enough of the vol to stand in for a missing out-of-the-money one. */
    private static boolean hasTimeValue(double bidVol, double askVol) {
        return bidVol > askVol / 2;
    }
}
