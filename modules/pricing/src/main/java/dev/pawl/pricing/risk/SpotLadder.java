package dev.pawl.pricing.risk;

import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.Portfolio;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.engine.ReusableSlice;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.live.proxy.chebyshev.NormalisedClaim;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.TermMarket;
import dev.pawl.pricing.model.TermVols;
import dev.pawl.pricing.model.UnpriceableException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * Prices claims at several spots of one market, with no Greeks. Under Black-Scholes one solve serves every spot within
 * its engine's reach, and trades that differ only in scale share it. Not thread-safe.
 */
public final class SpotLadder {

    private final Market market;
    private final String symbol;
    private final double[] spots;
    private final Market[] markets;
    private final double[] logSpots;
    private final SharedSolves shared;

    /** {@code spots} ascend. */
    public SpotLadder(Market market, String symbol, double[] spots, SharedSolves shared) {
        this.market = market;
        this.symbol = symbol;
        this.spots = spots.clone();
        this.shared = shared;
        logSpots = Arrays.stream(spots).map(Math::log).toArray();
        markets = Arrays.stream(spots)
                .mapToObj(spot -> market.withSpot(symbol, spot))
                .toArray(Market[]::new);
    }

    /** NaN where there is no price. */
    public double[] prices(Claim claim, Valuer valuer) {
        double[] prices = new double[spots.length];
        if (claim instanceof Portfolio portfolio) {
            for (Portfolio.Holding holding : portfolio.holdings()) {
                double[] part = prices(holding.claim(), valuer);
                Arrays.setAll(prices, i -> prices[i] + holding.quantity() * part[i]);
            }
            return prices;
        }
        for (int from = 0; from < spots.length; ) {
            try {
                int next = claim instanceof SingleAssetClaim single && hasOneModel(single)
                        ? fill(single, valuer, from, prices)
                        : from;
                if (next == from) {
                    prices[from] = valuer.price(claim, markets[from]);
                }
                from = Math.max(next, from + 1);
            } catch (UnpriceableException e) {
                prices[from++] = Double.NaN;
            }
        }
        return prices;
    }

    /** Whether its vols stay as they are when the spot moves, but for their conversion from those of the forward. */
    private boolean hasOneModel(SingleAssetClaim claim) {
        return claim.readsVols()
                && market.allDynamics(claim, AssetDynamics::isLognormal)
                && (!market.hasSmile(claim) || (claim.volStrike() != null && !claim.readsSmile()))
                && !(claim instanceof European && market.needsSpotVols(claim));
    }

    /** Prices as many spots from one on as a solve serves, and returns the index after them. */
    @SuppressWarnings("unchecked") // a claim's pricer accepts every claim of its class
    private int fill(SingleAssetClaim claim, Valuer valuer, int from, double[] prices) {
        boolean converts = market.needsSpotVols(claim);
        Model quoted = converts
                ? market.quotedModel(
                        symbol, Objects.requireNonNullElse(claim.volStrike(), spots[from]), claim.horizon())
                : markets[from].model(claim);
        double deviation = Math.sqrt(quoted.variance(quoted.years(claim.horizon())));
        int last = from;
        while (last + 1 < spots.length && isOnOneSide(claim, spots[from], spots[last + 1])) {
            last++;
        }
        // The engine, and so its reach, is known only once a spot is chosen. The range narrows until the two agree.
        for (double reach = Double.POSITIVE_INFINITY; ; ) {
            while (last > from && !(Math.log(spots[last] / spots[from]) <= 2 * reach * deviation)) {
                last--;
            }
            Market centre =
                    last == from ? markets[from] : market.withSpot(symbol, Math.sqrt(spots[from] * spots[last]));
            TermMarket terms = converts ? TermMarket.of(claim, centre) : null;
            Valuer.Choice choice = terms == null ? valuer.choose(claim, centre) : valuer.choose(claim, terms);
            if (!choice.isStandard() || !((Pricer<?>) choice.pricer() instanceof OneFactorPricer<?> found)) {
                return from;
            }
            OneFactorPricer<SingleAssetClaim> pricer = ((OneFactorPricer<SingleAssetClaim>) found).forLadder(claim);
            if (terms == null && isShared(claim, pricer, deviation)) {
                return fillFromShared(claim, pricer, quoted, deviation, from, prices);
            }
            if (last == from || Math.log(spots[last] / spots[from]) <= 2 * pricer.reach() * deviation) {
                SpotSlice slice = pricer.solve(claim, (terms == null ? centre : terms.market()).model(claim));
                for (int i = from; i <= last; i++) {
                    prices[i] = slice.price(spots[i]);
                }
                if (terms != null && last > from) {
                    addConversion(claim, pricer, terms, slice, from, last + 1, prices);
                }
                return last + 1;
            }
            reach = pricer.reach();
        }
    }

