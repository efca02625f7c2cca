package dev.pawl.analytics.risk;

import dev.pawl.analytics.ExchangeRates;
import dev.pawl.core.OpenPosition;
import dev.pawl.core.Shard;
import dev.pawl.core.StoredMarket;
import dev.pawl.domain.Currencies;
import dev.pawl.domain.result.BucketedRisk;
import dev.pawl.domain.result.BucketedRisk.Bucket;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.model.QuantoMarket;
import dev.pawl.pricing.risk.QuoteRisk;
import dev.pawl.pricing.risk.RiskFactor;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Works out the bucketed risk of a shard's trades as they stood when it was made. It may then run on any thread. */
public final class BucketedRisks {
    private static final Comparator<Bucket> BUCKET_ORDER = Comparator.comparing(
                    Bucket::date, Comparator.nullsFirst(Comparator.<LocalDate>naturalOrder()))
            .thenComparing(Bucket::strike, Comparator.nullsFirst(Comparator.<Double>naturalOrder()));

    private final List<OpenPosition> positions;
    private final Instant time;
    private final long sequence;
    private final @Nullable String base;
    private final ExchangeRates rates;
    private final Set<String> fxPairs;
    private final Map<String, TradingCalendar> calendars = new HashMap<>();

    /**
     * The figures, by book or trade.
     *
     * @param omissions in words, the books or trades that have none, or leave trades out
     */
    public record Report(List<BucketedRisk> risks, List<String> omissions) {}

    private record Owner(String book, @Nullable String tradeId, String currency) {}

    private record Curve(BucketedRisk.Measure measure, String factor) {}

    /** One owner's running sums. A bucket's key has a value of zero. */
    private static final class Sums {
        final Map<Curve, Map<Bucket, Double>> curves =
                new TreeMap<>(Comparator.comparing(Curve::measure).thenComparing(Curve::factor));
        int pending;

        @Nullable
        String missingRate;
    }

    /** With a {@code base} currency, every figure is converted to it. */
    public BucketedRisks(Shard shard, @Nullable String base) {
        this.base = base;
        positions = shard.openPositions();
        time = shard.clock();
        sequence = shard.sequence();
        StoredMarket market = shard.storedMarket();
        rates = new ExchangeRates(market);
        fxPairs = market.fxPairs().keySet();
        market.symbols().forEach(symbol -> calendars.put(symbol, market.calendar(symbol)));
    }

    /**
     * The figures of the trades that are wanted.
     *
     * @param between runs after each market's trades, and may pause
     * @throws CancellationException if the thread is interrupted
     */
    public Report run(boolean isByTrade, Predicate<TradeFacts> wanted, Runnable between) {
        Map<Owner, Sums> sums = new LinkedHashMap<>();
        IdentityHashMap<QuantoMarket, List<OpenPosition>> groups = new IdentityHashMap<>();
        List<QuantoMarket> markets = new ArrayList<>();
        for (OpenPosition position :
                positions.stream().filter(each -> wanted.test(each.facts())).toList()) {
            sums.computeIfAbsent(ownerOf(position, isByTrade), owner -> new Sums());
            if (groups.putIfAbsent(position.market(), new ArrayList<>()) == null) {
                markets.add(position.market());
            }
            Objects.requireNonNull(groups.get(position.market())).add(position);
        }
        for (QuantoMarket market : markets) {
            QuoteRisk risk = new QuoteRisk(market);
            for (OpenPosition position : Objects.requireNonNull(groups.get(market))) {
                Sums own = Objects.requireNonNull(sums.get(ownerOf(position, isByTrade)));
                Claim claim = position.claim();
                if (claim == null) {
                    own.pending++;
                } else {
                    risk.add(
                            claim,
                            position.valuer(),
                            figures ->
                                    figures.ifPresentOrElse(found -> add(position, found, own), () -> own.pending++));
                }
            }
            risk.finish();
            between.run();
        }
        return report(sums);
    }

    private void add(OpenPosition position, QuoteRisk.Figures figures, Sums sums) {
        String currency = position.currency();
        Double rate = base == null ? Double.valueOf(1) : rates.rate(currency, base);
        if (rate == null) {
            sums.missingRate = ExchangeRates.missing(currency, Objects.requireNonNull(base));
            return;
        }
        double units = rate * position.quantity();
        figures.byFactor().forEach((factor, value) -> add(factor, units * value, sums));
        figures.delta().forEach((symbol, delta) -> {
            if (fxPairs.contains(symbol)) {
                add(RiskFactor.of(BucketedRisk.Measure.FX, symbol), units * delta, sums);
            }
        });
        String parent = Currencies.parentOf(currency);
        if (base != null && !parent.equals(Currencies.parentOf(base))) {
            double held = Objects.requireNonNull(rates.rate(currency, parent)) * position.quantity() * figures.price();
            add(RiskFactor.of(BucketedRisk.Measure.FX, parent + "/" + base), held, sums);
        }
    }

    private void add(RiskFactor factor, double value, Sums sums) {
        TradingCalendar calendar = factor.measure() == BucketedRisk.Measure.RHO
                ? TradingCalendar.DEFAULT
                : calendars.getOrDefault(factor.name(), TradingCalendar.DEFAULT);
        sums.curves
                .computeIfAbsent(new Curve(factor.measure(), factor.name()), curve -> new HashMap<>())
                .merge(
                        new Bucket(factor.date() == null ? null : calendar.dateOf(factor.date()), factor.strike(), 0),
                        value,
                        Double::sum);
    }

    private Report report(Map<Owner, Sums> sums) {
        List<BucketedRisk> risks = new ArrayList<>();
        List<String> omissions = new ArrayList<>();
        for (Owner owner : sums.keySet().stream()
                .sorted(Comparator.comparing(Owner::book).thenComparing(Owner::currency))
                .toList()) {
            Sums own = Objects.requireNonNull(sums.get(owner));
            String name = owner.tradeId != null ? "trade " + owner.tradeId : "book " + owner.book;
            if (own.missingRate != null) {
                omissions.add(name + " is pending: " + own.missingRate);
                continue;
            }
            if (own.pending > 0) {
                omissions.add(
                        owner.tradeId != null
                                ? name + " has no price"
                                : name + " leaves out " + own.pending + " with no price");
            }
            own.curves.forEach((curve, buckets) -> risks.add(new BucketedRisk(
                    owner.book,
                    owner.tradeId,
                    curve.measure,
                    curve.factor,
                    owner.currency,
                    time,
                    sequence,
                    buckets.entrySet().stream()
                            .map(each -> new Bucket(
                                    each.getKey().date(), each.getKey().strike(), each.getValue()))
                            .sorted(BUCKET_ORDER)
                            .toList(),
                    own.pending)));
        }
        return new Report(risks, omissions);
    }

    private Owner ownerOf(OpenPosition position, boolean isByTrade) {
        return new Owner(
                position.facts().book(),
                isByTrade ? position.facts().tradeId() : null,
                base != null ? base : position.currency());
    }
}
