package dev.pawl.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pawl.codec.file.FileOptions.DateOrder;
import dev.pawl.codec.file.FileOptions.DecimalMark;
import dev.pawl.codec.file.FileOptions.VolUnits;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Volatility;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Price and vol files in the shapes that vendors give them, with invented numbers. A tilde stands for a line end. */
class SeriesFileTest {
    private static final ZoneId NEW_YORK = ZoneId.of("America/New_York");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Date,Open,High,Low,Close,Adj Close,Volume~2026-06-01,1,9,1,1105.75,7,9~2026-06-02,null,null,null,null,null,null~2026-06-15,1,9,1,990.5,7,9",
                "Price,Close,High,Volume~Ticker,ACME,ACME,ACME~Date,,,~2026-06-01,1105.75,1,2~2026-06-15,990.5,1,2",
                "Price,Close,Close,High,High~Ticker,BOLT,ACME,BOLT,ACME~Date,,,,~2026-06-01,5,1105.75,1,2~2026-06-15,6,990.5,1,2",
                "Ticker,BOLT,BOLT,ACME,ACME~Price,Open,Close,Open,Close~Date,,,,~2026-06-01,5,6,7,1105.75~2026-06-15,5,6,7,990.5",
                "Date,Close/Last,Volume,Open~06/15/2026,$990.50,12,$1~06/01/2026,$1105.75,12,$1",
                "\ufeff\"Date\",\"Price\",\"Vol.\",\"Change %\"~\"15/06/2026\",\"990.50\",\"\",\"1%\"~\"01/06/2026\",\"1,105.75\",\"1.2M\",\"-2%\"",
                "Date,Close~2026-06-01 00:00:00-04:00,1105.75~2026-06-15 00:00:00-04:00,990.5",
                "<TICKER>,<PER>,<DATE>,<TIME>,<CLOSE>,<VOL>~ACME.US,D,20260601,000000,1105.75,5~ACME.US,D,20260615,000000,990.5,5",
                "observation_date,ACMEIDX~2026-06-01,1105.75~2026-06-08,.~2026-06-15,990.5",
                "Date,BOLT,ACME~2026-06-01,5,1105.75~2026-06-15,6,990.5",
                ",ACME.Open,ACME.Close~2026-06-01,5,1105.75~2026-06-15,6,990.5",
                "symbol,date,price~BOLT,2026-06-01,5~ACME,2026-06-15,990.5~ACME,2026-06-01,1105.75",
                "2026-06-01,1105.75~2026-06-15,990.5",
                "Wann;Wieviel~2026-06-01;1105,75~2026-06-15;990,5",
                "sep=;~Kurse~~Datum;Schlusskurs~01.06.2026;1.105,75 €~;~15.06.2026;990,50 €~;;",
                "Prices, daily~Date,2026-07-01~Symbol,ACME~~ DATE , CLOSE (USD) ~,usd~1 Jun 2026, 1105.75~\"Jun 15, 2026\", 9.905e2~Total,2096.25~Source: a vendor",
                "Date\tClose\t~2026/06/01\t1\u00a0105,75\t~2026/6/15\t990,5\t",
                "date|close~46174|1'105.75~date|close~46188|USD 990.5",
                "timestamp,bid,ask~1780272000,1105.5,1106~1781481600000,990,991",
                "Date,Close~15-Jun-26,990.5~01-Jun-26,1105.75"
            })
    void everyShapeGivesTheSameTicks(String text) throws IOException {
        for (String end : List.of("\n", "\r\n", "\r")) {
            String file = text.replace("~", end);
            for (byte[] bytes : List.of(
                    file.getBytes(StandardCharsets.UTF_8), JsonFileTest.gzip(file.getBytes(StandardCharsets.UTF_16)))) {
                Reading reading = Reading.of(folder, Reading.TICKS, bytes);
                assertThat(reading.rejections()).isEmpty();
                assertThat(reading.values()).containsExactly("2026-06-01 1105.75", "2026-06-15 990.5");
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Date,Close~01/06/2026,1~02/06/2026,2 | --date-order
            Date,Close~13/06/2026,1~06/13/2026,2~01/06/2026,3 | --date-order
            Date,Close~26-06-01,1~26-06-15,2 | ymd
            Date,Close~2026-06-01 9:30,1 | --zone
            Date;Close~2026-06-01;1.234 | --decimal
            Date,Close~2026-06-01,"1,234" | --decimal
            Date,Adj Close~2026-06-01,1 | --adjusted
            Date,A,B~2026-06-01,1,2 | --column
            Date,Close,Close~2026-06-01,1,2 | --column
            Date,Open~2026-06-01,1 | --column
            Date,Symbol,Close~2026-06-01,A,1~2026-06-01,B,1 | none for ACME
            Open,Close~1,2 | no column of dates
            just words | has no header
            {"type":"tick"} | give it as a FILE
            """)
    void whatIsAmbiguousRefusesTheFileAndNamesTheRemedy(String text, String remedy) {
        assertThatThrownBy(() -> ticks(text))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(remedy);
    }

    @Test
    void flagsSettleIt() {
        String bars = "Date,Close~11/5/2026 9:30,1~11/5/2026 4:00 PM,2";
        assertThatThrownBy(() -> ticks(bars)).hasMessageContainingAll("f:2:", "--date-order", "--zone");
        assertThat(ticks(bars, DateOrder.MDY, NEW_YORK).values())
                .containsExactly("2026-11-05T14:30:00Z 1.0", "2026-11-05T21:00:00Z 2.0");
        assertThat(ticks(bars, DateOrder.DMY, NEW_YORK).values()).startsWith("2026-05-11T13:30:00Z 1.0");
        assertThat(ticks("Date,Close~26-06-01,1", DateOrder.YMD).values()).containsExactly("2026-06-01 1.0");
        assertThat(ticks("Date;Close~2026-06-01;1.234", DecimalMark.COMMA).values())
                .containsExactly("2026-06-01 1234.0");
        assertThat(ticks("Date;Close~2026-06-01;1.234", DecimalMark.POINT).values())
                .containsExactly("2026-06-01 1.234");
        assertThat(ticks("Date,A,B~2026-06-01,1,2", "b").values()).containsExactly("2026-06-01 2.0");
        assertThat(ticks("2026-06-01,1,2", "3").values()).containsExactly("2026-06-01 2.0");
    }

    @Test
    void anHourThatTheClocksRepeatOrSkipIsRefused() {
        Reading reading = ticks("Date,Time,Close~2026-03-08,02:30,1~2026-11-01,01:30,2~2026-11-01,02:30,3", NEW_YORK);
        assertThat(reading.values()).containsExactly("2026-11-01T07:30:00Z 3.0");
        assertThat(reading.rejections())
                .satisfiesExactly(
                        skipped -> assertThat(skipped).contains("f:2: Date:", "is skipped"),
                        twice -> assertThat(twice).contains("comes twice"));
    }

    @Test
    void aBadRowIsNamedAndTheRestGoOn() {
        Reading reading = ticks(
                "Date,Close,Volume~2026-06-01,1.5,9~2026-06-02,-1,9~2026-06-03,#REF!,9~2026-06-31,1,9~2026-06-04,1,105.75,9"
                        + "~2026-06-05,\"1,9~2026-06-08,\"2.5\",9~2026-06-09,\"1,5\",9~2026-06-10,,9~2026-06-11,3");
        assertThat(reading.values()).containsExactly("2026-06-01 1.5", "2026-06-08 2.5");
        assertThat(String.join("\n", reading.rejections()))
                .contains(
                        "f:3: Close: must be positive",
                        "f:4: Close: must be a number",
                        "f:5: Date: must be a date",
                        "f:6: has 4 cells",
                        "f:7: has a quote",
                        "f:9: Close: must be a number with a decimal point",
                        "f:11: is cut short");
        assertThat(reading.notes()).containsExactly("f:10: skipped a row with no value");
    }

    @Test
    void barsReachTheirExtremesBeforeTheClose() {
        String bars =
                "Date,Open,High,Low,Close,Adj Close~2026-06-01,10,13,9,12,6~2026-06-02,12,14,7,8,4~2026-06-03,0,9,6,9,4.5";
        assertThat(levels(ticks(bars))).containsExactly(12.0, 8.0, 9.0);
        assertThat(levels(ticks(bars, "adjusted"))).containsExactly(6.0, 4.0, 4.5);
        assertThat(levels(ticks(bars, "ohlc")))
                .containsExactly(10.0, 9.0, 13.0, 12.0, 12.0, 14.0, 7.0, 8.0, 6.0, 9.0, 9.0);
        assertThat(levels(ticks(bars, "ohlc", "adjusted"))).startsWith(5.0, 4.5, 6.5, 6.0);
        assertThatThrownBy(() -> ticks("Date,Close~2026-06-01,1", "ohlc"))
                .hasMessageContaining("the high, which --ohlc needs");
    }

    @Test
    void aLateTickInAFeedStaysLate() {
        assertThat(levels(ticks(
                        "time,price~2026-06-01T10:00Z,1~2026-06-01T10:02Z,2~2026-06-01T10:01Z,3~2026-06-01T10:03Z,4")))
                .containsExactly(1.0, 2.0, 3.0, 4.0);
    }

    @Test
    void aLongFileIsReversedAndItsOrderFoundBeyondTheSample() {
        // The first thirty thousand rows are all of the twelfth of June; only the last shows that the month is first.
        StringBuilder text = new StringBuilder("Time,Price");
        for (int i = 30_000; i > 0; i--) {
            text.append("~06/12/2026 ")
                    .append(LocalTime.ofSecondOfDay(i))
                    .append("Z,")
                    .append(i + 1);
        }
        Reading reading = ticks(text + "~05/29/2026 10:00Z,1");
        assertThat(levels(reading)).hasSize(30_001).isSorted();
        assertThat(reading.values()).startsWith("2026-05-29T10:00:00Z 1.0", "2026-06-12T00:00:01Z 2.0");
        assertThat(reading.lines()).startsWith(30_002L).endsWith(2L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            DATE,OPEN,CLOSE~2026-06-01,1,17.240000~2026-06-02,1,82.69 | in percent
            date,iv~2026-06-01,0.1724~2026-06-02,0.8269 | in decimals
            date;Close;Volatility~2026-06-01;100;17,24 %~2026-06-02;100;82,69 % | in percent
            """)
    void volsSayWhichUnitsTheyWereReadIn(String text, String units) {
        Reading reading = Reading.of(folder, Reading.VOLS, text.replace('~', '\n'));
        assertThat(reading.values()).containsExactly("2026-06-01 0.1724", "2026-06-02 0.8269");
        assertThat(reading.notes()).singleElement().asString().contains(units);
    }

    @Test
    void volsThatCouldBeEitherAreRefused() {
        String low = "date,vol\n2026-06-01,1.5\n2026-06-02,2";
        assertThatThrownBy(() -> Reading.of(folder, Reading.VOLS, low)).hasMessageContaining("--vol-units");
        assertThatThrownBy(() -> Reading.of(folder, Reading.VOLS, "date,vol\n2026-06-01,0.2\n2026-06-02,20"))
                .hasMessageContaining("--vol-units");
        assertThatThrownBy(() -> Reading.of(folder, Reading.VOLS, "date,close,vol\n2026-06-01,99,20"))
                .hasMessageContaining("--column");
        assertThat(Reading.of(folder, Reading.VOLS, low, VolUnits.PERCENT).values())
                .startsWith("2026-06-01 0.015");
        assertThat(Reading.of(folder, Reading.VOLS, low, VolUnits.DECIMAL).values())
                .startsWith("2026-06-01 1.5");
    }

    @Test
    void aTableThatNamesItsSymbolsNeedsNoFlag() {
        assertThat(Reading.of(folder, Reading.EVENTS, "time,symbol,price\n2026-06-02T21:00:00Z,BOLT,5")
                        .clean())
                .containsExactly(Tick.of(Samples.T1, "BOLT", 5));
        assertThat(Reading.of(folder, Reading.EVENTS, "time,symbol,vol\n2026-06-02T21:00:00Z,BOLT,25")
                        .clean())
                .containsExactly(Volatility.of(Samples.T1, "BOLT", 0.25));
        assertThatThrownBy(() -> Reading.of(folder, Reading.EVENTS, "Date,Close\n2026-06-01,1"))
                .hasMessageContaining("--ticks SYMBOL=FILE");
    }

    private Reading ticks(String text, Object... settings) {
        return Reading.of(folder, Reading.TICKS, text.replace('~', '\n'), settings);
    }

    private static List<Double> levels(Reading reading) {
        return reading.clean().stream().map(event -> ((Tick) event).level()).toList();
    }
}
