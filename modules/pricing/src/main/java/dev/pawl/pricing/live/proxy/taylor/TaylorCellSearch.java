package dev.pawl.pricing.live.proxy.taylor;

import static dev.pawl.pricing.live.proxy.taylor.TaylorCell.halvings;

import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.StickyStrikeGreeks;
import dev.pawl.pricing.live.proxy.AnchoredMarket;
import dev.pawl.pricing.live.proxy.MarketPeriod;
import dev.pawl.pricing.live.proxy.chebyshev.ChebyshevCell;
import dev.pawl.pricing.live.proxy.chebyshev.NormalisedClaim;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the cell around one claim's spots and time, and builds its {@link TaylorProxy}. It starts from a fixed cell and
 * halves it until the accuracy checks pass. Each halving depends only on the cell, so the result does not depend on
 * earlier ticks.
 */
final class TaylorCellSearch {
    /** The first cell's span: at most this share of the claim's life, and at most so many seconds. */
    private static final double LIFE_SHARE = 1.0 / 512;

    private static final double LONGEST_SPAN = 32_768;
    private static final double SHORTEST_SPAN = 1;

    /** A claim that reads the whole smile obeys no single PDE, so its Greeks cannot be extrapolated in time. */
    private static final double LONGEST_SPAN_ON_A_SMILE = 256;

    /**
     * The first cell's width in standard deviations. It is less with several spots, or vols that move with the spot.
     */
    private static final double WIDEST = 0.24;

    private static final double WIDEST_OF_SEVERAL = 0.08;
    private static final double WIDEST_AT_THE_MONEY = 0.05;
    private static final double NARROWEST = 2e-3;

    /** The limit on a Greek's quadratic term in spot, as a share of its size: with cross terms known, and without. */
    private static final double MAX_BEND = 0.02;

    private static final double MAX_BEND_WITHOUT_CROSS_TERMS = 0.002;

    /**
     * The limit on a Greek's change over the time span, as a share of its size: with cross terms known, and without.
     */
    private static final double MAX_DRIFT = 0.015;

    private static final double MAX_DRIFT_WITHOUT_CROSS_TERMS = 0.004;

    /** The limit on {@link #hiddenGamma}. */
    private static final double MAX_HIDDEN_GAMMA = 0.003;

    /** Hidden gamma is checked only if the half-width is at least this many standard deviations to the next date. */
    private static final double SMOOTH_WIDTH = 0.1;

    /** An exercise boundary within so many standard deviations is followed through the span. */
    private static final double NEAR_BOUNDARY = 0.4;

    /** A cell, and its proxy unless its points are to be priced afresh. */
    record Found(
            MarketPeriod period, TaylorCell cell, @Nullable TaylorProxy proxy) {}

    private final ContingentClaim claim;
    private final Valuer valuer;
    private final MarketPeriod period;
    private final boolean followsMarket;
    private final double seconds;
    private final double[] logSpots;
    private final double horizon;
    private TaylorCell cell;

    /** @param followsMarket whether the proxy is to serve other vols, rates and dividends than the market period's */
    private TaylorCellSearch(
            ContingentClaim claim,
            Valuer valuer,
            MarketPeriod period,
            boolean followsMarket,
            double seconds,
            double[] logSpots) {
        this.claim = claim;
        this.valuer = valuer;
        this.period = period;
        this.followsMarket = followsMarket;
        this.seconds = seconds;
        this.logSpots = logSpots;
        horizon = MarketPeriod.seconds(claim.horizon());
        double[] origins = new double[logSpots.length];
        Arrays.setAll(origins, i -> Math.log(origin(i)));
        double[] widths = new double[logSpots.length];
        Arrays.fill(widths, 0.25);
        double span = StickyStrikeGreeks.powerOfTwoUpTo(Math.nextDown(horizon - seconds)) * LIFE_SHARE;
        cell = TaylorCell.around(
                horizon,
                origins,
                seconds,
                Math.max(Math.min(span, claim.readsSmile() ? LONGEST_SPAN_ON_A_SMILE : LONGEST_SPAN), SHORTEST_SPAN),
                logSpots,
                widths);
    }

