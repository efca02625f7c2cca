package dev.pawl.pricing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.market.Quoted;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.domain.time.Years;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.heston.HestonParameters;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Markets and shorthand for the tests of stochastic vol. */
final class HestonMarkets {
    static final Instant NOW = Instant.parse("2026-06-01T21:00:00Z");

    private HestonMarkets() {}

    /** It has no quoted vols, which given parameters do not need. */
    static Market heston(double spot, double rate, double yield, HestonParameters parameters) {
        Asset asset = new Asset("A", spot, null, yield, List.of(), false).withDynamics(Heston.of(parameters));
        return Market.flat(NOW, "A", spot, rate, yield, 0).with(asset);
    }

    /** A skewed surface of the forward, under a sloping curve and quarterly cash dividends. */
    static Market desk(AssetDynamics dynamics) {
        List<LocalDate> expiries = IntStream.of(18, 46, 109, 200, 382, 746)
                .mapToObj(LocalDate.of(2026, 6, 1)::plusDays)
                .toList();
        List<VolSurface.Smile> smiles = new ArrayList<>();
        for (LocalDate expiry : expiries) {
            Instant date = TradingCalendar.DEFAULT.closeOn(expiry);
            double t = Years.between(NOW, date);
            double total = 0.07 * t - 0.01 * (1 - Math.exp(-2 * t));
            List<Double> strikes = IntStream.rangeClosed(-7, 5)
                    .mapToObj(i -> 100 * Math.exp(0.15 * i * Math.sqrt(t)))
                    .toList();
            List<Double> vols = strikes.stream()
                    .map(strike -> 0.85 * Math.log(strike / 100) / Math.sqrt(total * (1 + total)))
                    .map(k -> Math.sqrt(total / 2 * (1 - 0.6 * k + Math.sqrt(k * k - 1.2 * k + 1)) / t))
                    .toList();
            smiles.add(new VolSurface.Smile(date, strikes, vols));
        }
        Market flat = withDividends(Market.flat(NOW, "A", 100, 0, 0, 0));
        return flat.withRates(new RateCurve(
                        NOW, List.of(new RateCurve.Pillar(in(0.25), 0.045), new RateCurve.Pillar(in(2), 0.037))))
                .with(flat.asset("A")
                        .withVols(new VolSurface(NOW, smiles, Quoted.FORWARD))
                        .withDynamics(dynamics));
    }

    static Market withDividends(Market market) {
        return market.with(market.asset("A")
                .withPayouts(IntStream.range(0, 8)
                        .mapToObj(i -> new Asset.Payout(in(0.1 + i / 4.0), 0.6, 0))
                        .toList()));
    }

    static Market under(Market market, AssetDynamics dynamics) {
        return market.with(market.asset("A").withDynamics(dynamics));
    }

    static Instant in(double years) {
        return Years.after(NOW, years);
    }

    static Estimate value(String engine, Claim claim, Market market) {
        Result result = Valuer.of(engine).value(claim, market);
        assertThat(result).isInstanceOf(Result.Priced.class);
        return ((Result.Priced) result).estimate();
    }

    static void assertAgree(Estimate found, Estimate expected) {
        assertThat(found.price()).isCloseTo(expected.price(), within(found.error() + expected.error()));
    }

    /** Each within a {@code share} of itself, and of a usual size for it on a spot of 100. */
    static void assertGreeksAgree(Greeks found, Greeks expected, double share) {
        double[] usual = {0.2, 0.01, 10, 2, 10};
        for (int i = 0; i < usual.length; i++) {
            double wanted = listed(expected)[i];
            assertThat(listed(found)[i])
                    .as("Greek %d of %s against %s", i, found, expected)
                    .isCloseTo(wanted, within(share * (Math.abs(wanted) + usual[i])));
        }
    }

    private static double[] listed(Greeks greeks) {
        return new double[] {
            greeks.delta().get("A"), greeks.gamma().get("A"), greeks.vega().get("A"), greeks.theta(), greeks.rho()
        };
    }
}
