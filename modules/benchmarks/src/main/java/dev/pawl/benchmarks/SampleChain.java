package dev.pawl.benchmarks;

import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.chain.OptionQuote;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.product.ExerciseStyle;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.OfficialPrice;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.model.Market;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Invented option chains: an SSVI surface (Gatheral and Jacquier, 2014), quoted in ticks around noisy mids. */
final class SampleChain {
    private static final Instant NOW = Instant.parse("2026-06-01T21:00:00Z");
    private static final double RATE = 0.04;
    private static final double YIELD = 0.015;

    private SampleChain() {}

    /** Europeans at 40 expiries, with 200 strikes each. */
    static OptionChain index() {
        return chain("INDEX", 5000, 0.18, 40, 200, ExerciseStyle.EUROPEAN, 0.05);
    }

    /** Americans at 25 expiries, with 160 strikes each. */
    static OptionChain stock() {
        return chain("STOCK", 200, 0.3, 25, 160, ExerciseStyle.AMERICAN, 0.01);
    }

    private static OptionChain chain(
            String symbol, double spot, double vol, int expiries, int strikes, ExerciseStyle exercise, double tick) {
        SplittableRandom random = new SplittableRandom(1);
        List<OptionQuote> quotes = new ArrayList<>();
        for (int i = 1; i <= expiries; i++) {
            Instant expiry = NOW.plus(Duration.ofDays(7L * i + Math.round(700 * Math.pow(i / (double) expiries, 4))));
            double years = Years.between(NOW, expiry);
            for (int j = 0; j < strikes; j++) {
                double moneyness = vol * Math.sqrt(years) * (7.0 * j / strikes - 5);
                double strike = spot * Math.exp((RATE - YIELD) * years + moneyness);
                Market market = Market.flat(
                        NOW, symbol, spot, RATE, YIELD, Math.sqrt(variance(moneyness, vol * vol * years) / years));
                for (Right right : Right.values()) {
                    double price = Valuer.best()
                            .price(
                                    exercise == ExerciseStyle.AMERICAN
                                            ? new American(symbol, right, strike, expiry)
                                            : new European(symbol, right, strike, expiry),
                                    market);
                    double spread = tick + 0.005 * price;
                    quotes.add(new OptionQuote(
                            new Moment.Exact(NOW),
                            symbol,
                            right,
                            strike,
                            new Moment.Exact(expiry),
                            Math.max(tick * Math.floor((price - spread * random.nextDouble(0.2, 1)) / tick), 0),
                            tick * Math.ceil((price + spread * random.nextDouble(0.2, 1)) / tick),
                            exercise,
                            OfficialPrice.CLOSE,
                            spot,
                            null,
                            false));
                }
            }
        }
        TradingCalendar usual = TradingCalendar.DEFAULT;
        return new OptionChain(
                new Underlying(
                        new Moment.Exact(NOW), null, symbol, "USD", usual.zone(), usual.close(), List.of(), false),
                NOW,
                quotes,
                Map.of());
    }

    private static double variance(double moneyness, double atTheMoney) {
        double rho = -0.7;
        double x = moneyness / Math.sqrt(atTheMoney * (1 + atTheMoney));
        return atTheMoney / 2 * (1 + rho * x + Math.sqrt((x + rho) * (x + rho) + 1 - rho * rho));
    }
}
