package dev.pawl.pricing.live;

import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Random markets in one underlying, ACME, at a spot of 100. */
final class Markets {
    enum Kind {
        FLAT,
        /** A curve, a surface and proportional dividends, all with dates in the first weeks. */
        CURVED,
        CASH_DIVIDENDS
    }

    private Markets() {}

    static Market random(SplittableRandom random, Instant now, Kind kind) {
        double rate = random.nextDouble(-0.01, 0.08);
        double vol = random.nextDouble(0.1, 0.6);
        RateCurve rates = RateCurve.flat(now, rate);
        VolSurface vols = VolSurface.flat(now, vol);
        List<Asset.Payout> payouts = List.of();
        if (kind == Kind.CURVED) {
            rates = new RateCurve(
                    now,
                    List.of(new RateCurve.Pillar(day(now, 9), rate), new RateCurve.Pillar(day(now, 200), rate + 0.01)));
            vols = new VolSurface(
                    now, List.of(smile(day(now, 16), vol), smile(day(now, 90), vol * 1.2), smile(day(now, 400), vol)));
            payouts = List.of(new Asset.Payout(day(now, 5), 0, 0.01), new Asset.Payout(day(now, 96), 0, 0.02));
        } else if (kind == Kind.CASH_DIVIDENDS) {
            payouts = List.of(new Asset.Payout(day(now, 5), 1.5, 0), new Asset.Payout(day(now, 96), 1, 0));
        }
        Asset asset = new Asset("ACME", 100, vols, random.nextDouble(0.05), payouts, random.nextInt(5) == 0);
        return new Market(now, "USD", rates, Map.of("ACME", asset), Map.of());
    }

    static Instant day(Instant from, int days) {
        return from.plusSeconds(86_400L * days);
    }

    private static VolSurface.Smile smile(Instant date, double vol) {
        return new VolSurface.Smile(date, List.of(80.0, 100.0, 120.0), List.of(vol * 1.2, vol, vol * 0.95));
    }
}
