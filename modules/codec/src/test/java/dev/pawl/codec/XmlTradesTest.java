package dev.pawl.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pawl.codec.file.FileOptions;
import dev.pawl.codec.file.Report;
import dev.pawl.codec.trade.XmlTrades;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.TradeEvent;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.time.Moment;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Invented ORE and FpML trades, one to a line, beside the bookings that their terms come to. */
class XmlTradesTest {
    private final List<String> rejections = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final Map<String, Underlying> described = new HashMap<>();
    private TradeFileOptions options = new TradeFileOptions(Moment.parse("2026-06-01"), "ourselves", Map.of());

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"ore", "fpml"})
    void everyTypeBecomesItsBooking(String format) {
        List<Event> events = read(sample(format));
        assertThat(rejections).isEmpty();
        assertThat(events)
                .containsExactlyElementsOf(Samples.resource("/trades/" + format + ".jsonl")
                        .lines()
                        .map(Json::event)
                        .toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ore  | <Rebate>600</Rebate> | <Rebate>600</Rebate><RebatePayTime>atExpiry</RebatePayTime> | RebatePayTime
            ore  | <Rebate>600</Rebate> | <StrictComparison>1</StrictComparison> | StrictComparison
            ore  | <Maturity> | <Novel>1</Novel><Maturity> | EquityForwardData/Novel: is a term that Pawl cannot honour
            ore  | <Maturity> | <PayDate>2027-09-01</PayDate><Maturity> | defers payment
            ore  | <Maturity> | <Quantity>1</Quantity><Maturity> | Quantity: is given more than once
            ore  | <Notional>9000 | <Notional>9,000 | Notional: must be a number
            ore  | <Notional>9000 | <MomentType>Volatility</MomentType><Notional>9000 | MomentType
            ore  | <LocalFloor>0 | <LocalCap>0.1</LocalCap><LocalFloor>0 | LocalCap
            ore  | <RangeTo>95</RangeTo><Leverage>6 | <RangeTo>90</RangeTo><Leverage>6 | RangeTo
            ore  | >EquityForward< | >Swaption< | TradeType: is "Swaption"
            ore  | EQ-BOLT | FX-ECB-EUR-USD | not an equity
            fpml | <spotPrice>101</spotPrice> | '' | to tell up from down
            fpml | EqualOrLess | Less | triggerType
            fpml | <quanto> | <composite/><quanto> | composite
            fpml | <unadjustedDate>2026-06-01 | <unadjustedDate>2026-09-01 | commencementDate
            fpml | <closingLevel> | <boundedVariance/><closingLevel> | boundedVariance
            fpml | >Out< | >Both< | averagingInOut
            """)
    void aTermThatCannotBeHonouredRefusesItsTradeByNameAndTheRestGoOn(
            String format, String from, String to, String named) {
        int all = read(sample(format)).size();
        assertThat(read(sample(format).replace(from, to))).hasSize(all - 1);
        assertThat(rejections)
                .singleElement()
                .asString()
                .containsPattern("^t.xml:\\d+: trade \"[\\w-]+\" is refused")
                .contains(named);
    }

    @Test
    void withNoPartyNamedTheBuyersSideIsTakenAndSaid() {
        options = new TradeFileOptions(null, null, Map.of("ACME", "ACM"));
        TradeEvent.Book first = (TradeEvent.Book) read(sample("fpml")).get(0);
        assertThat(List.of(first.tradeId(), first.quantity(), first.product().underlyings()))
                .containsExactly("their-sold", 2000.0, List.of("ACM"));
        assertThat(first.premium()).isEqualTo(2.5);
        assertThat(notes.get(0)).contains("its buyer, \"them\"", "--party");
    }

    @Test
    void aDescribedUnderlyingGivesItsCurrencyAndHolidays() {
        describe("'symbol':'QUIL','currency':'GBp'");
        describe("'symbol':'RIC:EURO.DE','currency':'CHF'");
        describe("'symbol':'ACME','holidays':['2026-08-03']");
        assertThat(read(sample("ore")).stream().map(Json::write))
                .anySatisfy(json -> assertThat(json).contains("QUIL").doesNotContain("quanto"))
                .anySatisfy(json -> assertThat(json).contains("accumulator", "2026-08-04"));
        assertThat(rejections)
                .singleElement()
                .asString()
                .contains("is quoted in CHF, but the trade's levels are in EUR");
    }

    @Test
    void entitiesDeepNestingAndOtherDocumentsRefuseTheFile() throws IOException {
        Path secret = Files.writeString(folder.resolve("secret.txt"), "ACME");
        assertThatThrownBy(() -> read("<!DOCTYPE Portfolio [<!ENTITY name SYSTEM '" + secret.toUri()
                        + "'>]><Portfolio>&name;</Portfolio>"))
                .hasMessageContaining("DOCTYPE");
        assertThatThrownBy(() -> read("<Portfolio>".repeat(100))).hasMessageContaining("nested over 64");
        assertThatThrownBy(() -> read("<Portfolio>\n<Trade>")).hasMessageContaining("not well-formed XML at line 2");
        assertThatThrownBy(() -> read("<html/>")).hasMessageContaining("neither an ORE portfolio nor an FpML message");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "ISO-8859-1"})
    void aFileIsKnownByItsContentAndReadInItsEncoding(String encoding) throws IOException {
        String text =
                sample("ore").replace("?>", " encoding=\"" + encoding + "\"?>").replace("flow", "Zürich");
        Path file = Files.writeString(folder.resolve("trades.txt"), "\n" + text, Charset.forName(encoding));
        try (EventFile events = EventFile.open(file, FileOptions.DETECT, new Report(rejection -> {}, note -> {}))) {
            assertThat(((TradeEvent.Book) events.next().event()).book()).isEqualTo("Zürich");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ore", "fpml"})
    void aDamagedTradeIsBookedOrRefusedAndNothingElse(String format) {
        List<String> lines = sample(format).lines().toList();
        List<String> values = List.of("", "0", "-1", "1e999", "1e-320", "x", "true", "9999-12-31", "GBp", "<a/>");
        Random random = new Random(1);
        int booked = 0;
        for (int i = 0; i < 1_500; i++) {
            String trade = lines.get(2 + i % 10 + (format.equals("ore") ? 10 * random.nextInt(2) : 0));
            List<MatchResult> elements = Pattern.compile("<(\\w+)>(?=(.*?)</\\1>)")
                    .matcher(trade)
                    .results()
                    .toList();
            MatchResult element = elements.get(random.nextInt(elements.size()));
            String damaged = trade.substring(0, element.end())
                    + values.get(random.nextInt(values.size()))
                    + trade.substring(trade.indexOf("</" + element.group(1) + ">", element.end()));
            options = TradeFileOptions.NONE;
            try {
                booked += read(lines.get(1) + damaged + lines.get(lines.size() - 1))
                        .size();
            } catch (InvalidInputException e) {
                assertThat(e).hasMessageContaining("not well-formed");
            }
        }
        assertThat(booked).isPositive();
        assertThat(rejections).hasSizeGreaterThan(booked);
    }

    private void describe(String fields) {
        Underlying underlying = (Underlying)
                Json.event(("{'type':'underlying','time':'2026-01-01'," + fields + "}").replace('\'', '"'));
        described.put(underlying.symbol(), underlying);
    }

    private static String sample(String format) {
        return Samples.resource("/trades/" + format + ".xml");
    }

    private List<Event> read(String document) {
        return new XmlTrades(
                        options,
                        symbol -> Optional.ofNullable(described.get(symbol)),
                        rejection -> rejections.add(rejection.message()),
                        notes::add)
                .read("t.xml", document).stream().map(Input::event).toList();
    }
}
