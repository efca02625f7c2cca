package dev.pawl.benchmarks;

import dev.pawl.cli.support.SymbolFile;
import dev.pawl.codec.file.ChainFile;
import dev.pawl.codec.file.FileOptions;
import dev.pawl.codec.file.Report;
import dev.pawl.core.Shard;
import dev.pawl.core.ShardOptions;
import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.chain.OptionQuote;
import dev.pawl.domain.event.ModelChoice;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Intake;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.calibration.ChainCalibrator;
import dev.pawl.pricing.calibration.ChainFit;
import dev.pawl.pricing.calibration.GivenMarket;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/**
 * Times the calibration of option chains, and counts the quotes that its events price inside their spreads. The events
 * are given to a shard, as {@code pawl price} gives them, so the count owes nothing to the calibration's own arithmetic.
 */
final class ChainRun {
    private static final int RUNS = 3;
    private static final double SHORTEST_YEARS = 7 / 365.0;
    private static final double LONGEST_YEARS = 3;

    private ChainRun() {}

    /** {@code files} are as {@code SYMBOL=FILE}; with none, two invented chains are fitted. */
    static void report(List<String> files) throws IOException {
        List<OptionChain> chains = new ArrayList<>();
        for (String given : files) {
            SymbolFile each = SymbolFile.parse("--chain", given);
            List<OptionChain> days = ChainFile.read(
                    each.file(),
                    new ChainFile.Request(each.symbol(), null, null, null, null, "a time column"),
                    FileOptions.DETECT,
                    new Report(rejection -> System.err.println(rejection.message()), note -> {}));
            chains.add(days.get(days.size() - 1));
        }
        if (files.isEmpty()) {
            chains.addAll(List.of(SampleChain.index(), SampleChain.stock()));
        }
        MarkdownTable.header(
                "chain", "quotes", "fitted", "counted", "`black-scholes`: s", "inside", "`local-vol`: s", "inside");
        for (OptionChain chain : chains) {
            GivenMarket underLocalVol = new GivenMarket();
            underLocalVol.accept(ModelChoice.of(chain.time(), chain.symbol(), ModelName.LOCAL_VOL));
            ChainFit fit = ChainCalibrator.fit(chain, new GivenMarket());
            List<Listed> counted = counted(chain, fit);
            MarkdownTable.row(
                    chain.symbol() + " " + chain.listing().calendar().dateOf(chain.time()),
                    MarkdownTable.count(chain.quotes().size()),
                    MarkdownTable.count(fit.score().quotes()),
                    MarkdownTable.count(counted.size()),
                    MarkdownTable.figure(seconds(chain, new GivenMarket())),
                    shareInside(fit, counted, ModelName.BLACK_SCHOLES),
                    MarkdownTable.figure(seconds(chain, underLocalVol)),
                    shareInside(ChainCalibrator.fit(chain, underLocalVol), counted, ModelName.LOCAL_VOL));
        }
    }

    /** The least CPU time of a few fits. */
    private static double seconds(OptionChain chain, GivenMarket given) {
        double best = Double.POSITIVE_INFINITY;
        for (int run = 0; run < RUNS; run++) {
            long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            ChainCalibrator.fit(chain, given);
            best = Math.min(best, (ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start) / 1e9);
        }
        return best;
    }

    private record Listed(Claim option, double bid, double ask) {}

    /** Every live American with a spread, fitted or not; of Europeans, those out of the money from a week to three years. */
    private static List<Listed> counted(OptionChain chain, ChainFit fit) {
        Model carry = market(fit, ModelName.BLACK_SCHOLES).carry(chain.symbol());
        Map<Claim, OptionQuote> latest = new LinkedHashMap<>();
        for (OptionQuote quote : chain.quotes()) {
            Instant expiry = quote.expiresAt(chain.listing().calendar());
            double years = carry.years(expiry);
            if (fit.exercise() == ExerciseStyle.AMERICAN && years > 0) {
                latest.put(new American(chain.symbol(), quote.right(), quote.strike(), expiry), quote);
            } else if (years >= SHORTEST_YEARS
                    && years <= LONGEST_YEARS
                    && quote.right().intrinsic(carry.forward(years), quote.strike()) == 0) {
                latest.put(new European(chain.symbol(), quote.right(), quote.strike(), expiry), quote);
            }
        }
        List<Listed> counted = new ArrayList<>();
        latest.forEach((option, quote) -> {
            double years = carry.years(quote.expiresAt(chain.listing().calendar()));
            double unit = quote.inverse() ? carry.forward(years) * carry.discount(years) : 1;
            counted.add(new Listed(
                    option,
                    unit * Objects.requireNonNullElse(quote.bid(), 0.0),
                    unit * Objects.requireNonNullElse(quote.ask(), 0.0)));
        });
        return counted.stream()
                .filter(each -> each.bid > 0 && each.ask > each.bid)
                .toList();
    }

    private static Market market(ChainFit fit, ModelName model) {
        Shard shard = Shard.create(ShardOptions.OFFLINE.withoutStreaming(), new Shard.Listener() {});
        Intake intake = new Intake();
        fit.events()
                .forEach(event -> intake.admit(new Input(event, new Origin.Generated("the calibration")))
                        .ifPresent(shard::apply));
        return shard.market(List.of(fit.listing().symbol()), model);
    }

    private static String shareInside(ChainFit fit, List<Listed> counted, ModelName model) {
        Market market = market(fit, model);
        long inside = counted.stream()
                .filter(each -> {
                    double price = Valuer.best().price(each.option, market);
                    return price >= each.bid && price <= each.ask;
                })
                .count();
        return counted.isEmpty()
                ? "n/a"
                : String.format(Locale.ROOT, "%.1f%%", Math.floor(1000.0 * inside / counted.size()) / 10);
    }
}
