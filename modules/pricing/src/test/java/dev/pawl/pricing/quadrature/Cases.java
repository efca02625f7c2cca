package dev.pawl.pricing.quadrature;

import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.Asian;
import dev.pawl.domain.product.Binary;
import dev.pawl.domain.product.Cliquet;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Lookback;
import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Touch;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.BasketOption;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.ChooserOption;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.CompoundOption;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.DiscreteLookback;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.claim.InstalmentOption;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.PowerOption;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.claim.VariancePeriods;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded markets and claims that lean towards the awkward: close dates, curves, dividends, odd rates and vols. */
public final class Cases {
    public static final Instant NOW = Instant.parse("2026-06-01T12:00:00Z");
    public static final String ACME = "ACME";
    public static final double SPOT = 100;

    public enum Kind {
        EUROPEAN,
        BERMUDAN,
        BARRIER,
        COMPOUND,
        INSTALMENT,
        CHOOSER,
        AMERICAN_CALL,
        ASIAN,
        LOOKBACK
    }

    private final Random random;
    private final double life;
    private final double vol;

    public Cases(long seed) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        life = pick(0.02, 0.25, 0.5, 1.0, 2.0, 3.0);
        vol = pick(0.0, 1e-4, 0.05, 0.15, 0.2, 0.25, 0.3, 0.35, 0.45, 0.8);
    }

    public static Instant in(double years) {
        return Years.after(NOW, years);
    }

    public static List<Instant> evenly(int count, double years) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(i -> in(years * i / count))
                .toList();
    }

    public static Market flat(double rate, double yield, double vol) {
        return Market.flat(NOW, ACME, SPOT, rate, yield, vol);
    }

    /** The engine's estimate, or nothing if it refuses. A failure is not a refusal. */
    public static Optional<Estimate> attempt(String engine, Claim claim, Market market) {
        Valuer.Choice choice;
        try {
            choice = Valuer.of(engine).choose(claim, market);
        } catch (UnpriceableException refused) {
            return Optional.empty();
        }
        return Optional.of(choice.pricer().value(claim, market));
    }

    public static Estimate value(String engine, Claim claim, Market market) {
        return Valuer.of(engine).choose(claim, market).pricer().value(claim, market);
    }

    public Market market(boolean cashDividends) {
        double rate = pick(-0.02, 0.0, 0.02, 0.05, 0.1);
        Market market = flat(rate, pick(0.0, 0.0, 0.03, -0.03), vol);
        if (random.nextInt(3) == 0) {
            market = market.withRates(new RateCurve(
                    NOW,
                    List.of(new RateCurve.Pillar(in(life / 3), rate), new RateCurve.Pillar(in(life), rate + 0.01))));
        }
        return market.with(decorated(market.asset(ACME), cashDividends));
    }

    /** Holdings named S0, S1 and so on, correlated through two common factors. */
    public Market market(int assets, boolean cashDividends) {
        Market market = market(false);
        double[][] loadings = new double[assets][];
        double common = pick(0.0, 0.5, 0.7, 0.8);
        for (int a = 0; a < assets; a++) {
            VolSurface vols = VolSurface.flat(NOW, between(0.1, 0.45));
            market = market.with(decorated(
                    new Asset("S" + a, between(90, 110), vols, between(0, 0.03), List.of(), false), cashDividends));
            loadings[a] = new double[] {common * between(0.7, 1), between(-0.55, 0.55)};
            for (int b = 0; b < a; b++) {
                market = market.withCorrelation(
                        "S" + a, "S" + b, loadings[a][0] * loadings[b][0] + loadings[a][1] * loadings[b][1]);
            }
        }
        return market;
    }

    public BasketOption basket(int assets, boolean spread) {
        List<Double> weights = IntStream.range(0, assets)
                .mapToObj(a -> between(0.5, 1.5) / assets * (spread && a == 0 ? -1 : 1))
                .toList();
        double level = SPOT * weights.stream().mapToDouble(Double::doubleValue).sum();
        return new BasketOption(symbols(assets), weights, right(), Math.max(level + between(-10, 10), 0), in(life));
    }

    public RainbowOption rainbow(int assets) {
        Rainbow.Payoff payoff = pick(Stream.of(Rainbow.Payoff.values())
                .filter(each -> each != Rainbow.Payoff.EXCHANGE)
                .toArray(Rainbow.Payoff[]::new));
        return new RainbowOption(symbols(assets), Collections.nCopies(assets, 1.0), payoff, level(), List.of(in(life)));
    }

    public SingleAssetClaim claim(Kind kind) {
        List<Instant> dates = dates();
        Instant expiry = in(random.nextInt(3) == 0 ? 1.1 * life : life);
        Instant early = pick(dates.get(0), in(life / 2));
        Instant late = in(1.2 * life);
        return switch (kind) {
            case EUROPEAN -> new European(ACME, right(), level(), expiry);
            case BERMUDAN -> new Bermudan(ACME, right(), levels(dates, level()));
            case BARRIER -> barrier(dates, expiry);
            case COMPOUND ->
                new CompoundOption(ACME, right(), between(1, 10), early, new European(ACME, right(), level(), late));
            case INSTALMENT ->
                new InstalmentOption(ACME, right(), level(), late, levels(dates, between(1, 8) / dates.size()));
            case CHOOSER ->
                new ChooserOption(
                        ACME,
                        early,
                        new European(ACME, Right.CALL, level(), expiry),
                        new European(ACME, Right.PUT, level(), late));
            case AMERICAN_CALL -> new American(ACME, Right.CALL, level(), expiry);
            case ASIAN -> asian(dates, expiry);
            case LOOKBACK ->
                new DiscreteLookback(
                        ACME,
                        right(),
                        random.nextBoolean() ? level() : null,
                        random.nextInt(4) > 0 ? level() : null,
                        dates,
                        expiry,
                        false,
                        random.nextInt(4) == 0 ? between(75, 99) : null);
        };
    }

    /** Claims that have closed forms when rate and vol are flat. */
    public List<SingleAssetClaim> closedForms() {
        Instant expiry = in(life);
        Direction direction = pick(Direction.values());
        double barrier = SPOT + direction.sign() * between(0.5, 20);
        List<Instant> dates = evenly(6, life);
        Right right = right();
        Double strike = random.nextBoolean() ? level() : null;
        double extreme = SPOT + Lookback.follows(right, strike != null).sign() * pick(0, 5);
        boolean seasoned = random.nextBoolean();
        return List.of(
                new European(ACME, right(), level(), expiry, random.nextBoolean()),
                new Digital(ACME, right(), level(), expiry, pick(Binary.Pays.values())),
                new PowerOption(ACME, right(), level(), expiry),
                new OneTouch(ACME, direction, barrier, expiry, pick(Touch.Pays.values())),
                new ContinuousBarrier(
                        ACME, right(), level(), expiry, direction, pick(Knock.values()), barrier, pick(0, 2)),
                new ContinuousLookback(ACME, right, strike, extreme, expiry, false, null),
                new ForwardStartOption(ACME, right(), dates.get(1), expiry, level() / SPOT, random.nextBoolean()),
                new AverageOption(
                        ACME, pick(Asian.Payoff.values()), Asian.Average.GEOMETRIC, dates, 2, 9.2, strike, expiry),
                new CliquetPeriods(
                        ACME,
                        pick(Cliquet.Style.values()),
                        dates,
                        0.98,
                        1.05,
                        seasoned ? new CliquetPeriods.Started(95, 102, 1.04) : null),
                new VariancePeriods(
                        ACME,
                        dates,
                        seasoned ? 102.0 : null,
                        seasoned ? 0.01 : 0,
                        1 / life,
                        0.04,
                        Double.POSITIVE_INFINITY,
                        random.nextBoolean()));
    }

    private DiscreteBarrier barrier(List<Instant> dates, Instant expiry) {
        Direction direction = pick(Direction.values());
        List<Dated> levels = levels(dates, SPOT + direction.sign() * pick(between(-1, 2), between(2, 25)));
        return new DiscreteBarrier(ACME, right(), level(), expiry, direction, pick(Knock.values()), levels, pick(0, 3));
    }

    private AverageOption asian(List<Instant> dates, Instant expiry) {
        int fixed = pick(0, 0, 1, dates.size(), 5 * dates.size());
        Double strike = random.nextInt(3) > 0 ? level() : null;
        Asian.Payoff payoff = pick(Asian.Payoff.CALL, Asian.Payoff.PUT);
        return new AverageOption(ACME, payoff, Asian.Average.ARITHMETIC, dates, fixed, fixed * level(), strike, expiry);
    }

    private Asset decorated(Asset asset, boolean cashDividends) {
        double first = asset.vols().smiles().get(0).vol(SPOT);
        if (random.nextInt(3) == 0) {
            asset = asset.withVols(new VolSurface(
                    NOW,
                    List.of(
                            VolSurface.Smile.flat(in(life / 2), first),
                            VolSurface.Smile.flat(in(life), first * pick(0.8, 1.15)))));
        }
        List<Asset.Payout> payouts = new ArrayList<>();
        int count = cashDividends ? pick(1, 2, 6) : pick(0, 0, 2);
        for (int i = 0; i < count; i++) {
            Instant exAt = in(life * (i + pick(between(0.01, 0.99), 0.5)) / count);
            payouts.add(new Asset.Payout(exAt, cashDividends ? between(0.5, 3) : 0, cashDividends ? 0 : 0.02));
        }
        return asset.withPayouts(payouts);
    }

    /** Even or uneven, and sometimes with the first only seconds away. */
    private List<Instant> dates() {
        int count = pick(1, 2, 4, 12, 26, 60);
        double jitter = pick(0.0, 0.0, 0.9);
        List<Instant> dates = new ArrayList<>();
        if (random.nextInt(4) == 0) {
            dates.add(NOW.plusSeconds(pick(1, 600)));
        }
        for (int i = 1; i <= count; i++) {
            dates.add(in(life * (i < count ? i - jitter * random.nextDouble() : i) / count));
        }
        return dates;
    }

    private List<Dated> levels(List<Instant> dates, double level) {
        double wobble = pick(0.0, 0.0, 0.02);
        return dates.stream()
                .map(date -> new Dated(date, level * (1 + wobble * random.nextDouble())))
                .toList();
    }

    private static List<String> symbols(int assets) {
        return IntStream.range(0, assets).mapToObj(a -> "S" + a).toList();
    }

    private double level() {
        return SPOT * Math.exp(between(-1, 1) * Math.min(0.25, 0.01 + vol * Math.sqrt(life)));
    }

    private Right right() {
        return pick(Right.values());
    }

    private double between(double low, double high) {
        return low + (high - low) * random.nextDouble();
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
