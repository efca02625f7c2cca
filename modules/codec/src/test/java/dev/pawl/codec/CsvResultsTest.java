package dev.pawl.codec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pawl.domain.result.BookTotal;
import dev.pawl.domain.result.Greeks;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvResultsTest {
    @Test
    void aValuationIsOneRowUnderAHeader() {
        assertThat(csv(Samples.LIVE, Samples.PENDING))
                .containsExactly(
                        "tradeId,book,time,sequence,kind,status,reason,engine,currency,quantity,price,value,paid,errorEstimate,"
                                + "underlyings,delta,gamma,vega,theta,rho,correlation,quotes,state,spotTime,note,model,pnl",
                        "T1,default,2026-06-02T21:00:00Z,7,vanilla,live,,analytic,USD,10.0,8.75,87.5,0.5,1.0E-9,"
                                + "ACME,0.58,0.019,36.2,-5.1,45.3,,ACME=101.25,\"average=99.5;choice=put;knocked=true\",2026-06-01T14:30:00.000250Z,,,",
                        "T2,flow,2026-06-02T21:00:00Z,8,basket,pending,no vol for BOLT,,EUR,-2.0,,,0.0,,,,,,,,,,,,,,");
    }

    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", " =1"})
    void textThatASpreadsheetWouldRunIsMadeInert(String name) {
        BookTotal total = new BookTotal(name, "USD", Samples.T1, 1, -2, 0, Greeks.of(name, -0.5, 0, 0, 0, 0), 1, 0);
        assertThat(csv(total).get(1))
                .isEqualTo("'" + name + ",USD,2026-06-02T21:00:00Z,1,-2.0,0.0,'" + name + ",-0.5,0.0,0.0,0.0,0.0,,1,0");
    }

    private static List<String> csv(Record... results) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (CsvResults csv = new CsvResults(bytes)) {
            Stream.of(results).forEach(csv::write);
        }
        return bytes.toString(StandardCharsets.UTF_8).lines().toList();
    }
}
