package dev.pawl.pricing.live.proxy.taylor;

import dev.pawl.domain.market.SymbolPair;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.live.proxy.AnchoredMarket;
import dev.pawl.pricing.live.proxy.GreeksAccumulator;
import dev.pawl.pricing.live.proxy.MarketPeriod;
import dev.pawl.pricing.live.proxy.chebyshev.ChebyshevProxy;
import dev.pawl.pricing.model.Market;
import java.lang.ref.WeakReference;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Taylor expansion of a claim's price and Greeks in spots and time, valid on one {@link TaylorCell}. A tick evaluates
 * its polynomials. A new surface, curve or dividend forecast updates them through stored sensitivities, while the error
 * bound allows. Results depend only on the present market, not on earlier updates. Not thread-safe.
 */
final class TaylorProxy implements Expansion {
    /** How far a price may be from the converged one, as a share of the spot, or of a cash payoff. */
    static final double TOLERANCE = 2e-5;

    static final double CASH_TOLERANCE = 2e-4;

    /** Quotes age, so they are compared with the anchor's again at each multiple of so many seconds. */
    static final long REMEASURE_SECONDS = 256;

    final SpotPolynomials base;
    final double[] centres;
    final double[] halfWidths;
    final double error;

    /** The sizes that errors in theta, and in the first underlying's gamma, are shares of. */
    final double thetaScale;

    final double gammaScale;

    final @Nullable Boundary boundary;

    /** Whether immediate exercise, or a shout, is optimal throughout the cell. */
    final boolean exercisesNow;

    /** Whether each Greek's cross terms between spot and vol are known, as when one solve gives every spot. */
    final boolean hasCrossTerms;

    /** Whether the claim reads a smile at the spot, so that its vols move with every tick. */
    final boolean followsSpot;

    /**
     * For one underlying, the updated polynomials in {@link ChebyshevProxy}'s layout, with time in years from the
     * start.
     */
    final double[] coefficients;

    final double startSeconds;

    // At the start of the cell.
    final double shortRate;
    final double[] drifts;
    final double[] shortVols;
    final double[] horizonVols;
    final double[][] correlations;

    private final String engine;
    private final List<String> symbols;
    private final MarketPeriod period;
    private final Instant start;

    private final double tolerance;
    private final double floor;

    private final boolean isFuture;

    /** One for each underlying, or none if it serves only its own vols. */
    private final List<VolSensitivity> vols;

    private final @Nullable CarrySensitivity carry;

    // The market that the polynomials were last moved to. A proxy that is out of use must not keep its surface alive.
    private @Nullable WeakReference<MarketPeriod> movedTo;

    private double movedAt;
    private @Nullable SpotPolynomials moved;
    private double movedError;
    private @Nullable Boundary movedBoundary;

    TaylorProxy(
            CellSampler sampler,
            MarketPeriod period,
            double error,
            List<VolSensitivity> vols,
            @Nullable CarrySensitivity carry) {
        this.period = period;
        this.error = error;
        this.vols = List.copyOf(vols);
        this.carry = carry;
        engine = sampler.choice.engine();
        symbols = sampler.symbols;
        base = sampler.base;
        thetaScale = sampler.scales[SpotPolynomials.THETA];
        gammaScale = sampler.scales[SpotPolynomials.gammaOf(0)];
        centres = sampler.centres;
        halfWidths = sampler.halfWidths;
        boundary = sampler.centreEstimate.boundary();
        exercisesNow = sampler.exercisesNow();
        hasCrossTerms = sampler.solvesAllSpots();
        start = sampler.source.now();
        startSeconds = MarketPeriod.seconds(start);
        tolerance = tolerance(sampler);
        floor = sampler.claim.canBeNegative() ? Double.NEGATIVE_INFINITY : 0;
        int n = centres.length;
        coefficients = new double[n == 1 ? ChebyshevProxy.LENGTH : 0];
        followsSpot = sampler.followsAnySpot();
        isFuture = sampler.source.asset(symbols.get(0)).future();
        shortRate = sampler.source.interest().rate(0);
        drifts = symbols.stream()
                .mapToDouble(symbol -> sampler.source.carry(symbol).shortDrift())
                .toArray();
        shortVols = IntStream.range(0, n)
                .mapToDouble(i -> sampler.terms.quoted(i).vol(0))
                .toArray();
        double rootLife = Math.sqrt(Years.between(start, sampler.claim.horizon()));
        horizonVols = IntStream.range(0, n)
                .mapToDouble(i -> sampler.deviation(i) / rootLife)
                .toArray();
        correlations = new double[n][];
        Arrays.setAll(
                correlations,
                i -> IntStream.range(0, i)
                        .mapToDouble(j -> sampler.source.correlation(symbols.get(i), symbols.get(j)))
                        .toArray());
    }

