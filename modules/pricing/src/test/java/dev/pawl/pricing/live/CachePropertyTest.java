package dev.pawl.pricing.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.live.ClaimFamilies.Draw;
import dev.pawl.pricing.live.ClaimFamilies.Family;
import dev.pawl.pricing.live.position.Position;
import dev.pawl.pricing.live.proxy.GreeksAccumulator;
import dev.pawl.pricing.live.proxy.chebyshev.SolveCache;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.BlackScholes;
import dev.pawl.pricing.model.Dupire;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticLocalVol;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Walks a portfolio through random ticks, times and market changes, drawn towards dates, barriers and exercise boundaries.
 * At each step its result must be within tolerance of a fresh one, and the same to the bit as a new portfolio's that shares
 * no cache with it. {@code -Dwalks=N} multiplies the number of walks.
 */
class CachePropertyTest {
    private static final Instant START = ClaimFamilies.START;
    private static final int STEPS = 12;

    @ParameterizedTest
    @MethodSource("dev.pawl.pricing.live.ClaimFamilies#all")
    void cachedResultsMatchFreshOnesAndSurviveARestart(Family family) {
        int cached = 0;
        int walks = family.walks() * Integer.getInteger("walks", 1);
        for (int walk = 0; walk < walks; walk++) {
            cached += walk(family, walk);
        }
        assertThat(cached).as("steps read from the cache").isGreaterThan(walks * STEPS / 5);
    }

    @ParameterizedTest
    @MethodSource("dev.pawl.pricing.live.DeskWalk#families")
    void streamedResultsOnADeskMatchConvergedOnesAndSurviveARestart(DeskWalk.Family family) {
        int streamed = 0;
        int walks = family.walks() * Integer.getInteger("walks", 1);
        SoftAssertions all = new SoftAssertions();
        for (int walk = 0; walk < walks; walk++) {
            streamed += new DeskWalk(family, walk, BlackScholes.DYNAMICS).run(all, DeskWalk.STEPS);
        }
        all.assertAll();
        assertThat(streamed).as("steps read from a proxy").isGreaterThan(walks * DeskWalk.STEPS / 3);
    }

    /** Gamma and theta stay as they are across a cell, so where they change fast only their usual error is small. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "European",
                "digital",
                "American",
                "barrier",
                "touch",
                "discrete barrier",
                "seasoned Asian",
                "cliquet"
            })
    void streamedResultsUnderLocalVolMatchFreshOnesAndSurviveARestart(String name) {
        assertThat(walkWithSkew(name, 2, DeskWalk.STEPS, Dupire.UNFITTED))
                .as("median error of gamma and theta")
                .isLessThan(0.03);
    }

    @Test
    void underLocalVolAStreamedPriceHoldsOnADiscreteBarrierHoursBeforeItsDate() {
        SoftAssertions all = new SoftAssertions();
        DeskWalk.Family family = new DeskWalk.Family(
                "discrete barrier", 1, ClaimFamilies.named("discrete barrier").maker());
        all.assertThat(new DeskWalk(family, 6, Dupire.UNFITTED).run(all, DeskWalk.STEPS))
                .isEqualTo(DeskWalk.STEPS);
        all.assertAll();
    }

    /** Each step costs several fits, so only a longer search takes whole walks. */
    @ParameterizedTest
    @CsvSource({"heston, touch", "heston, forward start", "slv, American"})
    void streamedResultsUnderAStochasticVolMatchFreshOnesAndSurviveARestart(String model, String name) {
        int steps = Integer.getInteger("walks", 1) > 1 ? DeskWalk.STEPS : 4;
        assertThat(walkWithSkew(
                        name,
                        1,
                        steps,
                        model.equals("slv") ? StochasticLocalVol.of(Heston.UNFITTED, 1) : Heston.UNFITTED))
                .as("median error of gamma and theta")
                .isLessThan(0.1);
    }

    /** Returns the median error of gamma and theta. */
    private static double walkWithSkew(String name, int walks, int steps, AssetDynamics dynamics) {
        DeskWalk.Family family = new DeskWalk.Family(
                name,
                walks * Integer.getInteger("walks", 1),
                ClaimFamilies.named(name).maker());
        SoftAssertions all = new SoftAssertions();
        List<Double> errors = new ArrayList<>();
        for (int seed = 0; seed < family.walks(); seed++) {
            DeskWalk walk = new DeskWalk(family, seed, dynamics);
            all.assertThat(walk.run(all, steps)).as("steps read from a proxy").isGreaterThan(steps / 2);
            errors.addAll(walk.roughErrors);
        }
        all.assertAll();
        Collections.sort(errors);
        return errors.get(errors.size() / 2);
    }

