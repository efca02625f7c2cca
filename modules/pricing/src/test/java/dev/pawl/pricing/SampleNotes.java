package dev.pawl.pricing;

import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.payoff.ProgrammedProduct;
import dev.pawl.domain.product.Autocallable;
import dev.pawl.domain.product.Script;
import dev.pawl.domain.product.ScriptTerm;
import dev.pawl.domain.script.CompiledScript;
import dev.pawl.domain.script.ScriptCompiler;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.pricing.claim.MultiAssetProgramClaim;
import dev.pawl.pricing.claim.ProgramClaim;
import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.payoff.AutocallablePayoff;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Notes and scripts for tests, on stocks that start at 100. Their dates are whole days after {@link #START}. */
public final class SampleNotes {
    public static final Instant START = Instant.parse("2026-06-01T14:00:00Z");

    private static final ProgrammedProduct.Dates CALENDAR = new ProgrammedProduct.Dates() {
        @Override
        public Instant date(Moment moment) {
            return moment.on(TradingCalendar.DEFAULT);
        }

        @Override
        public List<Instant> dates(Schedule schedule, String field) {
            return schedule.on(TradingCalendar.DEFAULT);
        }

        @Override
        public Instant businessDaysAfter(Instant date, int days) {
            return date.plus(Duration.ofDays(days));
        }
    };

    private SampleNotes() {}

    public static Instant day(double days) {
        return START.plusSeconds(Math.round(86_400 * days));
    }

    public static Schedule days(double first, int step, int count) {
        return new Schedule.Listed(IntStream.range(0, count)
                .<Moment>mapToObj(i -> new Moment.Exact(day(first + i * step)))
                .toList());
    }

    /** A notional of 1, with memory coupons of 2% above 75% and a barrier at 65%. It is called at 100%, or else by its issuer. */
    public static ProgrammedClaim phoenix(
            List<String> symbols, double initial, Schedule dates, @Nullable Schedule monitoring, boolean byIssuer) {
        return claim(new Autocallable(
                symbols,
                1,
                Collections.nCopies(symbols.size(), initial),
                null,
                Autocallable.Performance.WORST,
                dates,
                byIssuer ? null : Double.valueOf(1),
                List.of(),
                null,
                byIssuer ? new Moment.Exact(START) : null,
                0.02,
                0.75,
                true,
                0.65,
                monitoring,
                1,
                2));
    }

    /** The same on A, called automatically, with its initial level fixed on a later day. */
    public static ProgrammedClaim forwardPhoenix(int strikeDay, Schedule dates) {
        return claim(new Autocallable(
                List.of("A"),
                1,
                List.of(),
                new Moment.Exact(day(strikeDay)),
                Autocallable.Performance.WORST,
                dates,
                1.0,
                List.of(),
                null,
                null,
                0.02,
                0.75,
                true,
                0.65,
                null,
                1,
                2));
    }

    /** Pays 1, or the worst performance if that ends below the barrier. */
    public static ProgrammedClaim capitalAtRisk(List<String> symbols, double barrier, int days) {
        return claim(new Autocallable(
                symbols,
                1,
                Collections.nCopies(symbols.size(), 100.0),
                null,
                Autocallable.Performance.WORST,
                days(days, 0, 1),
                null,
                List.of(),
                null,
                null,
                0,
                0,
                false,
                barrier,
                null,
                1,
                0));
    }

    public static ProgrammedClaim script(List<String> symbols, String text, Map<String, ScriptTerm> terms) {
        CompiledScript script = ScriptCompiler.compile(new Script(symbols, text, terms, List.of()), CALENDAR);
        return claim(symbols, script.program(), script.volStrikes());
    }

    private static ProgrammedClaim claim(Autocallable note) {
        return claim(note.underlyings(), new AutocallablePayoff(note, CALENDAR).program(), note.initial());
    }

    private static ProgrammedClaim claim(List<String> symbols, PayoffProgram program, List<Double> volStrikes) {
        return symbols.size() == 1
                ? new ProgramClaim(symbols.get(0), program, volStrikes.isEmpty() ? null : volStrikes.get(0), 1.0)
                : new MultiAssetProgramClaim(symbols, program, volStrikes, 1.0, List.of());
    }
}
