package dev.pawl.domain.state;

import dev.pawl.domain.Default;
import dev.pawl.domain.FieldName;
import dev.pawl.domain.event.ModelChoice;
import dev.pawl.domain.event.RiskLimit;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.market.Dividend;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.product.ShareSplit;
import dev.pawl.domain.product.Stock;
import dev.pawl.domain.time.TradingCalendar;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One record of a shard's stored state. Only facts are kept: averages, baskets and payments are worked out from them
 * afresh, which is what lets a corrected fixing correct all that followed from it.
 *
 * <p>A {@code touched} is the shard's clock when the fact last changed. Valuation times derive from these, so that they
 * do not depend on when repricing happened to run.
 */
public sealed interface Fact extends Keyed
        permits Fact.Progress,
                Fact.Listing,
                Fact.ListingAnchor,
                Fact.CurveAnchor,
                Fact.Tape,
                Fact.Session,
                Fact.Curve,
                Fact.Correlated,
                Fact.Retired,
                Fact.Renamed,
                Fact.Limited,
                TradeFacts,
                RiskFact {
    /**
     * The shard's position in its journal, its clock and its counters.
     *
     * @param clock the latest time seen
     * @param sealed the latest time of a clock event
     * @param suspectTicks quotes with no market, and ticks too far from the last to count at once
     * @param rules the version of the lifecycle rules by which its trades' steps have been published
     */
    record Progress(
            long sequence,
            Instant clock,
            Instant sealed,
            long lateTicks,
            @Default("0") long suspectTicks,
            @Default("1") int rules)
            implements Fact {
        @Override
        public String key() {
            return "progress";
        }
    }

    /**
     * A symbol's description, vols, dividends and corporate actions. Vol strikes and cash dividends are per current
     * share.
     *
     * @param earlierHours the zones and closes that it had before its present description
     * @param forecastAt the time of its last dividends event
     * @param yieldCurve zero dividend yields, in place of {@code yield}
     * @param dividendTimes when each of the dividends was forecast; empty in the first release's state
     */
    record Listing(
            String symbol,
            Instant touched,
            @Nullable Underlying description,
            @Nullable VolSurface vols,
            double yield,
            List<Dividend> dividends,
            @FieldName("splits") List<Adjustment> adjustments,
            List<TradingCalendar.Hours> earlierHours,
            @Nullable Instant forecastAt,
            @Nullable RateCurve yieldCurve,
            List<Instant> dividendTimes,
            @Nullable ModelChoice model)
            implements Fact {
        public Listing {
            earlierHours = List.copyOf(earlierHours);
            dividends = List.copyOf(dividends);
            dividendTimes = List.copyOf(dividendTimes);
            adjustments = List.copyOf(adjustments);
        }

        @Override
        public String key() {
            return "listing/" + symbol;
        }
    }

    /** The listing whose vols and dividends a symbol's streamed prices are expanded around. */
    record ListingAnchor(Listing listing) implements Fact {
        @Override
        public String key() {
            return "anchor/" + listing.key();
        }
    }

    /** The curve that streamed prices in a currency are expanded around. */
    record CurveAnchor(Curve curve) implements Fact {
        @Override
        public String key() {
            return "anchor/" + curve.key();
        }
    }

    /**
     * A split or a special dividend, ordered among the ticks by its time and sequence.
     *
     * @param ratio for a special dividend, the last price before it over that price less the cash
     * @param cash the special dividend; zero in a split
     * @param subtracts whether levels fall by the cash, and not by the ratio
     */
    record Adjustment(
            Instant time,
            long sequence,
            double ratio,
            @Default("0") double cash,
            boolean subtracts) {
        public boolean isSplit() {
            return cash == 0;
        }

        /** What it does to a product on the symbol. A share's holder is paid a special dividend, so is not adjusted. */
        public ShareSplit effectOn(Product product, String symbol) {
            if (!isSplit() && product instanceof Stock) {
                return new ShareSplit(symbol, 1);
            }
            return subtracts && !product.isAdjustedByRatio()
                    ? new ShareSplit(symbol, 1, cash)
                    : new ShareSplit(symbol, ratio);
        }

        /** How many units one unit of a product becomes. */
        public double unitsOf(Product product, String symbol) {
            return product.underlyings().contains(symbol) ? product.unitsAfter(effectOn(product, symbol)) : 1;
        }

        public boolean isBefore(Instant other, long itsSequence) {
            return time.equals(other) ? sequence < itsSequence : time.isBefore(other);
        }
    }

    /**
     * The last change of name from a symbol.
     *
     * @param redirects whether events for the old symbol still go to the new
     */
    record Renamed(String symbol, String to, Instant time, boolean redirects) implements Fact {
        @Override
        public String key() {
            return "renamed/" + symbol;
        }
    }

    /**
     * A symbol's recent ticks: the latest in order, and the peaks and troughs that no later tick has passed.
     *
     * @param unconfirmed a tick so far from the last that it waits for the next
     * @param suspectAt the time of the last tick that was set aside
     */
    record Tape(
            String symbol,
            Instant touched,
            List<Print> latest,
            List<Print> peaks,
            List<Print> troughs,
            @Nullable Print unconfirmed,
            @Nullable Instant suspectAt)
            implements Fact {
        public Tape {
            latest = List.copyOf(latest);
            peaks = List.copyOf(peaks);
            troughs = List.copyOf(troughs);
        }

        @Override
        public String key() {
            return "tape/" + symbol;
        }
    }

    /**
     * A summary of a symbol's ticks from one close to the next, and the official close and open of the later one's day.
     */
    record Session(
            String symbol,
            LocalDate date,
            @Nullable Bar bar,
            @Nullable Print fixing,
            @Nullable Print opening) implements Fact {
        @Override
        public String key() {
            return "session/" + symbol + "/" + date;
        }
    }

    /** The four ticks that are kept of a session. The high and low are from trading hours, if any tick was. */
    record Bar(Print first, Print high, Print low, Print last) {}

    /** A currency's rates. */
    record Curve(String currency, Instant touched, RateCurve curve) implements Fact {
        @Override
        public String key() {
            return "curve/" + currency;
        }
    }

    /** A pair's correlation. */
    record Correlated(SymbolPair pair, Instant touched, double value) implements Fact {
        @Override
        public String key() {
            // A symbol may hold a slash, so the length says where the first one ends.
            return "correlation/" + pair.first().length() + "/" + pair;
        }
    }

    /** What a book's dropped trades had paid, so that its total does not change when their retention ends. */
    record Retired(String book, String currency, double paid) implements Fact {
        @Override
        public String key() {
            return "retired/" + currency + "/" + book;
        }
    }

    /** A limit that is in force. */
    record Limited(RiskLimit limit) implements Fact {
        @Override
        public String key() {
            return "limit/" + limit.measure() + "\t" + limit.book() + "\t" + Objects.toString(limit.symbol(), "");
        }
    }
}