    /** Walks that reach corners which the first few do not. */
    @ParameterizedTest(name = "{2}")
    @CsvSource({
        "discrete barrier, 18, gamma crosses zero minutes before a date",
        "discrete barrier, 38, gamma crosses zero before a date",
        "discrete barrier, 656, delta bends in time",
        "discrete barrier, 662, gamma bends in time",
        "barrier, 238, delta bends in time before a dividend",
        "no-touch, 41, beside the barrier minutes before a dividend",
        "touch, 74, on the barrier an hour before a dividend",
        "digital, 67, theta so large that the rounding of time shows",
        "shout, 26, rho ten minutes before a dividend",
        "lookback, 17, beside the extreme with cash dividends"
    })
    void cachedResultsMatchFreshOnesInCorners(String name, int seed, String corner) {
        assertThat(walk(ClaimFamilies.named(name), seed))
                .as("cached steps: " + corner)
                .isPositive();
    }

    @ParameterizedTest
    @ValueSource(strings = {"discrete barrier", "seasoned Asian"})
    void theLastHoursBeforeADateNeedNoSolveWhenNoLevelIsNear(String name) {
        List<Instant> weeks = IntStream.rangeClosed(1, 26)
                .mapToObj(week -> Markets.day(START, 7 * week))
                .toList();
        Draw draw = new Draw(Right.PUT, 104, weeks.get(25), weeks, Direction.DOWN, Knock.IN, 80);
        SingleAssetClaim claim = ClaimFamilies.named(name).maker().apply(draw);
        Market market = Market.flat(START, "ACME", 100, 0.04, 0.01, 0.25);
        PortfolioPricer pricer = new PortfolioPricer(new SolveCache());
        pricer.put(new Position(1, claim, Valuer.best(), 1, START));
        pricer.reprice(market.at(weeks.get(0).minusSeconds(30_000)));
        for (long millis = 30_000_000; millis > 0; millis /= 7) {
            Market later = market.at(weeks.get(0).minusMillis(millis));
            assertThat(pricer.reprice(later, null, () -> false))
                    .as("%d ms before", millis)
                    .isNotNull();
            assertClose(millis + " ms before", claim, later, (Result.Priced) pricer.result(1), (Result.Priced)
                    Valuer.best().value(claim, later));
        }
    }

    /** At its extreme a floating lookback is so many shares, whatever the model: its value over the spot is its delta. */
    @ParameterizedTest
    @CsvSource({"PUT, 0", "PUT, 86400", "CALL, 0", "CALL, 86400"})
    void aLookbackOnAGridKeepsTheExtremeThatItsSpotHasJustSet(Right right, long age) {
        Market flat = Market.flat(START, "ACME", 103, 0.04, 0, 0.25);
        Asset asset = flat.asset("ACME");
        List<Asset.Payout> payouts = List.of(new Asset.Payout(Markets.day(START, 96), 0, 0.02));
        Market market = new Market(
                        START,
                        "USD",
                        flat.rates(),
                        Map.of("ACME", new Asset("ACME", 103, asset.vols(), 0, payouts, false)),
                        Map.of())
                .at(START.plusSeconds(age));
        SingleAssetClaim claim = new ContinuousLookback("ACME", right, null, 103, Markets.day(START, 365), false, null);
        PortfolioPricer pricer = new PortfolioPricer(new SolveCache());
        pricer.put(new Position(1, claim, Valuer.best(), 1, START));
        pricer.reprice(market);
        Result.Priced cached = (Result.Priced) pricer.result(1);
        assertThat(cached.engine()).isEqualTo("fd");
        assertThat(GreeksAccumulator.measures(cached.estimate()).delta())
                .isCloseTo(cached.estimate().price() / 103, within(1e-4));
        assertClose("at the extreme", claim, market, cached, (Result.Priced)
                Valuer.best().value(claim, market));
        assertThat(pricer.pricedDirectly()).isEqualTo(age == 0 ? 1 : 0);
    }

    private static int walk(Family family, int seed) {
        SplittableRandom random = new SplittableRandom(31L * family.name().hashCode() + seed);
        Markets.Kind kind = List.of(Markets.Kind.values()).get(seed % 3);
        Draw draw = Draw.of(random);
        SingleAssetClaim claim = family.maker().apply(draw);
        Position position = new Position(1, claim, Valuer.best(), 3, START);
        PortfolioPricer pricer = new PortfolioPricer(new SolveCache());
        pricer.put(position);
        Market market = Markets.random(random, START, kind);
        int cached = 0;
        for (int step = 0; step < STEPS; step++) {
            String where = family + ", walk " + seed + ", step " + step + ": " + claim + " at " + market.now()
                    + ", spot " + market.asset("ACME").spot();
            Exposure exposure = pricer.reprice(market);
            Result result = pricer.result(1);
            cached += 1 - pricer.pricedDirectly();
            Result fresh = Valuer.best().value(claim, market);
            if (fresh instanceof Result.Priced priced) {
                assertClose(where + " by " + priced.engine(), claim, market, (Result.Priced) result, priced);
            } else {
                assertThat(result).as(where).isEqualTo(fresh);
            }
            if (step % 3 == 2) {
                PortfolioPricer restarted = new PortfolioPricer(new SolveCache());
                restarted.put(position);
                assertThat(haltingly(restarted, market, null)).as(where).isEqualTo(exposure);
                assertThat(restarted.result(1)).as(where).isEqualTo(result);
            }
            Instant time = nextTime(random, market, claim, step);
            if (random.nextInt(8) == 0) {
                market = Markets.random(random, random.nextBoolean() ? time : market.now(), kind)
                        .withSpot("ACME", market.asset("ACME").spot());
            }
            market = market.at(time).withSpot("ACME", nextSpot(random, market, draw, result, claim));
        }
        return cached;
    }

