package dev.pawl.core.market;

import dev.pawl.domain.market.Accrual;
import dev.pawl.domain.market.Dividend;
import dev.pawl.domain.market.RateCurve;
import dev.pawl.domain.market.VolSurface;
import dev.pawl.domain.result.Quote;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.domain.time.Years;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides when to replace an anchor: the earlier vols, dividends and rates that live prices are Taylor-expanded around.
 * The rules read only the journal, so a restart or a replay has the same anchors. They affect only speed: a trade for
 * which the anchor is too far away is solved in the present market.
 */
final class AnchorPolicy {
    /** The relative move in an at-the-money vol that ends an anchor. */
    private static final double VOL_MOVE = 0.03;

    /** In years. Vols to nearer dates may move more, in inverse proportion to the root of the time. */
    private static final double SHORT_DATED = 0.25;

    /** The relative move in the two-year forward, from rates, yields or dividends, that ends an anchor. */
    private static final double FORWARD_MOVE = 1e-3;

    private static final double YEARS = 2;

    /** Ticks further apart than this are too few to repay an expansion. */
    private static final Duration LONGEST_GAP = Duration.ofMinutes(5);

    private AnchorPolicy() {}

    /** Whether {@code anchor} is close enough to the new listing to be kept. It never is without a quote. */
    static boolean canKeep(Fact.Listing anchor, Fact.Listing next, @Nullable Quote quote) {
        VolSurface before = anchor.vols();
        VolSurface after = next.vols();
        return quote != null
                && before != null
                && after != null
                && isSameDay(anchor.touched(), next.touched())
                && Objects.equals(anchor.description(), next.description())
                && Objects.equals(anchor.model(), next.model())
                && anchor.adjustments().equals(next.adjustments())
                && isClose(before, after, quote.spot(), next.touched())
                && isClose(anchor.dividends(), next.dividends(), quote.spot(), next.touched())
                && isClose(yields(anchor), yields(next), next.touched());
    }

    static boolean canKeep(Fact.Curve anchor, Fact.Curve next) {
        return isSameDay(anchor.touched(), next.touched()) && isClose(anchor.curve(), next.curve(), next.touched());
    }

    /** Whether a symbol ticks often enough for expansions. On a surface, a first tick is taken to be one of many. */
    static boolean isActive(List<Print> latest, @Nullable VolSurface vols) {
        for (int i = latest.size() - 1; i > 0; i--) {
            if (latest.get(i).time().getEpochSecond() - latest.get(i - 1).time().getEpochSecond()
                    <= LONGEST_GAP.toSeconds()) {
                return true;
            }
        }
        return latest.size() == 1 && vols != null && vols.hasSmile();
    }

    /** A day's first update always ends an anchor, so shards that began with different anchors then agree. */
    private static boolean isSameDay(Instant one, Instant other) {
        return one.truncatedTo(ChronoUnit.DAYS).equals(other.truncatedTo(ChronoUnit.DAYS));
    }

    private static boolean isClose(VolSurface before, VolSurface after, double spot, Instant now) {
        List<VolSurface.Smile> old = ahead(before.smiles(), VolSurface.Smile::date, now);
        List<VolSurface.Smile> next = ahead(after.smiles(), VolSurface.Smile::date, now);
        boolean isClose = before.quoted() == after.quoted() && old.size() == next.size();
        for (int i = 0; isClose && i < old.size(); i++) {
            double vol = old.get(i).vol(spot);
            double term = Math.min(Years.between(now, next.get(i).date()), SHORT_DATED);
            isClose = (old.size() == 1 || old.get(i).date().equals(next.get(i).date()))
                    && Math.abs(next.get(i).vol(spot) - vol) * Math.sqrt(term / SHORT_DATED) <= VOL_MOVE * vol;
        }
        return isClose;
    }

    private static boolean isClose(RateCurve before, RateCurve after, Instant now) {
        List<Instant> dates = ahead(after.pillars(), RateCurve.Pillar::date, now).stream()
                .map(RateCurve.Pillar::date)
                .toList();
        List<Instant> old = ahead(before.pillars(), RateCurve.Pillar::date, now).stream()
                .map(RateCurve.Pillar::date)
                .toList();
        Accrual one = before.from(now);
        Accrual other = after.from(now);
        return (dates.equals(old)
                        || (before.pillars().size() == 1 && after.pillars().size() == 1))
                && DoubleStream.concat(
                                dates.stream().mapToDouble(date -> Years.between(now, date)), DoubleStream.of(YEARS))
                        .allMatch(t -> Math.abs(one.total(t) - other.total(t)) <= FORWARD_MOVE * t / YEARS);
    }

    private static boolean isClose(List<Dividend> before, List<Dividend> after, double spot, Instant now) {
        double moved = before.size() == after.size() ? 0 : Double.POSITIVE_INFINITY;
        for (int i = 0; i < Math.min(before.size(), after.size()); i++) {
            Dividend old = before.get(i);
            Dividend next = after.get(i);
            if (!old.exDate().equals(next.exDate())
                    || old.fraction() != next.fraction()
                    || old.cash() > 0 != next.cash() > 0) {
                return false;
            }
            moved += Years.between(now, TradingCalendar.DEFAULT.startOf(old.exDate())) < YEARS
                    ? Math.abs(next.cash() - old.cash())
                    : 0;
        }
        return moved <= FORWARD_MOVE * spot;
    }

    private static RateCurve yields(Fact.Listing listing) {
        RateCurve curve = listing.yieldCurve();
        return curve != null ? curve : RateCurve.flat(listing.touched(), listing.yield());
    }

    private static <T> List<T> ahead(List<T> pillars, Function<T, Instant> date, Instant now) {
        return pillars.size() == 1
                ? pillars
                : pillars.stream()
                        .filter(pillar -> date.apply(pillar).isAfter(now))
                        .toList();
    }
}
