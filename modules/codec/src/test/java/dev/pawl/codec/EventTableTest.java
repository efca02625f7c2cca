package dev.pawl.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.TradeEvent;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Event logs and blotters as CSV. A tilde stands for a line end. */
class EventTableTest {
    private static final String HEADER = "Trade Date,Trade ID,Qty,Underlying,Right,Strike,Expiry";
    private static final List<Event> TRADES =
            Stream.of("""
            {"type":"book","time":"2026-06-01","tradeId":"T1","book":"Zürich","quantity":1500,"product":{"kind":"vanilla",
             "underlying":"ACME","right":"call","strike":1100.5,"expiry":"2027-06-18","exercise":"american"}}""", """
            {"type":"book","time":"2026-06-02","tradeId":"T2","quantity":-20,"product":{"kind":"barrier","underlying":"ACME",
             "right":"put","strike":1050,"expiry":"2026-12-18","direction":"down","knock":"out","barrier":900}}""").map(Json::event).toList();

    @TempDir
    Path folder;

    @Test
    void everyEventCanBeARow() throws IOException {
        List<Map<String, String>> rows = new ArrayList<>();
        for (String line : Samples.LINES) {
            Map<String, String> row = new LinkedHashMap<>();
            flatten("", new ObjectMapper().readTree(line), row);
            rows.add(row);
        }
        List<String> header = rows.stream()
                .flatMap(row -> row.keySet().stream())
                .distinct()
                .filter(name -> !name.equals("product.right") && !name.equals("product.amount"))
                .toList();
        StringBuilder csv = new StringBuilder();
        CSVFormat.DEFAULT.printRecord(csv, header.toArray());
        for (Map<String, String> row : rows) {
            List.of("right", "amount")
                    .forEach(shared -> row.computeIfAbsent(shared, name -> row.get("product." + name)));
            CSVFormat.DEFAULT.printRecord(csv, header.stream().map(row::get).toArray());
        }
        assertThat(Reading.of(folder, Reading.EVENTS, csv.toString()).clean()).isEqualTo(Samples.EVENTS);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,tradeId,book,quantity,kind,underlying,right,strike,expiry,exercise,direction,knock,barrier"
                        + "~2026-06-01,T1,Zürich,1500,vanilla,ACME,call,1100.5,2027-06-18,american"
                        + "~2026-06-02,T2,,-20,barrier,ACME,put,1050,2026-12-18,,down,out,900",
                "Open trades~~Trade Date;ID;Portfolio;Side;Contracts;Multiplier;Product;Ticker;Type;Strike Price;Maturity;Style;Direction;Knock;Barrier;Price;Trader"
                        + "~02/06/2026;T2;;Sell;2;10;Barrier;ACME;P;1.050;18/12/2026;European;Down;Out;900;12,5;\"a;~b\""
                        + "~01/06/2026;T1;Zu\u0308rich;BUY;15;100;;ACME;Call;1.100,5;18/06/2027;American;;;;80;c~Total;;;;17",
                "DATE\tTRADE_ID\tBOOK\tQUANTITY\tTYPE\tSYMBOL\tCALL/PUT\tSTRIKE\tEXPIRY\tEXERCISE\tDIRECTION\tKNOCK\tBARRIER"
                        + "~6/1/2026 0:00\tT1\tZürich\t1,500\tvanilla\tACME\tC\t$1,100.50\t6/18/27\tamerican"
                        + "~6/2/2026 0:00\tT2\t\t(20)\tbarrier\tACME\tP\t$1,050.00\t12/18/26\t\tdown\tout\t$900"
            })
    void blottersInADesksWordsGiveTheSameTrades(String text) {
        assertThat(read(text).clean()).isEqualTo(TRADES);
    }

    @Test
    void listsAndFractionsHaveShortForms() {
        assertThat(
                        read("time,tradeId,kind,underlying,style,Reset Dates,floor,cap~2026-06-02,T1,cliquet,ACME,deferred,2026-06-01; 01/Jun/2027,100%,120%")
                                .clean())
                .extracting(event -> ((TradeEvent.Book) event).product())
                .containsExactly(((TradeEvent.Amend) Samples.EVENTS.get(37)).product());
    }

    @Test
    void bookingsAreSortedButALogKeepsItsOrder() {
        String rows =
                "~2026-06-02,T1,1,A,call,1,2027-06-01~2026-06-03,T2,1,A,call,1,2027-06-01~2026-06-01,T3,1,A,call,1,2027-06-01~2026-06-04,T4,1,A,call,1,2027-06-01";
        assertThat(read(HEADER + rows).lines()).containsExactly(4L, 2L, 3L, 5L);
        assertThat(read(HEADER + ",Action" + rows + "~2026-06-05,T1,,,,,,cancel")
                        .lines())
                .containsExactly(2L, 3L, 4L, 5L, 6L);
        assertThat(read("type,time~clock,2026-06-03~clock,2026-06-02~clock,2026-06-01")
                        .lines())
                .containsExactly(4L, 3L, 2L);
        assertThat(read("type,time,symbol,price~tick,2026-06-03,A,1~tick,2026-06-03,A,2~tick,2026-06-02,A,3")
                        .lines())
                .containsExactly(2L, 3L, 4L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            | 2026-06-01,T,1,A,call,,2027-06-01 | f:2: product.strike: is required
            | 2026-06-01,T,ten,A,call,1,2027-06-01 | f:2: quantity: must be a number, but is "ten"
            | 2026-06-01,T,1,A,call,100%,2027-06-01 | f:2: product.strike: must be an amount, not a percentage
            | 2026-06-01,T,1,A,,1,2027-06-01 | f:2: product.kind: is required
            | ,T,1,A,call,1,2027-06-01 | f:2: time: is required
            | 2026-06-01,T,1,500,A,call,1,2027-06-01 | f:2: has 8 cells
            ,Barrier | 2026-06-01,T,1,A,call,1,2027-06-01,90 | f:2: product.barrier: is not a field of vanilla
            ,Side | 2026-06-01,T,-1,A,call,1,2027-06-01,buy | f:2: quantity: is negative, but the side is buy
            ,Side | 2026-06-01,T,1,A,call,1,2027-06-01,both | f:2: side: must be buy or sell
            ,Side | 2026-06-01,T,1,A,call,1,2027-06-01, | f:2: side: is required
            ,Symbol | 2026-06-01,T,1,A,call,1,2027-06-01,B | f:2: underlying: is given in two columns
            """)
    void aBadRowIsNamed(String more, String row, String message) {
        Reading reading = read(HEADER + Objects.toString(more, "") + "~" + row);
        assertThat(reading.events()).isEmpty();
        assertThat(reading.rejections()).singleElement().asString().startsWith(message);
    }

    @Test
    void anUnknownColumnIsNotedButAMisspeltOneRefusesTheFile() {
        String row = "~2026-06-01,T,1,A,call,1,2027-06-01,x";
        assertThat(read(HEADER + ",Counterparty" + row).notes()).containsExactly("f: ignored the column Counterparty");
        assertThatThrownBy(() -> read(HEADER + ",Excercise" + row)).hasMessageContaining("did you mean exercise?");
        assertThat(read(HEADER + "~2026-06-01,T,,A,call,1,2027-06-01").notes())
                .containsExactly("f:2: has no quantity, so the trade is for one unit");
        assertThatThrownBy(() -> read(HEADER + ",strikes[0]" + row)).hasMessageContaining("a list goes in one cell");
        assertThatThrownBy(() -> read(HEADER + ",Quantity" + row)).hasMessageContaining("two columns for quantity");
        assertThatThrownBy(() -> read("tradeId,kind,underlying~T,stock,A"))
                .hasMessageContaining("no column called time");
    }

    @Test
    void aCodePageMattersOnlyInCellsThatAreRead() {
        Charset legacy = Charset.forName("windows-1252");
        byte[] bytes = (HEADER
                        + ",Book,Note\n2026-06-01,T,1,A,call,1,2027-06-01,Zürich,\n2026-06-01,U,1,A,call,1,2027-06-01,Bern,déjà")
                .getBytes(legacy);
        Reading unsure = Reading.of(folder, Reading.EVENTS, bytes);
        assertThat(unsure.lines()).containsExactly(3L);
        assertThat(unsure.rejections()).singleElement().asString().contains("f:2: Book:", "--encoding");
        assertThat(Reading.of(folder, Reading.EVENTS, bytes, legacy).clean())
                .extracting(event -> ((TradeEvent.Book) event).book())
                .containsExactly("Zürich", "Bern");
    }

    private Reading read(String text) {
        return Reading.of(folder, Reading.EVENTS, text.replace('~', '\n'));
    }

    private static void flatten(String prefix, JsonNode object, Map<String, String> row) {
        object.properties().forEach(field -> {
            JsonNode value = field.getValue();
            if (value.isObject() && !field.getKey().equals("terms")) {
                flatten(prefix + field.getKey() + ".", value, row);
            } else {
                row.put(prefix + field.getKey(), value.isContainerNode() ? value.toString() : value.asText());
            }
        });
    }
}