    /** {@code logSpots} are those of the claim's underlyings, and {@code seconds} is since the epoch. */
    static Found find(
            ContingentClaim claim,
            Valuer valuer,
            MarketPeriod period,
            boolean followsMarket,
            double seconds,
            double[] logSpots) {
        TaylorCellSearch search = new TaylorCellSearch(claim, valuer, period, followsMarket, seconds, logSpots);
        TaylorProxy proxy;
        try {
            proxy = search.search();
        } catch (RuntimeException e) {
            // Pricing afresh will either succeed or give the reason.
            proxy = null;
        }
        return new Found(period, search.cell, proxy);
    }

    private @Nullable TaylorProxy search() {
        if (cell.near < SHORTEST_SPAN / LIFE_SHARE) {
            return null;
        }
        double[] deviations = new double[logSpots.length];
        for (int i = 0; i < deviations.length; i++) {
            Double strike = claim.volStrike(i);
            Model model = period.at(start())
                    .quotedModel(claim.underlyings().get(i), strike == null ? cell.centre(i) : strike, claim.horizon());
            deviations[i] = Math.sqrt(model.variance(model.years(claim.horizon())));
            if (!(deviations[i] >= ChebyshevCell.MIN_DEVIATION)) {
                return null;
            }
        }
        double widest = deviations.length > 1
                ? WIDEST_OF_SEVERAL
                : claim.volStrike(0) == null && !claim.readsSmile() ? WIDEST_AT_THE_MONEY : WIDEST;
        narrow(0, i -> halvings(cell.width(i) / (widest * deviations[i])));
        while (cell.span() >= SHORTEST_SPAN
                && IntStream.range(0, deviations.length).allMatch(i -> cell.width(i) >= NARROWEST * deviations[i])) {
            CellSampler sampler = CellSampler.of(claim, valuer, period.at(start()), cell);
            if (sampler == null) {
                return null;
            }
            ExerciseZone zone = exerciseZone(sampler);
            if (zone != null && zone.meets(cell)) {
                avoid(zone, NARROWEST * deviations[0]);
            } else if (!narrowToFit(sampler)) {
                TaylorProxy proxy = build(sampler, zone);
                int failing = failsAtAnEdge(proxy, sampler);
                if (failing < 0) {
                    return proxy;
                }
                narrow(0, i -> i == failing ? 1 : 0);
            }
        }
        return null;
    }

