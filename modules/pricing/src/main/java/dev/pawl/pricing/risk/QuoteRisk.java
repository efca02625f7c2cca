package dev.pawl.pricing.risk;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.Portfolio;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.QuantoMarket;
import dev.pawl.pricing.model.UnpriceableException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;

/**
 * Claims' sensitivities to each quote of one market. A bumped market is made once and every claim is priced in it, so
 * they share whatever its models must fit. Not thread-safe.
 */
public final class QuoteRisk {
    /** Claims are taken so many at a time, since each keeps its grids meanwhile. */
    private static final int BATCH = 1_000;

    private final QuantoMarket parts;
    private final Market market;
    private final List<Bump> bumps;
    private final List<Request> waiting = new ArrayList<>();

    /** A claim's price, its deltas by symbol, and its other sensitivities, per unit. */
    public record Figures(double price, Map<String, Double> delta, Map<RiskFactor, Double> byFactor) {}

    private record Leg(double units, LegRisk risk) {}

    /** {@code hasFailed} says that the claim has no price in some market. */
    private static final class Request {
        final List<Leg> legs = new ArrayList<>();
        final Consumer<Optional<Figures>> answer;
        boolean hasFailed;

        Request(Consumer<Optional<Figures>> answer) {
            this.answer = answer;
        }

        /** One trade's failure must leave the rest standing. */
        void attempt(Runnable work) {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException();
            }
            try {
                if (!hasFailed) {
                    work.run();
                }
            } catch (RuntimeException e) {
                hasFailed = true;
            }
        }
    }

    public QuoteRisk(QuantoMarket parts) {
        this.parts = parts;
        market = parts.withDrifts();
        bumps = new ArrayList<>(CarryBumps.of(parts));
        for (Asset asset : new TreeMap<>(parts.plain().assets()).values()) {
            VolSurface vols = asset.vols();
            if (vols != null && asset.dynamics().givenVariance(1) == null) {
                VolBumps ofVols = new VolBumps(parts, asset, vols);
                bumps.addAll(ofVols.byExpiry());
                bumps.addAll(ofVols.byQuote());
            }
        }
    }

    /** Asks for a claim's figures, which are empty if it has no price. Answers come in order, by {@link #finish} at the latest. */
    public void add(Claim claim, Valuer valuer, Consumer<Optional<Figures>> answer) {
        Request request = new Request(answer);
        request.attempt(() -> split(claim, 1, valuer, request.legs));
        waiting.add(request);
        if (waiting.size() == BATCH) {
            finish();
        }
    }

    public void finish() {
        for (Bump bump : bumps) {
            Market bumped = null;
            for (Request request : waiting) {
                for (Leg leg : request.legs) {
                    if (leg.risk.dependsOn(bump)) {
                        Market moved =
                                bumped != null ? bumped : bump.market().get().withDrifts();
                        bumped = moved;
                        request.attempt(() -> leg.risk.measure(bump, moved));
                    }
                }
            }
        }
        for (Request request : waiting) {
            List<Figures> figures = new ArrayList<>(1);
            request.attempt(() -> figures.add(sum(request.legs)));
            request.answer.accept(figures.stream().findFirst());
        }
        waiting.clear();
    }

    private void split(Claim claim, double units, Valuer valuer, List<Leg> legs) {
        if (claim instanceof Portfolio portfolio) {
            portfolio.holdings().forEach(holding -> split(holding.claim(), units * holding.quantity(), valuer, legs));
        } else {
            legs.add(new Leg(units, new LegRisk(claim, valuer, market)));
        }
    }

    private Figures sum(List<Leg> legs) {
        double price = 0;
        Map<String, Double> delta = new TreeMap<>();
        Map<RiskFactor, Double> byFactor = new LinkedHashMap<>();
        for (Leg leg : legs) {
            price += leg.units * leg.risk.price();
            market.assets()
                    .keySet()
                    .forEach(symbol -> delta.merge(symbol, leg.units * leg.risk.delta(symbol), Double::sum));
            leg.risk.finish(parts).forEach((factor, value) -> byFactor.merge(factor, leg.units * value, Double::sum));
        }
        if (!byFactor.values().stream().allMatch(Double::isFinite)) {
            throw new UnpriceableException("no finite sensitivities");
        }
        return new Figures(price, delta, byFactor);
    }
}
