package dev.pawl.pricing.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.domain.product.ScriptTerm;
import dev.pawl.pricing.SampleNotes;
import dev.pawl.pricing.claim.ProgrammedClaim;
import dev.pawl.pricing.model.Market;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TwoLevelsTest {
    /** Thinning would lose most of the hits on a narrow range, and with them most of the Greeks. */
    @ParameterizedTest
    @CsvSource({"spot < 80,true", "spot > 79 and spot < 80,false"})
    void onlyChecksOfABarrierAreThinned(String condition, boolean isThinned) {
        ProgrammedClaim script = SampleNotes.script(
                List.of("A"),
                "var hit = false on dates { if " + condition + " { hit = true } } on last(dates) { pay 1 - hit / 2 }",
                Map.of("dates", new ScriptTerm.ScheduleTerm(SampleNotes.days(1, 1, 400))));
        TwoLevels levels = TwoLevels.of(
                script,
                Market.flat(SampleNotes.START, "A", 100, 0.04, 0.01, 0.25),
                new ProgramSampling(new SamplingSettings(SamplingSettings.Sequence.SOBOL, 0, false, true, 0), 16));
        assertThat(levels.remainder().isPresent()).isEqualTo(isThinned);
    }
}