    /** A copy that has yet to be moved to a market. It reads only what never changes, so the original may be in use. */
    TaylorProxy(TaylorProxy other) {
        period = other.period;
        error = other.error;
        vols = other.vols;
        carry = other.carry;
        engine = other.engine;
        symbols = other.symbols;
        base = other.base;
        thetaScale = other.thetaScale;
        gammaScale = other.gammaScale;
        centres = other.centres;
        halfWidths = other.halfWidths;
        boundary = other.boundary;
        exercisesNow = other.exercisesNow;
        hasCrossTerms = other.hasCrossTerms;
        start = other.start;
        startSeconds = other.startSeconds;
        tolerance = other.tolerance;
        floor = other.floor;
        followsSpot = other.followsSpot;
        isFuture = other.isFuture;
        shortRate = other.shortRate;
        drifts = other.drifts;
        shortVols = other.shortVols;
        horizonVols = other.horizonVols;
        correlations = other.correlations;
        coefficients = new double[other.coefficients.length];
    }

    /** The error allowed in the price. It is at least twice the engine's own, to leave room for the proxy's. */
    static double tolerance(CellSampler sampler) {
        return Math.max(
                (sampler.claim.paysCash() ? CASH_TOLERANCE : TOLERANCE) * sampler.size,
                2 * sampler.centreEstimate.error());
    }

    /** The last time at which quotes were compared with the anchor's, in seconds since the epoch. */
    static double measuredAt(double seconds) {
        return Math.floor(seconds / REMEASURE_SECONDS) * REMEASURE_SECONDS;
    }

    /**
     * Updates the polynomials for a market whose spots and time are in the cell. Returns false if that market is too
     * far from the one that the proxy was built in.
     */
    boolean moveTo(AnchoredMarket market) {
        if (followsSpot
                || movedTo == null
                || !movedTo.refersTo(market.current)
                || movedAt != measuredAt(market.seconds)) {
            movedTo = market.current.weakReference;
            movedAt = measuredAt(market.seconds);
            move(market);
        }
        return moved != null;
    }

    @Override
    public double[] coefficients() {
        return coefficients;
    }

    @Override
    public double centre() {
        return centres[0];
    }

    @Override
    public double halfWidth() {
        return halfWidths[0];
    }

    @Override
    public double startSeconds() {
        return startSeconds;
    }

    @Override
    public boolean followsSpot() {
        return followsSpot;
    }

    @Override
    public Result.Priced result(double[] spots, double seconds) {
        if (hasOneSpot()) {
            GreeksAccumulator one = new GreeksAccumulator();
            addTo(one, 1, spots[0], seconds);
            return new Result.Priced(
                    engine, new Estimate(one.price, movedError, one.total().greeks(symbols.get(0)), movedBoundary));
        }
        SpotPolynomials p = Objects.requireNonNull(moved);
        double elapsed = (seconds - startSeconds) / Years.SECONDS;
        double[] offsets = new double[spots.length];
        Arrays.setAll(offsets, i -> (spots[i] - centres[i]) / halfWidths[i]);
        Map<String, Double> delta = new TreeMap<>();
        Map<String, Double> gamma = new TreeMap<>();
        Map<String, Double> vega = new TreeMap<>();
        Map<String, Double> correlation = new TreeMap<>();
        int pair = SpotPolynomials.deltaOf(symbols.size());
        for (int i = 0; i < symbols.size(); i++) {
            double charm = p.slope(SpotPolynomials.THETA, i) + 2 * offsets[i] * p.square(SpotPolynomials.THETA, i);
            delta.put(symbols.get(i), p.at(SpotPolynomials.deltaOf(i), offsets) + elapsed * charm / halfWidths[i]);
            gamma.put(symbols.get(i), p.at(SpotPolynomials.gammaOf(i), offsets));
            vega.put(symbols.get(i), p.at(SpotPolynomials.vegaOf(i), offsets));
            for (int j = 0; j < i; j++) {
                correlation.put(SymbolPair.of(symbols.get(i), symbols.get(j)).toString(), p.at(pair++, offsets));
            }
        }
        double theta = p.at(SpotPolynomials.THETA, offsets);
        double price = Math.max(p.at(SpotPolynomials.PRICE, offsets) + elapsed * theta, floor);
        Greeks greeks = new Greeks(delta, gamma, vega, theta, p.at(SpotPolynomials.RHO, offsets), correlation);
        return new Result.Priced(engine, new Estimate(price, movedError, greeks, movedBoundary));
    }

