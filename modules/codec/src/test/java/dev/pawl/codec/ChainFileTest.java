package dev.pawl.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pawl.codec.file.ChainFile;
import dev.pawl.codec.file.FileOptions;
import dev.pawl.codec.file.Report;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.chain.DropReason;
import dev.pawl.domain.chain.OptionChain;
import dev.pawl.domain.chain.OptionQuote;
import dev.pawl.domain.time.Moment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each vendor's layout of an option chain, with invented numbers. */
class ChainFileTest {
    private static final String CBOE = "Expiration Date,Calls,Last Sale,Net,Bid,Ask,Vol,IV,Delta,Gamma,Open Int,Strike,"
            + "Puts,Last Sale,Net,Bid,Ask,Vol,IV,Delta,Gamma,Open Int\n";
    private static final String OLD_CBOE =
            "Calls,Last Sale,Net,Bid,Ask,Vol,Open Int,Puts,Last Sale,Net,Bid,Ask,Vol,Open Int,\n";
    private static final String ACME_ROW =
            "Fri Sep 18 2026,ACME260918C00100000,5,0,5.1,5.3,1,0.2,0.5,0,9,100.00,ACME260918P00100000,4,0,4.1,4.4,1,0.2,-0.5,0,9\n";

    @TempDir
    private Path folder;

    private final List<String> rejections = new ArrayList<>();

