package dev.pawl.pricing;

import static dev.pawl.pricing.HestonMarkets.NOW;
import static dev.pawl.pricing.HestonMarkets.assertAgree;
import static dev.pawl.pricing.HestonMarkets.assertGreeksAgree;
import static dev.pawl.pricing.HestonMarkets.desk;
import static dev.pawl.pricing.HestonMarkets.in;
import static dev.pawl.pricing.HestonMarkets.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.product.Cliquet;
import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.math.Black;
import dev.pawl.pricing.model.BlackScholes;
import dev.pawl.pricing.model.Market;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The forward-skew and copula engines, against Black-Scholes where there is no smile and by hand where there is. */
class SmileConventionsTest {
    private static final Market FLAT = Market.flat(NOW, "A", 100, 0.04, 0.01, 0.25)
            .with(Market.flat(NOW, "B", 90, 0.04, 0, 0.35).asset("B"))
            .withCorrelation("A", "B", 0.5);

    @ParameterizedTest
    @EnumSource(Cliquet.Style.class)
    void withNoSkewACliquetIsBlackScholes(Cliquet.Style style) {
        for (CliquetPeriods.Started started : Arrays.asList(null, new CliquetPeriods.Started(90, 97, 1.1))) {
            Claim cliquet = new CliquetPeriods("A", style, List.of(in(0.1), in(0.35), in(0.6)), 0.97, 1.08, started);
            assertThat(Valuer.of("forward-skew").price(cliquet, FLAT))
                    .isCloseTo(Valuer.best().price(cliquet, FLAT), within(1e-6));
        }
    }

    /** Vols of 20% and 25% at the money leave 29.15% for the second half year, and today's skew adds 4 points. */
    @Test
    void aForwardStartTakesTheForwardVolAndTodaysSkew() {
        List<Double> strikes = List.of(70.0, 80.0, 90.0, 100.0, 110.0, 120.0);
        VolSurface vols = new VolSurface(
                NOW,
                List.of(
                        new VolSurface.Smile(in(0.5), strikes, List.of(0.32, 0.28, 0.24, 0.2, 0.175, 0.165)),
                        new VolSurface.Smile(in(1), strikes, List.of(0.325, 0.3, 0.275, 0.25, 0.23, 0.215))));
        Market flat = Market.flat(NOW, "A", 100, 0, 0, 0);
        Claim put = new ForwardStartOption("A", Right.PUT, in(0.5), in(1), 0.9, false);
        Market skewed = flat.with(flat.asset("A").withVols(vols));
        Estimate found = value("forward-skew", put, skewed);

        assertThat(found.error())
                .isCloseTo(Math.abs(found.price() - Valuer.best().price(put, skewed)), within(1e-6));
        assertThat(found.price())
                .isCloseTo(Black.price(-1, 100, 90, (Math.sqrt(0.085) + 0.04) * Math.sqrt(0.5)), within(0.02));
    }

    @Test
    void withNoSmileTheCopulaIsStulzsFormula() {
        Claim rainbow = new RainbowOption(
                List.of("A", "B"), List.of(1.0, 1.1), Rainbow.Payoff.CALL_ON_MAX, 105, List.of(in(1)));
        Estimate found = value("copula", rainbow, FLAT);
        Estimate exact = value("analytic", rainbow, FLAT);
        assertAgree(found, exact);
        assertGreeksAgree(found.greeks(), exact.greeks(), 0.03);
        assertThat(found.greeks().correlation().get("A/B"))
                .isCloseTo(exact.greeks().correlation().get("A/B"), within(0.1));
    }

    /** The other holding is so large that the worst is always the first, which leaves a European at its quoted vol. */
    @Test
    void theCopulaKeepsEachSmile() {
        Market market = desk(BlackScholes.DYNAMICS).with(FLAT.asset("B")).withCorrelation("A", "B", 0.5);
        VolSurface.Smile smile = market.vols("A").smiles().get(4);
        for (double strike : List.of(smile.strikes().get(4), smile.strikes().get(8))) {
            Claim rainbow = new RainbowOption(
                    List.of("A", "B"), List.of(1.0, 100.0), Rainbow.Payoff.PUT_ON_MIN, strike, List.of(smile.date()));
            assertAgree(
                    value("copula:paths=8192", rainbow, market),
                    value("analytic", new European("A", Right.PUT, strike, smile.date()), market));
        }
    }
}