    /**
     * How fast theta, rho or vega changes with time at an offset, by the Black-Scholes equation and its derivatives.
     * Zero where no such equation in a single spot applies.
     */
    double timeDerivative(SpotPolynomials p, int output, double offset) {
        // A claim that has just been knocked has no theta, and nor does the equation hold for it.
        if (!hasCrossTerms || exercisesNow || p.constant(SpotPolynomials.THETA) == 0) {
            return 0;
        }
        double spot = centres[0] + offset * halfWidths[0];
        double perOffset = spot / halfWidths[0];
        double source = output == SpotPolynomials.THETA
                ? 0
                : output == SpotPolynomials.RHO
                        ? p.along(SpotPolynomials.PRICE, offset)
                                - (isFuture ? 0 : spot * p.along(SpotPolynomials.deltaOf(0), offset))
                        : -shortVols[0] * spot * spot * p.along(SpotPolynomials.gammaOf(0), offset);
        return source
                + shortRate * p.along(output, offset)
                - drifts[0] * perOffset * (p.slope(output, 0) + 2 * offset * p.square(output, 0))
                - shortVols[0] * shortVols[0] * perOffset * perOffset * p.square(output, 0);
    }

    boolean followsVols() {
        return !vols.isEmpty();
    }

    private boolean hasOneSpot() {
        return centres.length == 1;
    }

    /** Writes the polynomials and their time derivatives into {@link #coefficients}. */
    private void layOut(SpotPolynomials p) {
        double h = halfWidths[0];
        int theta = SpotPolynomials.THETA;
        int[] greeks = {
            SpotPolynomials.deltaOf(0),
            SpotPolynomials.gammaOf(0),
            SpotPolynomials.vegaOf(0),
            theta,
            SpotPolynomials.RHO
        };
        for (int which = 0; which < greeks.length; which++) {
            int at = ChebyshevProxy.GREEKS + 2 * which * ChebyshevProxy.GREEK_TERMS;
            p.copy(greeks[which], coefficients, at);
            int inTime = at + ChebyshevProxy.GREEK_TERMS;
            if (which == 0) {
                coefficients[inTime] = p.slope(theta, 0) / h;
                coefficients[inTime + 1] = 2 * p.square(theta, 0) / h;
            } else if (which == 1) {
                coefficients[inTime] = hasCrossTerms ? 2 * p.square(theta, 0) / (h * h) : 0;
            } else {
                double low = timeDerivative(p, greeks[which], -1);
                double high = timeDerivative(p, greeks[which], 1);
                coefficients[inTime] = (high + low) / 2;
                coefficients[inTime + 1] = (high - low) / 2;
            }
        }
        p.copy(SpotPolynomials.PRICE, coefficients, 0);
        coefficients[1] -= p.cubic(0);
        coefficients[3] = p.cubic(0);
        p.copy(theta, coefficients, ChebyshevProxy.PRICE_TERMS);
        coefficients[2 * ChebyshevProxy.PRICE_TERMS] = timeDerivative(p, theta, 0) / 2;
        coefficients[ChebyshevProxy.FLOOR] = floor;
    }

    private void move(AnchoredMarket market) {
        Market own = period.at(start);
        boolean sameCarry = CarrySensitivity.isUnchanged(own, market.market, symbols);
        boolean sameVols = !followsSpot;
        for (String symbol : symbols) {
            sameVols &= Objects.equals(own.vols(symbol), market.market.vols(symbol));
        }
        moved = null;
        if ((!sameVols && vols.isEmpty()) || (!sameCarry && carry == null)) {
            return;
        }
        Instant time = followsSpot
                ? market.market.now()
                : Years.later(Years.later(start, market.current.since), Instant.ofEpochSecond((long) movedAt));
        ProxyUpdate update = new ProxyUpdate(this, Years.between(start, time));
        for (int i = 0; i < vols.size() && !sameVols; i++) {
            vols.get(i).apply(market, time, Years.between(start, time), update);
        }
        if (carry != null && !sameCarry) {
            carry.apply(market.market.at(time), update);
        }
        update.finish(vols);
        if (update.isTrusted && update.error <= tolerance) {
            moved = update.polynomials;
            if (hasOneSpot()) {
                layOut(update.polynomials);
            }
            movedError = update.error;
            movedBoundary = update.boundary;
        }
    }
}
