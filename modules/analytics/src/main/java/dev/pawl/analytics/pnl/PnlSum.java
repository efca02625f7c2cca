package dev.pawl.analytics.pnl;

import dev.pawl.domain.result.CashGreeks;
import dev.pawl.domain.result.Pnl;
import dev.pawl.domain.result.PnlExplain;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A running sum of P&amp;L, in one currency. */
final class PnlSum {
    private double value;
    private double paid;
    private @Nullable Double sinceTrade;
    private @Nullable LocalDate close;
    private PnlExplain explain = PnlExplain.ZERO;
    private CashGreeks greeks = CashGreeks.ZERO;
    private int pending;
    private int withoutPremium;

    /** The first rate that was missing. If only a close lacks one, the rest can still be given. */
    private @Nullable String missingNow;

    private @Nullable String missingAtClose;

    /** {@code rate} converts the part to the sum's currency. */
    void add(Pnl part, double rate) {
        pending += part.pending();
        withoutPremium += part.withoutPremium();
        paid += rate * Objects.requireNonNullElse(part.paid(), 0.0);
        value += rate * Objects.requireNonNullElse(part.value(), 0.0);
        if (part.sinceTrade() != null) {
            sinceTrade = Objects.requireNonNullElse(sinceTrade, 0.0) + rate * part.sinceTrade();
        }
        if (part.close() != null && (close == null || part.close().isAfter(close))) {
            close = part.close();
        }
        explain = explain.plus(rate, Objects.requireNonNullElse(part.explain(), PnlExplain.ZERO));
        greeks = greeks.plus(rate, Objects.requireNonNullElse(part.greeks(), CashGreeks.ZERO));
    }

    void addFx(double amount) {
        explain = explain.plus(1, new PnlExplain(0, 0, 0, 0, 0, 0, 0, 0, amount, 0));
    }

    void lacksRateNow(String reason) {
        missingNow = missingNow != null ? missingNow : reason;
    }

    void lacksRateAtClose(String reason) {
        missingAtClose = missingAtClose != null ? missingAtClose : reason;
    }

    Pnl total(@Nullable String book, String currency, boolean isConverted, Instant time, long sequence) {
        if (missingNow != null) {
            return new Pnl(
                    book,
                    null,
                    currency,
                    isConverted,
                    time,
                    sequence,
                    missingNow,
                    null,
                    null,
                    null,
                    close,
                    null,
                    null,
                    null,
                    pending,
                    withoutPremium);
        }
        boolean isWhole = missingAtClose == null;
        return new Pnl(
                book,
                null,
                currency,
                isConverted,
                time,
                sequence,
                missingAtClose,
                value,
                paid,
                sinceTrade,
                close,
                isWhole ? explain.total() : null,
                isWhole ? explain : null,
                greeks,
                pending,
                withoutPremium);
    }
}