    /** Narrows the cell if the polynomials fail a check, and returns whether it did. */
    private boolean narrowToFit(CellSampler sampler) {
        SpotPolynomials base = sampler.base;
        boolean hasCrossTerms = sampler.solvesAllSpots();
        boolean isNoisy = sampler.choice.isSimulation();
        double allowed = TaylorProxy.tolerance(sampler) / 5;
        double years = Years.between(start(), end());
        int[] inSpot = new int[logSpots.length];
        double drift = 0;
        for (int i = 0; i < inSpot.length; i++) {
            double bend = 0;
            for (int output = SpotPolynomials.THETA; output < sampler.scales.length && !isNoisy; output++) {
                bend = Math.max(bend, Math.abs(base.square(output, i)) / sampler.scales[output]);
            }
            bend /= hasCrossTerms ? MAX_BEND : MAX_BEND_WITHOUT_CROSS_TERMS;
            bend = Math.max(bend, isNoisy ? 0 : hiddenGamma(sampler, i) / MAX_HIDDEN_GAMMA);
            inSpot[i] = Math.min(
                    halvings(Math.max(Math.sqrt(bend), Math.cbrt(spotError(sampler, i) * inSpot.length / allowed))), 3);
            double h = sampler.halfWidths[i];
            drift = Math.max(
                    drift,
                    Math.abs(base.slope(SpotPolynomials.THETA, i)) / (h * sampler.scales[SpotPolynomials.deltaOf(i)]));
            // Beside a barrier or a boundary, a grid knows gamma's drift only roughly.
            drift = Math.max(
                    drift,
                    (claim.isMonitoredContinuously() ? 4 : 2)
                            * Math.abs(base.square(SpotPolynomials.THETA, i))
                            / (h * h * sampler.scales[SpotPolynomials.gammaOf(i)]));
        }
        TaylorProxy trial = new TaylorProxy(sampler, period, 0, List.of(), null);
        for (int output : new int[] {SpotPolynomials.THETA, SpotPolynomials.RHO, SpotPolynomials.vegaOf(0)}) {
            drift = Math.max(drift, Math.abs(trial.timeDerivative(base, output, 0)) / sampler.scales[output]);
        }
        // A date that draws near speeds up the drift. A simulation's theta is too noisy to show that at all.
        double toDate = Math.max(Years.between(start(), claim.nextDate()) * Years.SECONDS, 4_096);
        int inTime = halvings(
                isNoisy
                        ? 32 * cell.span() / toDate
                        : drift
                                * years
                                * (1 + 10 * Math.min(cell.span() / toDate, 1))
                                / (hasCrossTerms ? MAX_DRIFT : MAX_DRIFT_WITHOUT_CROSS_TERMS));
        boolean narrows = inTime > 0 || Arrays.stream(inSpot).anyMatch(halvings -> halvings > 0);
        narrow(inTime, i -> inSpot[i]);
        return narrows;
    }

    /**
     * Just before a date, gamma may have features narrower than the cell, which three spots miss. They show as a
     * mismatch with delta. Returns that, as a share of gamma's size.
     */
    private double hiddenGamma(CellSampler sampler, int asset) {
        double h = sampler.halfWidths[asset];
        double spread = sampler.terms.quoted(asset).vol(0) * Math.sqrt(Years.between(end(), claim.nextDate()));
        if (h < SMOOTH_WIDTH * spread * sampler.centres[asset]) {
            return 0;
        }
        SpotPolynomials base = sampler.base;
        int delta = SpotPolynomials.deltaOf(asset);
        int gamma = SpotPolynomials.gammaOf(asset);
        double even = base.slope(delta, asset) / h - base.constant(gamma) - base.square(gamma, asset) / 3;
        double odd = 2 * base.square(delta, asset) / h - base.slope(gamma, asset);
        return Math.max(Math.abs(even), Math.abs(odd)) / sampler.scales[gamma];
    }

    /**
     * The price's error along one spot: the first omitted term, and the gap between its slope and the engine's delta.
     */
    private static double spotError(CellSampler sampler, int asset) {
        SpotPolynomials base = sampler.base;
        double h = sampler.halfWidths[asset];
        double slope = base.slope(SpotPolynomials.PRICE, asset) - base.cubic(asset);
        double mismatch = Math.abs(slope - base.constant(SpotPolynomials.deltaOf(asset)) * h);
        double crossTerms = 4 * (sampler.centres.length - 1) * Math.abs(base.cubic(asset));
        return sampler.choice.isSimulation()
                ? mismatch / 4
                : Math.abs(base.square(SpotPolynomials.gammaOf(asset), asset)) * h * h / 12 + mismatch / 2 + crossTerms;
    }

