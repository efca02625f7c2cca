package dev.pawl.pricing.calibration;

import dev.pawl.domain.chain.DropReason;
import dev.pawl.domain.chain.DroppedQuotes;
import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.chain.OptionQuote;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.jspecify.annotations.Nullable;

/**
 * The two-sided quotes of one expiry, by ascending strike.
 *
 * @param statedForward the exchange's own forward, if the quotes give it
 */
record ExpiryQuotes(
        Instant expiry,
        double years,
        List<Strike> strikes,
        @Nullable Double statedForward) {
    /** The most expiries in one chain. */
    private static final int MOST = 200;

    private static final double LONGEST_YEARS = 50;

    /** A bid and an ask, both positive. */
    record Price(double bid, double ask) {
        double mid() {
            return (bid + ask) / 2;
        }
    }

    /** The call and the put of one strike; at least one is there. */
    record Strike(
            double level, @Nullable Price call, @Nullable Price put) {
        @Nullable
        Price of(Right right) {
            return right == Right.CALL ? call : put;
        }
    }

    private record Contract(Instant expiry, double strike, Right right) {}

    int size() {
        return strikes.stream()
                .mapToInt(each -> each.call != null && each.put != null ? 2 : 1)
                .sum();
    }

    /** Keeps each live option's latest quote if it has both sides, and counts the rest. */
    static List<ExpiryQuotes> of(OptionChain chain, DroppedQuotes dropped) {
        TradingCalendar calendar = chain.listing().calendar();
        Map<Contract, OptionQuote> latest = new LinkedHashMap<>();
        chain.quotes()
                .forEach(quote ->
                        latest.put(new Contract(quote.expiresAt(calendar), quote.strike(), quote.right()), quote));
        dropped.add(DropReason.REPEATED, chain.quotes().size() - latest.size());
        if (latest.size() > OptionChain.MOST_QUOTES) {
            throw new UnpriceableException(
                    "it has " + latest.size() + " options, and the limit is " + OptionChain.MOST_QUOTES);
        }
        Instant fresh = latest.values().stream()
                .map(quote -> quote.time().on(calendar))
                .max(Comparator.naturalOrder())
                .orElse(chain.time())
                .minus(OptionChain.STALE);
        Map<Instant, List<OptionQuote>> byExpiry = new TreeMap<>();
        latest.forEach((contract, quote) -> {
            DropReason reason = !contract.expiry.isAfter(chain.time())
                    ? DropReason.EXPIRED
                    : Years.between(chain.time(), contract.expiry) > LONGEST_YEARS
                            ? DropReason.TOO_DISTANT
                            : quote.time().on(calendar).isBefore(fresh) ? DropReason.STALE : faultOf(quote);
            if (reason == null) {
                byExpiry.computeIfAbsent(contract.expiry, each -> new ArrayList<>())
                        .add(quote);
            } else {
                dropped.add(reason, 1);
            }
        });
        if (byExpiry.size() > MOST) {
            throw new UnpriceableException("it has " + byExpiry.size() + " expiries, and the limit is " + MOST);
        }
        return byExpiry.entrySet().stream()
                .map(each -> of(each.getKey(), chain.time(), each.getValue()))
                .toList();
    }

    private static @Nullable DropReason faultOf(OptionQuote quote) {
        double bid = Objects.requireNonNullElse(quote.bid(), 0.0);
        double ask = Objects.requireNonNullElse(quote.ask(), 0.0);
        return bid == 0 ? DropReason.NO_BID : ask == 0 ? DropReason.NO_ASK : bid > ask ? DropReason.CROSSED : null;
    }

    private static ExpiryQuotes of(Instant expiry, Instant now, List<OptionQuote> quotes) {
        Map<Double, Strike> strikes = new TreeMap<>();
        for (OptionQuote quote : quotes) {
            Price price = new Price(Objects.requireNonNull(quote.bid()), Objects.requireNonNull(quote.ask()));
            Strike known = strikes.getOrDefault(quote.strike(), new Strike(quote.strike(), null, null));
            strikes.put(
                    quote.strike(),
                    quote.right() == Right.CALL
                            ? new Strike(known.level, price, known.put)
                            : new Strike(known.level, known.call, price));
        }
        double[] forwards = quotes.stream()
                .flatMap(quote -> Stream.ofNullable(quote.forward()))
                .mapToDouble(each -> each)
                .toArray();
        return new ExpiryQuotes(
                expiry,
                Years.between(now, expiry),
                List.copyOf(strikes.values()),
                forwards.length == 0 ? null : new Median().evaluate(forwards));
    }
}
