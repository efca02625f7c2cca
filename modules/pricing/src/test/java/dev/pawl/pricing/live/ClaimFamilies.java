package dev.pawl.pricing.live;

import dev.pawl.domain.product.Asian;
import dev.pawl.domain.product.Binary;
import dev.pawl.domain.product.Cliquet;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Knock;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Touch;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.ChooserOption;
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
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.claim.SingleAssetClaim;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Random claims of every kind on ACME, whose spot is 100. */
final class ClaimFamilies {
    static final Instant START = Instant.parse("2026-06-01T09:00:00Z");

    private ClaimFamilies() {}

    /** The terms that every maker draws from. */
    record Draw(
            Right right,
            double strike,
            Instant expiry,
            List<Instant> dates,
            Direction direction,
            Knock knock,
            double barrier) {
        static Draw of(SplittableRandom random) {
            int days = random.nextBoolean() ? random.nextInt(8, 40) : random.nextInt(40, 500);
            Direction direction = random.nextBoolean() ? Direction.UP : Direction.DOWN;
            return new Draw(
                    random.nextInt(3) == 0 ? Right.CALL : Right.PUT,
                    random.nextDouble(85, 115),
                    Markets.day(START, days),
                    IntStream.rangeClosed(1, 4)
                            .mapToObj(i -> Markets.day(START, days * i / 4))
                            .toList(),
                    direction,
                    random.nextBoolean() ? Knock.IN : Knock.OUT,
                    100 * Math.exp(direction.sign() * random.nextDouble(0.01, 0.25)));
        }

        List<Dated> each(double value) {
            return dates.stream().map(date -> new Dated(date, value)).toList();
        }

        European european() {
            return new European("ACME", right, strike, expiry);
        }
    }

    record Family(String name, int walks, Function<Draw, SingleAssetClaim> maker) {
        @Override
        public String toString() {
            return name;
        }
    }

    static List<Family> all() {
        return List.of(
                new Family("European", 6, Draw::european),
                new Family(
                        "barrier",
                        6,
                        d -> new ContinuousBarrier(
                                "ACME", d.right, d.strike, d.expiry, d.direction, d.knock, d.barrier, 1)),
                new Family("touch", 6, d -> new OneTouch("ACME", d.direction, d.barrier, d.expiry, Touch.Pays.AT_HIT)),
                new Family("digital", 12, d -> new Digital("ACME", d.right, d.strike, d.expiry, Binary.Pays.CASH)),
                new Family("American", 6, d -> new American("ACME", d.right, d.strike, d.expiry)),
                new Family("shout", 3, d -> new ShoutOption("ACME", d.right, d.strike, d.expiry)),
                new Family("Bermudan", 3, d -> new Bermudan("ACME", d.right, d.each(d.strike))),
                new Family(
                        "discrete barrier",
                        3,
                        d -> new DiscreteBarrier(
                                "ACME", d.right, d.strike, d.expiry, d.direction, d.knock, d.each(d.barrier), 1)),
                new Family(
                        "seasoned Asian",
                        3,
                        d -> new AverageOption(
                                "ACME",
                                d.right == Right.CALL ? Asian.Payoff.CALL : Asian.Payoff.PUT,
                                Asian.Average.ARITHMETIC,
                                d.dates,
                                2,
                                195,
                                d.knock == Knock.IN ? d.strike : null,
                                d.expiry)),
                new Family(
                        "lookback",
                        3,
                        d -> new ContinuousLookback(
                                "ACME", d.right, null, d.right == Right.PUT ? 104 : 96, d.expiry, false, null)),
                new Family(
                        "fixed lookback",
                        3,
                        d -> new ContinuousLookback(
                                "ACME", d.right, d.strike, 100 + 4 * d.right.sign(), d.expiry, false, null)),
                new Family(
                        "American lookback",
                        1,
                        d -> new ContinuousLookback(
                                "ACME", d.right, null, 100 - 4 * d.right.sign(), d.expiry, true, null)),
                new Family(
                        "lookback with a barrier",
                        1,
                        d -> new ContinuousLookback("ACME", Right.PUT, null, 104, d.expiry, false, 0.8 * d.strike)),
                new Family(
                        "geometric Asian",
                        3,
                        d -> new AverageOption(
                                "ACME",
                                d.right == Right.CALL ? Asian.Payoff.CALL : Asian.Payoff.PUT,
                                Asian.Average.GEOMETRIC,
                                d.dates,
                                0,
                                0,
                                d.strike,
                                d.expiry)),
                new Family("power", 3, d -> new PowerOption("ACME", d.right, d.strike, d.expiry)),
                new Family(
                        "forward start",
                        6,
                        d -> new ForwardStartOption(
                                "ACME", d.right, d.dates.get(1), d.expiry, d.strike / 100, d.knock == Knock.IN)),
                new Family(
                        "chooser",
                        3,
                        d -> new ChooserOption(
                                "ACME",
                                d.dates.get(0),
                                new European("ACME", Right.CALL, d.strike, d.expiry),
                                new European("ACME", Right.PUT, d.barrier, d.dates.get(2)))),
                new Family(
                        "instalment",
                        3,
                        d -> new InstalmentOption(
                                "ACME", d.right, d.strike, d.expiry, d.each(1).subList(0, 3))),
                new Family(
                        "discrete lookback",
                        2,
                        d -> new DiscreteLookback("ACME", d.right, d.strike, 100.0, d.dates, d.expiry, false, null)),
                new Family(
                        "unstarted lookback",
                        2,
                        d -> new DiscreteLookback("ACME", d.right, null, null, d.dates, d.expiry, false, null)),
                new Family(
                        "unstarted Asian",
                        3,
                        d -> new AverageOption(
                                "ACME",
                                d.right == Right.CALL ? Asian.Payoff.CALL : Asian.Payoff.PUT,
                                Asian.Average.ARITHMETIC,
                                d.dates,
                                0,
                                0,
                                d.direction == Direction.UP ? d.strike : null,
                                d.expiry)),
                new Family(
                        "no-touch",
                        3,
                        d -> new OneTouch("ACME", d.direction, d.barrier, d.expiry, Touch.Pays.NO_TOUCH)),
                new Family(
                        "additive cliquet",
                        3,
                        d -> new CliquetPeriods(
                                "ACME",
                                Cliquet.Style.ADDITIVE,
                                d.dates,
                                1,
                                1.1,
                                d.knock == Knock.IN ? new CliquetPeriods.Started(100, 100, 1) : null)),
                new Family("compound", 3, d -> new CompoundOption("ACME", d.right, 2, d.dates.get(1), d.european())),
                new Family(
                        "cliquet",
                        6,
                        d -> new CliquetPeriods(
                                "ACME",
                                Cliquet.Style.MULTIPLICATIVE,
                                d.dates,
                                1,
                                1.1,
                                new CliquetPeriods.Started(95, d.strike, 1.05))));
    }

    static Family named(String name) {
        return all().stream()
                .filter(family -> family.name.equals(name))
                .findFirst()
                .orElseThrow();
    }
}
