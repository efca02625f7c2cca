package dev.pawl.core.lifecycle;

import dev.pawl.domain.Decimals;
import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.domain.product.Accumulator;
import dev.pawl.domain.product.Autocallable;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.product.Script;
import dev.pawl.domain.product.ScriptTerm;
import dev.pawl.domain.script.CompiledScript;
import dev.pawl.domain.script.ScriptCompiler;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.MultiAssetProgramClaim;
import dev.pawl.pricing.claim.OpenBarrier;
import dev.pawl.pricing.claim.ProgramClaim;
import dev.pawl.pricing.payoff.AutocallablePayoff;
import dev.pawl.pricing.payoff.MonitoredPayoffs;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The lifecycle rules for notes, accumulators and scripts. Each runs its payoff program, and what is left of that is the claim. */
final class StructuredRules {
    private StructuredRules() {}

    static Optional<Claim> autocallable(Autocallable terms, RuleContext context) {
        ProgramDates dates = new ProgramDates(context);
        AutocallablePayoff payoff = new AutocallablePayoff(terms, dates);
        ProgramRun run = new ProgramRun(payoff.program(), 1, context, dates);
        try {
            return run.runAll(done -> {
                List<Double> initial = initial(terms, payoff, run);
                return claim(
                        terms.underlyings(),
                        payoff.pruned(run.rest()),
                        initial.stream().map(level -> level * terms.strike()).toList(),
                        terms.notional(),
                        barriers(terms, payoff, run, context));
            });
        } finally {
            List<Instant> observations = payoff.observationDates();
            int due = context.countDue(observations);
            context.setState("knocked", run.valueOf(AutocallablePayoff.KNOCKED) != 0);
            context.setState(
                    "couponsOwed",
                    run.valueOf(AutocallablePayoff.MISSED) * Decimals.times(terms.notional(), terms.coupon()));
            if (!run.isFinished() && due < observations.size()) {
                context.setState("nextObservation", observations.get(due).toString());
            }
            List<Double> initial = initial(terms, payoff, run);
            for (int i = 0; i < initial.size(); i++) {
                context.setState("initial." + terms.underlyings().get(i), initial.get(i));
            }
        }
    }

    static Optional<Claim> accumulator(Accumulator terms, RuleContext context) {
        List<Instant> dates = context.dates(terms.fixingDates(), "fixingDates");
        BarrierRules.showBarrier(terms.right() == Right.CALL ? Direction.UP : Direction.DOWN, terms.barrier(), context);
        context.setState("fixingsInAll", dates.size());
        ProgramRun run = new ProgramRun(MonitoredPayoffs.accumulator(terms, dates), 1, context);
        context.setState("fixings", run.runDue(dates.size()));
        return run.runAll(done -> {
            context.setState("nextObservation", dates.get(done).toString());
            return new ProgramClaim(
                    terms.underlying(),
                    run.rest(),
                    terms.strike(),
                    Math.max(terms.strike(), terms.barrier() / 2) * (dates.size() - done));
        });
    }

    static Optional<Claim> script(Script terms, RuleContext context) {
        ProgramDates dates = new ProgramDates(context);
        CompiledScript script = ScriptCompiler.compile(terms, dates);
        ProgramRun run = new ProgramRun(script.program(), 1, context, dates);
        Double notional = terms.terms().get("notional") instanceof ScriptTerm.NumberTerm number && number.value() != 0
                ? Math.abs(number.value())
                : null;
        try {
            return run.runAll(done -> {
                context.setState(
                        "nextObservation",
                        script.program().steps().get(done).date().toString());
                return claim(terms.underlyings(), run.rest(), script.volStrikes(), notional, List.of());
            });
        } finally {
            script.numbers().forEach(variable -> context.setState(variable.name(), run.valueOf(variable)));
            script.flags().forEach(variable -> context.setState(variable.name(), run.valueOf(variable) != 0));
        }
    }

    /** Empty until the strike date. */
    private static List<Double> initial(Autocallable terms, AutocallablePayoff payoff, ProgramRun run) {
        return IntStream.range(0, terms.underlyings().size())
                .mapToObj(i -> run.valueOf(payoff.initial(i)))
                .filter(level -> level > 0)
                .toList();
    }

    /** A best-of or an average has no level at which one underlying alone would knock it. */
    private static List<OpenBarrier> barriers(
            Autocallable terms, AutocallablePayoff payoff, ProgramRun run, RuleContext context) {
        Double barrier = terms.barrier();
        List<Double> initial = initial(terms, payoff, run);
        if (barrier == null
                || barrier == 0
                || run.valueOf(AutocallablePayoff.KNOCKED) != 0
                || context.isDue(Claims.last(payoff.monitoringDates()))
                || (initial.size() > 1 && terms.performance() != Autocallable.Performance.WORST)) {
            return List.of();
        }
        return IntStream.range(0, initial.size())
                .mapToObj(i -> new OpenBarrier(
                        terms.underlyings().get(i),
                        Direction.DOWN,
                        Decimals.times(barrier, initial.get(i)),
                        false,
                        Claims.last(payoff.monitoringDates())))
                .toList();
    }

    private static Claim claim(
            List<String> underlyings,
            PayoffProgram rest,
            List<Double> volStrikes,
            @Nullable Double notional,
            List<OpenBarrier> barriers) {
        return underlyings.size() == 1
                ? new ProgramClaim(
                        underlyings.get(0), rest, volStrikes.isEmpty() ? null : volStrikes.get(0), notional, barriers)
                : new MultiAssetProgramClaim(underlyings, rest, volStrikes, notional, barriers);
    }
}
