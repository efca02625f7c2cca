package dev.pawl.domain.state;

import dev.pawl.domain.result.Alert;
import dev.pawl.domain.result.Greeks;
import java.time.Instant;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** What the risk monitor stores beside its shard's facts. A shard passes over these. */
public sealed interface RiskFact extends Fact {
    /** The entry and the time of the last check. */
    record Checked(long sequence, Instant time) implements RiskFact {
        @Override
        public String key() {
            return "checked";
        }
    }

    /** An alert that stands. {@code pending} is how many of its book's trades had no price when it was raised. */
    record Raised(Alert alert, int pending) implements RiskFact {
        @Override
        public String key() {
            return "raised/" + alert.key();
        }
    }

    /** A position's value and cash when it was first valued, for want of a premium or a mark to measure from. */
    record FirstValue(String tradeId, Instant time, double worth) implements RiskFact {
        @Override
        public String key() {
            return "first/" + tradeId;
        }
    }

    /** A book in one currency has been marked at a close. */
    record BookClosed(Instant close, LocalDate date, String book, String currency) implements RiskFact {
        @Override
        public String key() {
            return "closed/" + close + "/" + currency + "/" + book;
        }
    }

    /** One of the market's facts as it stood at a close. */
    record AtClose(Instant close, Fact fact) implements RiskFact {
        @Override
        public String key() {
            return "at/" + close + "/" + fact.key();
        }
    }

    /** The fixing or the tick that a close's marks use for a symbol. */
    record ClosingPrice(Instant close, String symbol, Print price) implements RiskFact {
        @Override
        public String key() {
            return "price/" + close + "/" + symbol;
        }
    }

    /**
     * A trade as it stood at a close, and its value there.
     *
     * @param price per unit, as are the Greeks; absent, with a {@code reason}, if it was pending
     * @param paid for the whole position
     * @param volStrike where its claim read the vols; absent, at the money
     * @param horizon its claim's last date
     */
    record Marked(
            Instant close,
            LocalDate date,
            TradeFacts trade,
            String currency,
            boolean hasEnded,
            @Nullable String reason,
            double quantity,
            @Nullable Double price,
            double paid,
            @Nullable Greeks greeks,
            @Nullable Double volStrike,
            @Nullable Instant horizon)
            implements RiskFact {
        @Override
        public String key() {
            return "marked/" + close + "/" + trade.tradeId();
        }
    }
}
