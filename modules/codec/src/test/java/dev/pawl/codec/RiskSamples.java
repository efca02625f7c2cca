package dev.pawl.codec;

import dev.pawl.domain.LimitMeasure;
import dev.pawl.domain.event.RiskLimit;
import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.BucketedRisk;
import dev.pawl.domain.result.CashGreeks;
import dev.pawl.domain.result.ClosingMark;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.PnlExplain;
import dev.pawl.domain.result.TradeDiary;
import dev.pawl.domain.state.Fact;
import dev.pawl.domain.state.Print;
import dev.pawl.domain.state.RiskFact;
import dev.pawl.domain.state.TradeFacts;
import dev.pawl.domain.time.Moment;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;

/** The risk monitor's records, with no two fields of a record alike. */
final class RiskSamples {
    private static final Instant T0 = Instant.parse("2026-06-01T21:00:00Z");
    private static final Instant T1 = Instant.parse("2026-06-02T14:30:00.000250Z");
    private static final LocalDate DAY = LocalDate.of(2026, 6, 1);

    static final Pnl PNL = new Pnl(
            "flow",
            "T1",
            "USD",
            false,
            T1,
            9,
            null,
            1.5,
            2.5,
            3.5,
            DAY,
            4.5,
            new PnlExplain(1, 2, 3, 4, 5, 6, 7, 8, 9, 10),
            new CashGreeks(11, 12, 13, 14, 15),
            2,
            3);
    static final Pnl NO_RATE =
            new Pnl(null, null, "USD", true, T1, 9, "no rate", null, null, null, null, null, null, null, 0, 0);
    static final ClosingMark MARK =
            new ClosingMark(DAY, "flow", "T1", "USD", T0, 9, "why", 2.0, 3.5, 7.0, 0.5, 1, true);
    static final Alert ALERT = new Alert(
            T0,
            9,
            Alert.Kind.STALE_SPOT,
            Alert.State.CLEARED,
            "flow",
            "T1",
            "ACME",
            "USD",
            LimitMeasure.LOSS,
            T1,
            1.5,
            2.5,
            "in words");
    static final BucketedRisk RISK = new BucketedRisk(
            "flow",
            "T1",
            BucketedRisk.Measure.CROSS_GAMMA,
            "ACME/BOLT",
            "USD",
            T1,
            9,
            List.of(new BucketedRisk.Bucket(DAY, 95.0, 1.5), new BucketedRisk.Bucket(null, null, 2.5)),
            1);
    static final TradeDiary DIARY = new TradeDiary(
            "T1",
            "flow",
            "USD",
            9,
            List.of(
                    new TradeDiary.Item(T0, TradeDiary.Kind.FIXING, null),
                    new TradeDiary.Item(T1, TradeDiary.Kind.CASH, 1.5)));

    private RiskSamples() {}

    /** {@code facts} start with one of the market's, and end with a trade's. */
    static List<Fact> withRiskFacts(List<Fact> facts) {
        List<Fact> all = new ArrayList<>(facts);
        all.addAll(List.of(
                new Fact.Limited(new RiskLimit(new Moment.Exact(T0), "id", "flow", LimitMeasure.VEGA, "ACME", 5.0)),
                new RiskFact.Checked(9, T1),
                new RiskFact.Raised(ALERT, 2),
                new RiskFact.FirstValue("T1", T1, 1.5),
                new RiskFact.BookClosed(T0, DAY, "flow", "USD"),
                new RiskFact.AtClose(T0, facts.get(0)),
                new RiskFact.ClosingPrice(T0, "ACME", new Print(T1, 3, 101.5)),
                new RiskFact.Marked(
                        T0,
                        DAY,
                        (TradeFacts) facts.get(facts.size() - 1),
                        "USD",
                        true,
                        "why",
                        2,
                        3.5,
                        4.5,
                        Greeks.of("ACME", 1, 2, 3, 4, 5),
                        95.0,
                        T1)));
        return all;
    }
}
