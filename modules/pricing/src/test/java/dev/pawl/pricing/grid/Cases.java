package dev.pawl.pricing.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.product.Right;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.List;
import java.util.Random;

/** Markets and claims for the tests of this family, on a spot of 100. */
final class Cases {
    static final Instant NOW = Instant.parse("2026-06-01T21:00:00Z");
    static final String X = "ACME";
    static final double SPOT = 100;

    /** A random flat market, with an expiry and a strike within reach. */
    record Draw(Market market, Right right, double strike, double years, double deviation) {
        Instant expiry() {
            return in(years);
        }

        European european() {
            return new European(X, right, strike, expiry());
        }

        American american() {
            return new American(X, right, strike, expiry());
        }

        ShoutOption shout() {
            return new ShoutOption(X, right, strike, expiry());
        }
    }

    private Cases() {}

    static Instant in(double years) {
        return Years.after(NOW, years);
    }

    static Market flat(double rate, double yield, double vol) {
        return Market.flat(NOW, X, SPOT, rate, yield, vol);
    }

    static Market paying(Market market, Asset.Payout... payouts) {
        return market.with(market.asset(X).withPayouts(List.of(payouts)));
    }

    /** Expiries from a day to five years, vols from 2% to 150%, and rates that are often zero or negative. */
    static Draw draw(Random random) {
        double years = 0.003 * Math.pow(1600, random.nextDouble());
        double vol = 0.02 * Math.pow(75, random.nextDouble());
        double rate = random.nextInt(6) == 0 ? 0 : random.nextDouble(-0.03, 0.1);
        double yield = random.nextInt(3) == 0 ? 0 : random.nextDouble(-0.01, 0.07);
        double deviation = vol * Math.sqrt(years);
        double strike = SPOT * Math.exp(random.nextGaussian() * Math.min(deviation, 0.5));
        return new Draw(
                flat(rate, yield, vol), random.nextBoolean() ? Right.CALL : Right.PUT, strike, years, deviation);
    }

    static Estimate value(String engine, Claim claim, Market market) {
        Result result = Valuer.of(engine).value(claim, market);
        assertThat(result).as("%s: %s", engine, claim).isInstanceOf(Result.Priced.class);
        return ((Result.Priced) result).estimate();
    }

    static double price(String engine, Claim claim, Market market) {
        return Valuer.of(engine).price(claim, market);
    }

    static String refusal(String engine, Claim claim, Market market) {
        Result result = Valuer.of(engine).value(claim, market);
        assertThat(result).isInstanceOf(Result.Unpriced.class);
        return ((Result.Unpriced) result).reason();
    }

    static void assertWithinErrors(Estimate actual, Estimate expected, Object what) {
        assertThat(actual.price())
                .as("%s", what)
                .isCloseTo(expected.price(), within(actual.error() + expected.error() + 1e-10));
    }

    /** Each Greek to a share of itself, or of an at-the-money option's where that is greater. */
    static void assertGreeks(Estimate actual, Estimate expected, Draw draw, double share) {
        Greeks a = actual.greeks();
        Greeks e = expected.greeks();
        assertClose("delta", a.delta().get(X), e.delta().get(X), 0.5, share, draw);
        assertClose("gamma", a.gamma().get(X), e.gamma().get(X), 0.004 / draw.deviation(), share, draw);
        assertClose("vega", a.vega().get(X), e.vega().get(X), 40 * Math.sqrt(draw.years()), share, draw);
        assertClose("theta", a.theta(), e.theta(), 20 * draw.deviation() / draw.years(), share, draw);
        assertClose("rho", a.rho(), e.rho(), 50 * draw.years(), share, draw);
    }

    private static void assertClose(
            String name, double actual, double expected, double usual, double share, Draw draw) {
        assertThat(actual)
                .as("%s of %s", name, draw)
                .isCloseTo(expected, within(share * Math.max(Math.abs(expected), usual)));
    }
}