    /** Reprices with one solve or fit a call. */
    static Exposure haltingly(PortfolioPricer pricer, Market market, Market anchor) {
        Exposure exposure = null;
        while (exposure == null) {
            AtomicBoolean isFirst = new AtomicBoolean(true);
            exposure = pricer.reprice(market, anchor, () -> isFirst.getAndSet(false));
        }
        return exposure;
    }

    /** Mostly a tick's length; else part of the way to the next dividend or date, and at the end nearly all of it. */
    private static Instant nextTime(SplittableRandom random, Market market, SingleAssetClaim claim, int step) {
        Instant date = claim.nextDate();
        for (Asset.Payout payout : market.asset("ACME").payouts()) {
            boolean isNext =
                    payout.exAt().isAfter(market.now()) && payout.exAt().isBefore(date);
            if (isNext && random.nextInt(3) == 0) {
                return Years.later(market.now(), payout.exAt().minusSeconds(random.nextBoolean() ? 0 : 600));
            }
        }
        if (step == STEPS - 2 && random.nextInt(3) == 0) {
            return Years.later(market.now(), date.minusMillis(random.nextInt(100, 8_000)));
        }
        double left = Years.between(market.now(), date);
        double share = step >= STEPS - 4
                ? random.nextDouble(0.8, 0.97)
                : random.nextInt(3) == 0 ? random.nextDouble(0.3) : random.nextDouble(1e-3);
        return Years.after(market.now(), left * share);
    }

    private static double nextSpot(
            SplittableRandom random, Market market, Draw draw, Result last, SingleAssetClaim claim) {
        if (claim instanceof ContinuousLookback option && random.nextBoolean()) {
            // A live lookback spends its time at its extreme or short of it.
            double shortfall = random.nextBoolean() ? 0 : Math.pow(10, random.nextDouble(-5, -1));
            return option.extreme() * Math.exp(-option.follows().sign() * shortfall);
        }
        double spot = market.asset("ACME").spot();
        Boundary boundary =
                last instanceof Result.Priced priced ? priced.estimate().boundary() : null;
        double level = boundary == null ? draw.barrier() : boundary.low() > 0 ? boundary.low() : boundary.high();
        double target = switch (random.nextInt(4)) {
            case 0 -> level > 20 && level < 500 ? level : spot;
            case 1 -> draw.strike();
            default -> spot;
        };
        return target * Math.exp(random.nextGaussian() * Math.pow(10, random.nextDouble(-4, -1.5)));
    }

    /** Greeks are held to a share of their size plus their usual size, which an exact formula makes far smaller. */
    private static void assertClose(
            String where, SingleAssetClaim claim, Market market, Result.Priced cached, Result.Priced fresh) {
        Model model = market.model(claim);
        double spot = model.spot();
        double life = model.years(claim.horizon());
        double deviation = Math.sqrt(model.variance(life));
        boolean exact = fresh.engine().equals("analytic");
        double size = claim.size(spot);
        double share = exact ? 1e-4 : 3e-3;
        Estimate got = cached.estimate();
        Estimate expected = fresh.estimate();
        double miss = Math.abs(got.price() - expected.price());
        assertThat(miss).as("price of " + where).isLessThanOrEqualTo((exact ? 1e-8 : 1e-6) * size);
        assertThat(miss)
                .as("error estimate of " + where)
                .isLessThanOrEqualTo(got.error() + expected.error() + 1e-12 * size);
        GreeksAccumulator a = new GreeksAccumulator();
        GreeksAccumulator b = new GreeksAccumulator();
        a.add(1, GreeksAccumulator.measures(got));
        b.add(1, GreeksAccumulator.measures(expected));
        double usual = size / 5;
        assertThat(a.delta)
                .as("delta of " + where)
                .isCloseTo(b.delta, within(share / 3 * (Math.abs(b.delta) + usual / spot)));
        assertThat(a.gamma)
                .as("gamma of " + where)
                .isCloseTo(b.gamma, within(3 * share * (Math.abs(b.gamma) + usual / (spot * spot * deviation))));
        assertThat(a.vega)
                .as("vega of " + where)
                .isCloseTo(b.vega, within(share * (Math.abs(b.vega) + usual * Math.sqrt(life))));
        assertThat(a.theta)
                .as("theta of " + where)
                .isCloseTo(b.theta, within(3 * share * (Math.abs(b.theta) + usual * deviation / life)));
        assertThat(a.rho).as("rho of " + where).isCloseTo(b.rho, within(share * (Math.abs(b.rho) + usual * life)));
        assertThat(got.boundary() == null).as("boundary of " + where).isEqualTo(expected.boundary() == null);
    }
}
