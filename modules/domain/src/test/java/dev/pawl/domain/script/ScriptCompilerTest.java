package dev.pawl.domain.script;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.payoff.Expression;
import dev.pawl.domain.payoff.ProgrammedProduct;
import dev.pawl.domain.payoff.Statement;
import dev.pawl.domain.product.Script;
import dev.pawl.domain.product.ScriptTerm;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.Schedule;
import dev.pawl.domain.time.Tenor;
import dev.pawl.domain.time.TradingCalendar;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScriptCompilerTest {
    private static final Moment START = Moment.parse("2026-06-01");
    private static final Map<String, ScriptTerm> TERMS = Map.of(
            "dates",
            new ScriptTerm.ScheduleTerm(new Schedule.Periodic(START, Moment.parse("2026-12-01"), Tenor.parse("3m"))),
            "daily",
            new ScriptTerm.ScheduleTerm(new Schedule.Periodic(START, Moment.parse("2056-12-01"), Tenor.parse("1d"))),
            "start",
            new ScriptTerm.DateTerm(START),
            "levels",
            new ScriptTerm.ListTerm(List.of(1.0, 2.0)),
            "k",
            new ScriptTerm.NumberTerm(5));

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

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "14 | 2 + 3 * 4",
                "-4 | -2 ^ 2",
                "512 | 2 ^ 3 ^ 2",
                "1 | 8 / 4 / 2",
                "0.35 | 7% * k",
                "1 | 0.1 + 0.2 == 0.3",
                "0 | 0.1 + 0.2 > 0.3",
                "1 | not 1 > 2 and true or false",
                "3 | sum(i for i)",
                "4 | count(rest(dates)) + count(levels)",
                "2 | abs(min(1, -2, 3))",
                "1.5 | mean(levels[i] for i)"
            })
    void worksOutConstantsWithTheUsualPrecedence(double expected, String formula) {
        assertThat(compile("on start { pay " + formula + " }").program().last().all(Statement.Pay.class))
                .singleElement()
                .satisfies(pay ->
                        assertThat(((Expression.Constant) pay.amount()).value()).isCloseTo(expected, within(1e-12)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "line 1, column 16: this looks into the future | on dates { pay spot[1] at last(dates) }",
                "line 1, column 12: this looks into the future | on dates { pay spot[1] on start }",
                "line 2, column 7: strike is not a term | on dates {~  pay strike }",
                "line 1, column 10: this { is never closed | on dates { pay 1",
                "line 1, column 16: this has 2 values | on dates { pay spot }",
                "line 1, column 23: this subscript must be a whole number from 1 to 2, but is 3 | on dates { pay levels[index] }",
                "line 1, column 12: k cannot change | on dates { k = 1 }",
                "line 1, column 12: \"if\" needs a condition | on dates { if k { end } }",
                "line 1, column 21: comparisons do not chain | on dates { if 1 < 2 < 3 { end } }",
                "line 1, column 9: spot has no value outside | var a = spot[1]",
                "line 1, column 16: the character $ | on dates { pay $1 }",
                "line 1, column 5: expected a name | var end = 1",
                "the script has no date | # nothing",
                "operations on all its dates | on daily { pay sum(sum(sum(spot[i] * spot[j] * spot[n] for n) for j) for i) }"
            })
    void faultsAreRefusedWithTheirPlace(String message, String script) {
        assertThatThrownBy(() -> compile(script.replace('~', '\n')))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void noScriptCanBeTooDeepOrGrowExponentially() {
        for (String formula : List.of(
                "(".repeat(9_000),
                "-".repeat(9_000),
                "1+".repeat(9_000) + "1",
                "2^".repeat(9_000),
                "not ".repeat(4_000),
                "abs(".repeat(40) + "spot[1]" + ")".repeat(40),
                "1 " + IntStream.range(0, 40).mapToObj(i -> "for i" + i + " {").collect(Collectors.joining())
                        + "}".repeat(40),
                "1e9999999999",
                "1 " + "if true {} else ".repeat(1_000))) {
            assertThatThrownBy(() -> compile("on start { pay " + formula + " }"))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContaining("line 1, column");
        }
    }

    @Test
    void aMisspeltTermIsRefused() {
        assertThatThrownBy(() -> ScriptCompiler.compile(
                        new Script(
                                List.of("A"),
                                "term K = 1 on dates { pay K }",
                                Map.of("dates", TERMS.get("dates"), "k", TERMS.get("k")),
                                List.of()),
                        CALENDAR))
                .hasMessage("terms.k: is not used by the script");
    }

    /** {@code -Dpawl.fuzz=N} tries more. */
    @Test
    void anyMutationCompilesOrIsRefusedWithItsPlace() {
        List<String> words = List.of(
                ("term t = 2 let c = t * 50% var a [ ] = 0 var f = false vols at levels [ i ] for i on rest ( dates ) { let p = min ( spot [ i ] / spot [ i ] at start for i ) "
                                + "for j { a [ j ] = max ( a [ j ] , log ( p ) ^ 2 ) } if p >= c and not f { pay k * index after 2 days } else if p != 1 { pay - 1 on last ( dates ) end } "
                                + "knock in if p < 0.6 { f = true } issuer may end paying count ( dates ) }")
                        .split(" "));
        SplittableRandom random = new SplittableRandom(1);
        int compiled = 0;
        for (int round = 0; round < Integer.getInteger("pawl.fuzz", 4_000); round++) {
            List<String> mutant = new ArrayList<>(words);
            for (int edits = random.nextInt(1, 4); edits > 0; edits--) {
                int at = random.nextInt(mutant.size());
                String other = random.nextInt(8) == 0
                        ? Character.toString(random.nextInt(0x180))
                        : words.get(random.nextInt(words.size()));
                mutant.set(
                        at,
                        List.of("", other, other + " " + mutant.get(at), other + mutant.get(at))
                                .get(random.nextInt(4)));
            }
            String script = String.join(" ", mutant);
            try {
                compile(script);
                compiled++;
            } catch (InvalidInputException e) {
                assertThat(e.getMessage())
                        .as(script)
                        .matches("script: line \\d+, column \\d+: .+|terms.\\w+: is not used by the script");
            }
        }
        assertThat(compiled).isGreaterThan(10);
    }

    /** On two underlyings, with those of the terms that it names. */
    private static CompiledScript compile(String script) {
        Map<String, ScriptTerm> terms = new HashMap<>(TERMS);
        terms.keySet().retainAll(List.of(script.split("\\W+")));
        return ScriptCompiler.compile(new Script(List.of("A", "B"), script, terms, List.of()), CALENDAR);
    }
}
