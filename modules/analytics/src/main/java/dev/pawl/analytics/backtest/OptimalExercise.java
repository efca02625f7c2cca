package dev.pawl.analytics.backtest;

import dev.pawl.core.Shard;
import dev.pawl.core.TradeView;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.domain.product.Autocallable;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.product.Shout;
import dev.pawl.domain.product.Vanilla;
import dev.pawl.domain.result.StateValue;
import dev.pawl.domain.result.Status;
import dev.pawl.domain.time.Moment;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Cash;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.DateKind;
import dev.pawl.pricing.claim.Portfolio;
import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Simulates holders who exercise and shout, and issuers who call, exactly when the model says that they should. */
final class OptimalExercise {
    /** Time value below this share of the spot is numerical noise. */
    private static final double NOISE = 1e-6;

    private final Shard shard;
    private final Consumer<Event> send;
    private final Consumer<Instant> waitUntil;

    /** {@code waitUntil} moves the clock without a clock event, so a decision can still be made at that instant. */
    OptimalExercise(Shard shard, Consumer<Event> send, Consumer<Instant> waitUntil) {
        this.shard = shard;
        this.send = send;
        this.waitUntil = waitUntil;
    }

    /** Acts on the market as it stands, and at each date on which a holder must decide before {@code next} comes. */
    void actUntil(Instant next) {
        List<TradeView> trades = shard.tradeIds().stream()
                .flatMap(id -> shard.trade(id).stream())
                .filter(trade -> trade.claim() != null)
                .toList();
        NavigableMap<Instant, List<Runnable>> decisions = new TreeMap<>();
        for (TradeView trade : trades) {
            String id = trade.valuation().tradeId();
            Instant date = trade.nextDate();
            if (trade.product() instanceof Autocallable note) {
                program(trade.claim())
                        .filter(rest -> rest.nextDateKind() == DateKind.DECISION
                                && rest.nextDate().isBefore(next))
                        .ifPresent(rest -> decisions
                                .computeIfAbsent(rest.nextDate(), each -> new ArrayList<>())
                                .add(() -> onCallDate(id, note, rest)));
            } else if (isBermudan(trade.product())) {
                if (date != null && date.isBefore(next)) {
                    decisions.computeIfAbsent(date, each -> new ArrayList<>()).add(() -> onExerciseDate(id));
                }
            } else if (new StateValue.Flag(true)
                    .equals(trade.valuation().state().get("actNow"))) {
                send.accept(
                        trade.product() instanceof Shout
                                ? new TradeEvent.Shout(now(), null, id, null)
                                : new TradeEvent.Exercise(now(), null, id, null));
            } else if (trade.claim() instanceof American option) {
                trade.market().assets().values().stream()
                        .flatMap(asset -> asset.payouts().stream())
                        .map(payout -> payout.exAt().minusSeconds(1))
                        .filter(eve ->
                                !eve.isBefore(shard.clock()) && eve.isBefore(next) && eve.isBefore(option.expiry()))
                        .forEach(eve -> decisions
                                .computeIfAbsent(eve, each -> new ArrayList<>())
                                .add(() -> beforeDividend(id, option)));
            }
        }
        decisions.forEach((time, due) -> {
            waitUntil.accept(time);
            due.forEach(Runnable::run);
        });
    }

    /** On an exercise date the price is the continuation value; once notice is given, it is the exercise value. */
    private void onExerciseDate(String id) {
        TradeView holding = shard.trade(id).orElseThrow();
        Double worth = holding.valuation().price();
        if (worth != null && !(holding.claim() instanceof Cash)) {
            send.accept(new TradeEvent.Exercise(now(), null, id, null));
            Double pays = shard.trade(id).orElseThrow().valuation().price();
            if (pays == null || pays <= worth) {
                send.accept(new TradeEvent.Lapse(now(), null, id));
            }
        }
    }

    /** The issuer calls if the note's later dates are worth more than its notional. {@code before} is the claim before this date. */
    private void onCallDate(String id, Autocallable note, ProgrammedClaim before) {
        TradeView trade = shard.trade(id).orElseThrow();
        Instant paidAt = before.program()
                .steps()
                .get(0)
                .all(Statement.Redemption.class)
                .map(right -> right.payment().date())
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(shard.clock());
        program(trade.claim())
                .filter(rest -> trade.valuation().status() == Status.LIVE)
                .ifPresent(rest -> {
                    if (trade.valuer().price(rest, trade.market())
                            > trade.valuer().price(new Cash(note.notional(), paidAt), trade.market())) {
                        send.accept(new TradeEvent.Call(now(), null, id));
                    }
                });
    }

    private static Optional<ProgrammedClaim> program(@Nullable Claim claim) {
        return claim instanceof Portfolio portfolio
                ? portfolio.holdings().stream()
                        .flatMap(holding -> program(holding.claim()).stream())
                        .findFirst()
                : claim instanceof ProgrammedClaim programmed ? Optional.of(programmed) : Optional.empty();
    }

    private void beforeDividend(String id, American option) {
        TradeView trade = shard.trade(id).orElseThrow();
        if (trade.valuation().status() == Status.LIVE) {
            Asset own = trade.market().asset(option.underlying());
            Market latest = shard.market(List.of(option.underlying()));
            Market market = latest.with(latest.asset(own.symbol()).withDynamics(own.dynamics()));
            double spot = market.asset(option.underlying()).spot();
            double intrinsic = option.right().intrinsic(spot, option.strike());
            if (intrinsic > 0 && trade.valuer().price(option, market) - intrinsic < NOISE * spot) {
                send.accept(new TradeEvent.Exercise(now(), null, id, null));
            }
        }
    }

    private Moment now() {
        return new Moment.Exact(shard.clock());
    }

    private static boolean isBermudan(Product product) {
        return (product instanceof Vanilla vanilla && vanilla.exerciseDates() != null)
                || (product instanceof Rainbow rainbow && rainbow.exerciseDates() != null);
    }
}