    static Stream<Arguments> layouts() {
        String pair = "2026-09-18T20:00:00Z CALL 100 5.1 5.3; 2026-09-18T20:00:00Z PUT 100 4.1 4.4";
        String plainPair = pair.replace("T20", "T21");
        return Stream.of(
                Arguments.of(
                        "SPX",
                        "SPX (S&P 500 INDEX),900.5,+2.1,\nJan 05 2009 @ 11:12 ET,\n" + OLD_CBOE
                                + "09 Mar 905.00 (SXB CA-E),0,0,60.1,62.5,0,0,09 Mar 905.00 (SXB OA-E),0,0,65,67.5,0,0,\n",
                        "2009-01-05T16:12:00Z USD EUROPEAN 900.5 {} 2009-03-20T13:30:00Z CALL 905 60.1 62.5; 2009-03-20T13:30:00Z PUT 905 65 67.5"),
                // Monthly options were dated on the Saturday, and each exchange had a line of its own.
                Arguments.of(
                        "ACME",
                        "ACME (ACME INC),100.5,-0.2,\nDec 29 2013 @ 19:06 ET,Bid,100.4,Ask,100.6,Size,1x2,Vol,33,\n"
                                + OLD_CBOE
                                + "14 Jan 102.50 (ACME1418A102.5),0,0,1.1,1.2,0,0,14 Jan 102.50 (ACME1418M102.5),0,0,3,3.2,0,0,\n"
                                + "14 Jan 102.50 (ACME1418A102.5-E),0,0,1,1.3,0,0,14 Jan 102.50 (ACME1418M102.5-E),0,0,2.9,3.3,0,0,\n"
                                + "14 Jan 102.50 (ACME71418A102.5),0,0,1,1.4,0,0,14 Jan 102.50 (ACME71418M102.5),0,0,2,4,0,0,\n",
                        "2013-12-27T21:00:00Z USD AMERICAN 100.5 {ADJUSTED=2, VENUE=2} 2014-01-17T21:00:00Z CALL 102.5 1.1 1.2; 2014-01-17T21:00:00Z PUT 102.5 3 3.2"),
                // Index options trade overnight, so this stamp stands.
                Arguments.of(
                        "SPX",
                        "^SPX (Standard & Poors 500 Index),2900.5,0.0001\r\nJun 03 2019 @ 04:47 ET,Bid,2890,Ask,2910,Size,1x1,Vol,\r\n"
                                + CBOE
                                + "06/21/2019,SPX190621C02900000,0,0,30,31,0,0.2,0.5,0,0,2900.000,SPX190621P02900000,0,0,32,33,0,0.2,-0.5,0,0\r\n"
                                + "06/21/2019,SPXW190621C02900000,0,0,30.5,31.5,0,0.2,0.5,0,0,2900.000,SPXW190621P02900000,0,0,0,0,0,0.2,-0.5,0,0\r\n",
                        "2019-06-03T08:47:00Z USD EUROPEAN 2900.5 {} 2019-06-21T13:30:00Z CALL 2900 30 31; 2019-06-21T13:30:00Z PUT 2900 32 33;"
                                + " 2019-06-21T20:00:00Z CALL 2900 30.5 31.5; 2019-06-21T20:00:00Z PUT 2900 0 0"),
                Arguments.of(
                        "ACME",
                        "\nAcme Inc,Last: 100.5,Change:  -1.5\n\"Date: June 6, 2026, 8:47 PM EDT\",Bid: 100,Ask: 101,Size: 1*1,Volume: 0\n"
                                + CBOE + ACME_ROW,
                        "2026-06-05T20:00:00Z USD AMERICAN 100.5 {} " + pair),
                Arguments.of(
                        "ACME",
                        "\nAcme, Inc,Last: 100.5,Change: 1\n\"Date: June 1, 2026 at 3:19\u202fPM EDT\",Bid: 100,Ask: 101\n"
                                + CBOE + ACME_ROW,
                        "2026-06-01T19:19:00Z USD AMERICAN 100.5 {} " + pair),
                Arguments.of(
                        "ACME",
                        "\nAcme Inc,Last: 100.5,Change: 1\n\"Date: 1 de junio de 2026, 15:19 GMT-4\",Bid: 100,Ask: 101\n"
                                + CBOE + ACME_ROW,
                        "2026-06-01T19:19:00Z USD AMERICAN 100.5 {} " + pair),
                Arguments.of(
                        "SPX",
                        """
                        underlying_symbol,quote_datetime,root,expiration,strike,option_type,close,bid_size,bid,ask_size,ask
                        ^SPX,2026-06-01 10:00:00,SPX,2026-09-18,5000.000,C,0,1,50,1,51
                        ^SPX,2026-06-01 10:00:00,SPXW,2026-09-18,5000.000,C,0,1,52,1,53
                        """,
                        "2026-06-01T14:00:00Z USD EUROPEAN null {} 2026-09-18T13:30:00Z CALL 5000 50 51; 2026-09-18T20:00:00Z CALL 5000 52 53"),
                Arguments.of("ACME", """
                        ,contractSymbol,lastTradeDate,strike,lastPrice,bid,ask,change,volume,inTheMoney,contractSize,currency
                        0,ACME260918C00100000,2026-03-05 14:42:20+00:00,100,9.9,5.1,5.3,0,,TRUE,REGULAR,USD
                        1,ACME260918P00100000,2026-06-01 19:58:00+00:00,100,1.5,4.1,4.4,0,3,FALSE,REGULAR,USD
                        2,BOLT260918P00100000,2026-06-01 19:00:00+00:00,100,1.5,1,2,0,3,FALSE,REGULAR,USD
                        """, "2026-06-01T19:58:00Z USD AMERICAN null {OTHER_UNDERLYING=1} " + pair),
                Arguments.of("ACME", """
                        Contract Name,Last Trade Date (EDT),Strike,Last Price,Bid,Ask,Change,% Change,Volume,Implied Volatility
                        ACME260918C00100000,6/1/2026 3:59 PM,100,5.2,5.10,5.30,0,0%,"1,200",22.15%
                        ACME260918P00100000,5/29/2026 1:00 PM,100,4,4.10,4.40,0,0%,-,23.40%
                        """, "2026-06-01T19:59:00Z USD AMERICAN null {} " + pair),
                Arguments.of(
                        "BTC",
                        """
                        underlying_price,timestamp,mark_price,instrument_name,index_price,bids,best_bid_price,best_ask_price
                        50500,1780324200000,0.1,BTC-5JUN26-50000-C,50000.5,"[[0.03, 3.0], [0.02, 1]]",0.03,0.035
                        50500,1780324201000,0.1,BTC-5JUN26-50000-P,50000.5,[],0.0,0.025
                        """,
                        "2026-06-01T14:30:01Z USD EUROPEAN 50000.5 {} 2026-06-05T08:00:00Z CALL 50000 0.03 0.035 in coins; 2026-06-05T08:00:00Z PUT 50000 0 0.025 in coins"),
                Arguments.of(
                        "SX5E",
                        ",Date,Strike,Call,Maturity,Put\n0,2026-06-01,5000.0,210.5,2026-12-18,190.1\n",
                        "2026-06-01T15:30:00Z EUR EUROPEAN null {} 2026-12-18T16:30:00Z CALL 5000 210.5 210.5; 2026-12-18T16:30:00Z PUT 5000 190.1 190.1"),
                Arguments.of("ACME", """
                        [QUOTE_UNIXTIME], [QUOTE_DATE], [UNDERLYING_LAST], [EXPIRE_DATE], [C_LAST], [C_SIZE], [C_BID], [C_ASK], [STRIKE], [P_BID], [P_ASK]
                        1780344000, 2026-06-01, 100.500000, 2026-09-18, 1.0, 7 x 7, 5.100000, 5.300000, 100.000000, 4.100000, 4.400000
                        """, "2026-06-01T20:00:00Z USD AMERICAN 100.5 {} " + pair),
                Arguments.of(
                        "ACME",
                        "date,exdate,cp_flag,strike_price,best_bid,best_offer\n20260601,20260918,C,100000,5.1,5.3\n20260601,20260918,P,100000,4.1,4.4\n",
                        "2026-06-01T20:00:00Z USD AMERICAN null {} " + pair),
                Arguments.of(
                        "ACME",
                        "Datum;Expiry;Strike;Type;Bid;Ask\n01.06.2026;18.09.2026;100;Call;5,1;5,3\n01.06.2026;18.09.2026;100;Put;4,1;4,4\n",
                        "2026-06-01T21:00:00Z USD null null {} " + plainPair),
                Arguments.of(
                        "ACME",
                        "Date,Expiration,Put Bid,Put Ask,Strike,Call Bid,Call Ask\n2026-06-01,2026-09-18,4.1,4.4,100,5.1,5.3\n",
                        "2026-06-01T21:00:00Z USD null null {} " + plainPair),
                Arguments.of(
                        "ACME",
                        "Date,Expiry,Bid,Ask,Strike,Bid.1,Ask.1\n2026-06-01,2026-09-18,5.1,5.3,100,4.1,4.4\n",
                        "2026-06-01T21:00:00Z USD null null {} " + plainPair));
    }

