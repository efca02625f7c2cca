package dev.pawl.pricing.live;

import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One underlying's market but for the spot, between two of the times at which a forward rate or vol may jump or a
 * dividend goes ex. Within it a claim's value is smooth in time, so what has been prepared stays good.
 */
final class Regime {
    final Instant since;
    final Instant until;

    /** When the later of the curve and the vols was quoted. */
    final Instant quotedAt;

    final boolean hasSmile;

    private final RateCurve rates;
    private final VolSurface vols;
    private final Asset asset;

    private Regime(Instant now, RateCurve rates, VolSurface vols, Asset asset) {
        this.rates = rates;
        this.vols = vols;
        this.asset = asset;
        List<Instant> jumps = new ArrayList<>();
        asset.payouts().forEach(payout -> jumps.add(payout.exAt()));
        if (rates.pillars().size() > 1) {
            rates.pillars().forEach(pillar -> jumps.add(pillar.date()));
        }
        if (vols.smiles().size() > 1) {
            vols.smiles().forEach(smile -> jumps.add(smile.date()));
        }
        since = jumps.stream()
                .filter(jump -> !jump.isAfter(now))
                .max(Instant::compareTo)
                .orElse(Instant.MIN);
        until = jumps.stream().filter(now::isBefore).min(Instant::compareTo).orElse(Instant.MAX);
        quotedAt = Years.later(rates.asOf(), vols.asOf());
        hasSmile = vols.hasSmile();
    }

    /** The regime in force, which is {@code last} itself if that still holds. There is none if data is missing. */
    static @Nullable Regime of(Market market, String symbol, @Nullable Regime last) {
        Asset asset = market.assets().get(symbol);
        RateCurve rates = market.rates();
        VolSurface vols = asset == null ? null : asset.vols();
        if (asset == null || rates == null || vols == null || !(asset.spot() > 0)) {
            return null;
        }
        boolean holds = last != null
                && last.covers(market.now())
                && Objects.equals(last.rates, rates)
                && Objects.equals(last.vols, vols)
                && Objects.equals(last.asset.payouts(), asset.payouts())
                && last.asset.yield() == asset.yield()
                && last.asset.future() == asset.future();
        return holds ? last : new Regime(market.now(), rates, vols, asset);
    }

    boolean covers(Instant time) {
        return !time.isBefore(since) && time.isBefore(until);
    }
}