    private TaylorProxy build(CellSampler sampler, @Nullable ExerciseZone zone) {
        int n = logSpots.length;
        double years = Years.between(start(), end());
        double drift = sampler.solvesAllSpots() ? MAX_DRIFT / 4 : MAX_DRIFT_WITHOUT_CROSS_TERMS;
        double error = sampler.centreEstimate.error()
                + 1.5
                        * IntStream.range(0, n)
                                .mapToDouble(i -> spotError(sampler, i))
                                .sum()
                + drift * years * sampler.scales[SpotPolynomials.THETA]
                + TaylorProxy.tolerance(sampler) / 50
                + 5e-7 * Math.abs(cell.centre(0) * sampler.base.constant(SpotPolynomials.deltaOf(0)));
        boolean canFollow = !CellSampler.readsSmile(claim, sampler.source);
        List<VolSensitivity> vols = new ArrayList<>();
        if (canFollow && (followsMarket || sampler.followsAnySpot())) {
            for (int i = 0; i < n; i++) {
                VolSensitivity sensitivity =
                        VolSensitivity.of(sampler, i, moved -> zone == null || zone.staysClear(moved, cell));
                if (sensitivity == null) {
                    return new TaylorProxy(sampler, period, error, List.of(), null);
                }
                vols.add(sensitivity);
            }
        }
        // A small change in carry can start or end exercise at every spot at once.
        boolean followsCarry = canFollow && followsMarket && (zone == null || !zone.isNear());
        return new TaylorProxy(sampler, period, error, vols, followsCarry ? new CarrySensitivity(sampler) : null);
    }

    /** An underlying whose vols at the money move too much across the cell to be followed, or -1. */
    private int failsAtAnEdge(TaylorProxy proxy, CellSampler sampler) {
        for (int i = 0; i < logSpots.length && proxy.followsVols(); i++) {
            for (int side = -1; side <= 1 && sampler.followsSpot(i); side += 2) {
                Market edge =
                        sampler.source.withSpot(claim.underlyings().get(i), cell.centre(i) + side * cell.halfWidth(i));
                if (!proxy.moveTo(Objects.requireNonNull(AnchoredMarket.of(edge, edge, null)))) {
                    return i;
                }
            }
        }
        return -1;
    }

    private @Nullable ExerciseZone exerciseZone(CellSampler sampler) {
        Boundary first = sampler.centreEstimate.boundary();
        if (first == null || !claim.stopsAnyTime()) {
            return null;
        }
        double aside = Math.exp(NEAR_BOUNDARY * sampler.deviation(0));
        boolean isNear = first.low() <= cell.high(0) * aside && first.high() >= cell.low(0) / aside;
        Boundary last = isNear ? sampler.boundaryAt(end()) : first;
        return new ExerciseZone(first, last == null ? first : last, isNear);
    }

    /** Halves the time if the boundary outruns the cell, and otherwise the spots until they are clear of it. */
    private void avoid(ExerciseZone zone, double narrowest) {
        while (zone.meets(cell) && cell.width(0) >= narrowest) {
            if (zone.movement() > cell.width(0) / 2) {
                narrow(2, i -> 0);
                return;
            }
            narrow(0, i -> 1);
        }
    }

    private void narrow(int inTime, IntUnaryOperator inSpot) {
        cell = cell.halved(seconds, Math.min(inTime, halvings(2 * cell.span() / SHORTEST_SPAN)), logSpots, inSpot);
    }

    private Instant start() {
        return Years.later(period.since, beforeHorizon(cell.far));
    }

    /** The last millisecond of the cell that comes before the next date. */
    private Instant end() {
        return Stream.of(beforeHorizon(cell.near), claim.nextDate(), period.until)
                .min(Instant::compareTo)
                .orElseThrow()
                .minusMillis(1);
    }

    private Instant beforeHorizon(double ahead) {
        return claim.horizon().minusMillis(Math.round(ahead * 1e3));
    }

    /** The spot that cells are counted from. A barrier or a lookback's extreme must be a cell's edge. */
    private double origin(int asset) {
        if (claim instanceof SingleAssetClaim single) {
            NormalisedClaim normalised = NormalisedClaim.of(single);
            return normalised.origin() * normalised.spotUnit();
        }
        Double strike = claim.volStrike(asset);
        return strike == null ? 1 : strike;
    }
}
