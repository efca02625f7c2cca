package dev.pawl.analytics.backtest;

import static dev.pawl.analytics.backtest.Journals.QUIET;
import static dev.pawl.analytics.backtest.Journals.backtest;
import static dev.pawl.analytics.backtest.Journals.book;
import static dev.pawl.analytics.backtest.Journals.tick;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.domain.journal.Entry;
import dev.pawl.domain.result.LifecycleEvent;
import java.util.List;
import org.junit.jupiter.api.Test;

class HoldersTest {
    private static final String PUT = "'kind':'vanilla','right':'put','strike':100,'expiry':'2026-06-10'";

    @Test
    void anAmericanIsExercisedAtTheFirstTickBeyondItsBoundaryWhateverTheLogSays() {
        List<Entry> journal = Journals.of(
                book(1, PUT + ",'exercise':'american'"),
                tick("2026-06-02", 99),
                "{'type':'exercise','time':'2026-06-02','tradeId':'T'}",
                tick("2026-06-03T10:00:00Z", 80),
                tick("2026-06-03", 70));
        assertThat(payments(journal, true)).containsExactly(20.0);
        assertThat(payments(journal, false)).containsExactly(1.0);
    }

    @Test
    void aCallIsExercisedJustBeforeALargeDividend() {
        List<Entry> journal = Journals.of(
                "{'type':'dividends','time':'2026-06-01','symbol':'A','cash':[{'date':'2026-06-04','amount':5}]}",
                book(1, PUT.replace("put", "call") + ",'exercise':'american'"),
                tick("2026-06-02", 110),
                tick("2026-06-03", 112),
                tick("2026-06-04", 107));
        assertThat(payments(journal, true)).containsExactly(12.0);
    }

    @Test
    void aBermudanIsExercisedOnlyOnADateWhereThatPaysMore() {
        List<Entry> journal = Journals.of(
                book(1, PUT + ",'exercise':'bermudan','exerciseDates':['2026-06-02','2026-06-04','2026-06-10']"),
                tick("2026-06-02", 99),
                tick("2026-06-03", 70),
                tick("2026-06-04", 80),
                tick("2026-06-05", 60));
        assertThat(payments(journal, true)).containsExactly(20.0);
    }

    @Test
    void aShoutLocksAPeak() {
        List<Entry> journal = Journals.of(
                book(1, "'kind':'shout','right':'call','strike':100,'expiry':'2026-06-05'"),
                tick("2026-06-02", 100.1),
                tick("2026-06-03", 115),
                tick("2026-06-05", 90));
        assertThat(payments(journal, true)).containsExactly(15.0);
    }

    private static List<Double> payments(List<Entry> journal, boolean optimal) {
        return backtest("1w", 0, optimal, "none").run(journal.iterator(), QUIET).events().stream()
                .filter(event -> event.cash() != 0)
                .map(LifecycleEvent::cash)
                .toList();
    }
}
