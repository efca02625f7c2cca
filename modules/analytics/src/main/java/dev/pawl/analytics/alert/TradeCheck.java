package dev.pawl.analytics.alert;

import dev.pawl.analytics.scenario.BarrierLevel;
import dev.pawl.analytics.scenario.Occasion;
import dev.pawl.core.Shard;
import dev.pawl.core.StoredMarket;
import dev.pawl.core.TradeOutlook;
import dev.pawl.domain.result.Alert;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.model.Asset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the trades that are near a barrier, or have a decision due. It prices nothing. */
final class TradeCheck {
    /** In standard deviations of one trading day. */
    private static final double NEAR = 1;

    private static final double CLEAR = 2;

    private final Shard shard;
    private final StoredMarket market;
    private final Map<String, Optional<Asset>> assets = new HashMap<>();
    private final Map<String, Instant> noticeUntil = new HashMap<>();

    TradeCheck(Shard shard) {
        this.shard = shard;
        market = shard.storedMarket();
    }

    List<Finding> findings(List<TradeOutlook> trades) {
        List<Finding> findings = new ArrayList<>();
        for (TradeOutlook trade : trades) {
            Claim claim = trade.claim();
            Instant next = trade.nextDate();
            if (claim != null) {
                addBarriers(trade.facts(), claim, findings);
                if (next != null
                        && !next.isAfter(noticeUntil(trade.facts()))
                        && Occasion.of(claim, next) == Occasion.DECISION) {
                    findings.add(new Finding(
                            alert(
                                    Alert.Kind.DECISION,
                                    trade.facts(),
                                    null,
                                    next,
                                    null,
                                    null,
                                    "a decision is due at " + next),
                            true,
                            standing -> true,
                            0));
                }
            }
        }
        return findings;
    }

    /** One finding for each underlying, of its nearest barrier. */
    private void addBarriers(TradeFacts trade, Claim claim, List<Finding> findings) {
        Set<String> named = new HashSet<>();
        for (Near near : BarrierLevel.of(claim).stream()
                .flatMap(barrier -> near(barrier).stream())
                .sorted(Comparator.comparingDouble(Near::days))
                .toList()) {
            BarrierLevel barrier = near.barrier;
            if (named.add(barrier.symbol())) {
                String detail = barrier.symbol() + " at " + Finding.plain(near.spot) + " is "
                        + (near.days < 0 ? "beyond" : "near") + " the barrier at " + Finding.plain(barrier.level());
                findings.add(new Finding(
                        alert(Alert.Kind.BARRIER, trade, barrier.symbol(), null, near.spot, barrier.level(), detail),
                        near.days < NEAR,
                        standing -> true,
                        0));
            }
        }
    }

    private record Near(BarrierLevel barrier, double spot, double days) {}

    private Optional<Near> near(BarrierLevel barrier) {
        return assets.computeIfAbsent(
                        barrier.symbol(),
                        symbol -> Optional.ofNullable(
                                market.market(symbol).assets().get(symbol)))
                .map(asset -> new Near(barrier, asset.spot(), barrier.dailyDeviationsFrom(asset, market.clock())))
                .filter(near -> near.days < CLEAR);
    }

    /** A decision is due from the business day before its own. */
    private Instant noticeUntil(TradeFacts trade) {
        return noticeUntil.computeIfAbsent(trade.product().underlyings().get(0), symbol -> {
            TradingCalendar calendar = market.calendar(symbol);
            return calendar.closeOn(
                    calendar.rollForward(calendar.dateOf(market.clock()).plusDays(1)));
        });
    }

    private Alert alert(
            Alert.Kind kind,
            TradeFacts trade,
            @Nullable String symbol,
            @Nullable Instant due,
            @Nullable Double value,
            @Nullable Double threshold,
            String detail) {
        return new Alert(
                market.clock(),
                shard.sequence(),
                kind,
                Alert.State.RAISED,
                trade.book(),
                trade.tradeId(),
                symbol,
                null,
                null,
                due,
                value,
                threshold,
                detail);
    }
}