    private static boolean isOnOneSide(SingleAssetClaim claim, double low, double high) {
        Double kink = claim.kinkNear(low);
        return kink == null || kink < low || kink > high;
    }

    private boolean isShared(SingleAssetClaim claim, OneFactorPricer<?> pricer, double deviation) {
        return Double.isFinite(pricer.reach())
                && deviation > 1e-4
                && spots[0] > 0
                && !market.hasSmile(claim)
                && claim.kink() == null
                && claim.perUnit().isPresent();
    }

    /** Solves are centred on a lattice of moneyness, so that other strikes find them. */
    private int fillFromShared(
            SingleAssetClaim claim,
            OneFactorPricer<SingleAssetClaim> pricer,
            Model model,
            double deviation,
            int from,
            double[] prices) {
        NormalisedClaim unit = NormalisedClaim.of(claim);
        double width = 2 * pricer.reach() * deviation;
        double logUnit = Math.log(unit.spotUnit());
        DoubleUnaryOperator solved = null;
        double solvedCell = 0;
        for (int i = from; i < spots.length; i++) {
            double cell = Math.rint((logSpots[i] - logUnit) / width);
            if (solved == null || cell != solvedCell) {
                solved = shared.prices(pricer, unit.claim(), unit.model(model, Math.exp(cell * width)), width);
                solvedCell = cell;
            }
            prices[i] = unit.valueUnit() * solved.applyAsDouble(logSpots[i] - logUnit);
        }
        return spots.length;
    }

    /** The spot vols that match quotes on the forward move a little with the spot. One rough solve prices that for all. */
    private void addConversion(
            SingleAssetClaim claim,
            OneFactorPricer<SingleAssetClaim> pricer,
            TermMarket terms,
            SpotSlice slice,
            int from,
            int to,
            double[] prices) {
        double[] read = Arrays.copyOfRange(spots, from, to);
        TermVols solved = terms.spotVols(0);
        int horizon = solved.size() - 1;
        List<TermVols> vols = IntStream.range(from, to)
                .mapToObj(i -> terms.spotVolsAfter(0, terms.quoted(0), markets[i]))
                .toList();
        double[] rises = vols.stream()
                .mapToDouble(each -> each.total(horizon) - solved.total(horizon))
                .toArray();
        int furthest = Math.abs(rises[0]) > Math.abs(rises[rises.length - 1]) ? 0 : rises.length - 1;
        if (rises[furthest] != 0) {
            Model moved = terms.with(vols.get(furthest)).model(claim);
            SpotSlice other = slice instanceof ReusableSlice ? slice : pricer.solve(claim, moved);
            double[] changes = slice instanceof ReusableSlice grid
                    ? grid.priceChanges(moved, read)
                    : Arrays.stream(read)
                            .map(spot -> other.price(spot) - slice.price(spot))
                            .toArray();
            for (int i = 0; i < read.length; i++) {
                prices[from + i] += changes[i] * rises[i] / rises[furthest];
            }
        }
    }
}