    @ParameterizedTest
    @MethodSource("layouts")
    void aLayoutIsReadWithItsTimesAndStyle(String symbol, String text, String expected) throws IOException {
        assertThat(read(symbol, text, null)).map(ChainFileTest::describe).containsExactly(expected);
        assertThat(rejections).isEmpty();
    }

    @Test
    void aFileOfSeveralDaysHasAChainForEachAndATimePicksOne() throws IOException {
        String text = """
                time,expiry,strike,right,bid,ask
                2026-06-02T15:00:00Z,2026-09-18,100,c,3,4
                2026-06-01T15:00:00Z,2026-09-18,100,c,1,2
                2026-06-02T14:00:00Z,2026-09-18,100,c,2,3
                """;
        assertThat(read("ACME", text, null))
                .map(chain -> chain.time() + " "
                        + chain.quotes().stream().map(OptionQuote::bid).toList())
                .containsExactly("2026-06-01T15:00:00Z [1.0]", "2026-06-02T15:00:00Z [2.0, 3.0]");
        assertThat(read("ACME", text, "2026-06-02T14:30:00Z"))
                .flatMap(OptionChain::quotes)
                .map(OptionQuote::bid)
                .containsExactly(2.0);
        assertThatThrownBy(() -> read("ACME", text, "2026-06-03")).hasMessageContaining("no quotes on 2026-06-03");
    }

    @Test
    void aBadRowIsNamedAndCountedAndTheRestAreRead() throws IOException {
        OptionChain chain = read("ACME", """
                expiry,strike,right,bid,ask
                2026-09-18,100,call,1,2
                2026-09-18,105,call,abc,2
                2026-09-31,110,call,1,2
                2026-09-18,115,straddle,1,2
                2026-09-18,0,put,1,2
                2026-09-18,120,put,,2
                """, "2026-06-01").get(0);
        assertThat(chain.quotes()).map(OptionQuote::bid).containsExactly(1.0, null);
        assertThat(chain.dropped()).isEqualTo(Map.of(DropReason.UNREADABLE, 4));
        assertThat(String.join("\n", rejections))
                .contains(
                        ":3: bid: must be a number",
                        ":4: expiry: must be a date",
                        ":5: right: must be call or put",
                        ":6: strike: must be positive");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            expiry,strike,right,bid,ask/2026-09-18,100,call,1,2       | does not say when it was quoted; give the time with --at
            date,strike,right,bid,ask/2026-06-01,100,call,1,2         | has no column for expiry
            date,expiry,strike,bid,ask/2026-06-01,2026-09-18,100,1,2  | has no column for right
            date,expiry,strike,right,iv/2026-06-01,2026-09-18,100,c,1 | has no column for bid and ask
            expiry,strike,right,bid,ask                               | holds no quotes
            symbol,bid,ask/X260918C00100000,1,2/Y260918C00100000,1,2  | holds options on X, Y
            """)
    void aFileThatCouldOnlyBeGuessedAtIsRefused(String text, String message) {
        assertThatThrownBy(() -> read("ACME", text.replace('/', '\n'), null))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(message);
    }

    private List<OptionChain> read(String symbol, String text, @Nullable String at) throws IOException {
        return ChainFile.read(
                Files.writeString(folder.resolve("chain.csv"), text),
                new ChainFile.Request(symbol, at == null ? null : Moment.parse(at), null, null, null, "--at"),
                FileOptions.DETECT,
                new Report(rejection -> rejections.add(rejection.message()), note -> {}));
    }

    private static String describe(OptionChain chain) {
        OptionQuote first = chain.quotes().get(0);
        return chain.time() + " " + chain.listing().currency() + " " + first.exercise() + " " + first.spot() + " "
                + chain.dropped() + " "
                + chain.quotes().stream()
                        .map(quote ->
                                quote.expiresAt(chain.listing().calendar()) + " " + quote.right() + " " + quote.strike()
                                        + " " + quote.bid() + " " + quote.ask() + (quote.inverse() ? " in coins" : ""))
                        .collect(Collectors.joining("; "))
                        .replaceAll("\\.0\\b", "");
    }
}
