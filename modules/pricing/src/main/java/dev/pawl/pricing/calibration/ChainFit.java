package dev.pawl.pricing.calibration;

import dev.pawl.domain.chain.DropReason;
import dev.pawl.domain.event.Dividends;
import dev.pawl.domain.event.MarketEvent;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.smile.SmoothSurface;
import dev.pawl.pricing.smile.TotalVariance;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The market that an option chain implies, as events at the time of its quotes, with how well it fits. Internal.
 *
 * @param fitsRates whether the rates come from the chain; otherwise they restate the given ones
 * @param surface the smooth surface that {@code volatility} samples
 * @param dropped the quotes that the surface was not fitted to
 */
public record ChainFit(
        Underlying listing,
        Tick tick,
        Rates rates,
        Dividends dividends,
        Volatility volatility,
        boolean fitsRates,
        ExerciseStyle exercise,
        List<ExpiryVols> expiries,
        SmoothSurface surface,
        Map<DropReason, Integer> dropped,
        List<String> notes) {
    /**
     * How near the published vols are to some quotes.
     *
     * @param spreads how many of the quotes have a spread
     * @param inside how many of those are priced within it
     * @param worstMiss the furthest that a vol lies outside its spread, or from a single price's
     */
    public record Score(int quotes, int spreads, int inside, double worstMiss) {
        Score plus(Score other) {
            return new Score(
                    quotes + other.quotes,
                    spreads + other.spreads,
                    inside + other.inside,
                    Math.max(worstMiss, other.worstMiss));
        }
    }

    public Instant time() {
        return tick.time().on(TradingCalendar.DEFAULT);
    }

    public List<MarketEvent> events() {
        return List.of(listing, tick, rates, dividends, volatility);
    }

    /** Of all the fitted quotes. */
    public Score score() {
        return IntStream.range(0, expiries.size())
                .mapToObj(this::score)
                .reduce(Score::plus)
                .orElseThrow();
    }

    /** Of one expiry's fitted quotes. */
    public Score score(int index) {
        ExpiryVols expiry = expiries.get(index);
        VolSurface.Smile smile = smile(index);
        return expiry.fitted().stream()
                .map(quote -> {
                    double vol = smile.vol(quote.strike());
                    return new Score(
                            1,
                            quote.hasSpread() ? 1 : 0,
                            quote.hasSpread() && quote.allows(vol) ? 1 : 0,
                            quote.miss(vol));
                })
                .reduce(Score::plus)
                .orElseThrow();
    }

    /** One expiry's vols as they are published. */
    public VolSurface.Smile smile(int index) {
        Volatility.Smile smile = volatility.surface().get(index);
        return new VolSurface.Smile(expiries.get(index).expiry(), smile.strikes(), smile.vols());
    }

    /** The density of the log of the spot over the forward, at one expiry (Gatheral and Jacquier, 2014). */
    public double density(int index, double moneyness) {
        TotalVariance variance = surface.smiles().get(index).at(moneyness);
        double deviation = Math.sqrt(variance.value());
        return variance.densityRatio(moneyness) * Normal.pdf(moneyness / deviation + deviation / 2) / deviation;
    }

    /** The quotes fitted and how closely, as a sentence. */
    public String summary() {
        Score score = score();
        return String.format(
                        Locale.ROOT,
                        "%s at %s: fitted %d %s quotes at %d %s; ",
                        listing.symbol(),
                        tick.time(),
                        score.quotes,
                        exercise == ExerciseStyle.AMERICAN ? "American" : "European",
                        expiries.size(),
                        expiries.size() == 1 ? "expiry" : "expiries")
                + (2 * score.spreads > score.quotes
                        ? String.format(
                                Locale.ROOT,
                                "%.1f%% are priced inside their spread",
                                Math.floor(1000.0 * score.inside / score.spreads) / 10)
                        : String.format(
                                Locale.ROOT, "the worst is %.2f vol points from its price", 100 * score.worstMiss));
    }
}
