package dev.pawl.domain.event;

import dev.pawl.domain.Check;
import dev.pawl.domain.Default;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.product.Right;
import dev.pawl.domain.time.Moment;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An instruction or a holder's notice about one trade. Only the shard that holds the trade sees it. */
public sealed interface TradeEvent extends Event {
    String tradeId();

    /** The same event at another time. */
    TradeEvent at(Moment other);

    /**
     * Opens a trade.
     *
     * @param quantity negative is short
     * @param engine a name with optional settings, such as {@code fd:steps=400}; absent, the best one is used
     * @param model absent, each underlying's is used
     * @param premium what was paid per unit
     * @param quanto a currency in which the payoff's number is paid, at no exchange rate
     */
    record Book(
            Moment time,
            @Nullable String id,
            String tradeId,
            Product product,
            @Default("default") String book,
            @Default("1") double quantity,
            @Nullable String engine,
            @Nullable ModelName model,
            @Nullable Double premium,
            @Nullable String quanto)
            implements TradeEvent {
        public Book {
            Check.name(tradeId, "tradeId");
            Check.name(book, "book");
            Check.finite(quantity, "quantity");
            Check.nameIfGiven(engine, "engine");
            if (premium != null) {
                Check.finite(premium, "premium");
            }
            if (quanto != null) {
                Check.currency(quanto, "quanto");
            }
        }

        /** With no model, premium or quanto. */
        public Book(
                Moment time,
                @Nullable String id,
                String tradeId,
                Product product,
                String book,
                double quantity,
                @Nullable String engine) {
            this(time, id, tradeId, product, book, quantity, engine, null, null, null);
        }

        @Override
        public Book at(Moment other) {
            return new Book(other, id, tradeId, product, book, quantity, engine, model, premium, quanto);
        }
    }

    /**
     * Restates a trade, as if it had been booked that way. Absent fields stay; engine {@code best} clears the choice.
     */
    record Amend(
            Moment time,
            @Nullable String id,
            String tradeId,
            @Nullable String book,
            @Nullable Double quantity,
            @Nullable Product product,
            @Nullable String engine,
            @Nullable ModelName model,
            @Nullable Double premium,
            @Nullable String quanto)
            implements TradeEvent {
        public Amend {
            Check.name(tradeId, "tradeId");
            Check.nameIfGiven(book, "book");
            Check.nameIfGiven(engine, "engine");
            if (quantity != null) {
                Check.finite(quantity, "quantity");
            }
            if (premium != null) {
                Check.finite(premium, "premium");
            }
            if (quanto != null) {
                Check.currency(quanto, "quanto");
            }
            Check.that(
                    Stream.of(book, quantity, product, engine, model, premium, quanto)
                            .anyMatch(Objects::nonNull),
                    "",
                    "an amend needs at least one of book, quantity, product, engine, model, premium and quanto");
        }

        /** One that leaves the model, the premium and the currency alone. */
        public Amend(
                Moment time,
                @Nullable String id,
                String tradeId,
                @Nullable String book,
                @Nullable Double quantity,
                @Nullable Product product,
                @Nullable String engine) {
            this(time, id, tradeId, book, quantity, product, engine, null, null, null);
        }

        @Override
        public Amend at(Moment other) {
            return new Amend(other, id, tradeId, book, quantity, product, engine, model, premium, quanto);
        }
    }

    /** Ends a trade. What it has paid so far stands. */
    record Cancel(Moment time, @Nullable String id, String tradeId) implements TradeEvent {
        public Cancel {
            Check.name(tradeId, "tradeId");
        }

        @Override
        public Cancel at(Moment other) {
            return new Cancel(other, id, tradeId);
        }
    }

    /** The holder declines at the next decision date. */
    record Lapse(Moment time, @Nullable String id, String tradeId) implements TradeEvent {
        public Lapse {
            Check.name(tradeId, "tradeId");
        }

        @Override
        public Lapse at(Moment other) {
            return new Lapse(other, id, tradeId);
        }
    }

    /**
     * The holder exercises: an American at once, at {@code spot} or the last tick; others at their next date.
     *
     * @param quantity how much of the position, whichever its sign; absent, all that is left
     */
    record Exercise(
            Moment time,
            @Nullable String id,
            String tradeId,
            @Nullable Double spot,
            @Nullable Double quantity) implements TradeEvent {
        public Exercise {
            Check.name(tradeId, "tradeId");
            Check.positiveIfGiven(spot, "spot");
            if (quantity != null) {
                Check.finite(quantity, "quantity");
                Check.that(quantity != 0, "quantity", "must not be zero");
            }
        }

        /** Exercises the whole position. */
        public Exercise(Moment time, @Nullable String id, String tradeId, @Nullable Double spot) {
            this(time, id, tradeId, spot, null);
        }

        @Override
        public Exercise at(Moment other) {
            return new Exercise(other, id, tradeId, spot, quantity);
        }
    }

    /** The holder locks in {@code spot}, or the last tick. */
    record Shout(
            Moment time,
            @Nullable String id,
            String tradeId,
            @Nullable Double spot) implements TradeEvent {
        public Shout {
            Check.name(tradeId, "tradeId");
            Check.positiveIfGiven(spot, "spot");
        }

        @Override
        public Shout at(Moment other) {
            return new Shout(other, id, tradeId, spot);
        }
    }

    /** The holder of a chooser says which option it is to become. */
    record Choose(Moment time, @Nullable String id, String tradeId, Right right) implements TradeEvent {
        public Choose {
            Check.name(tradeId, "tradeId");
        }

        @Override
        public Choose at(Moment other) {
            return new Choose(other, id, tradeId, right);
        }
    }

    /** The issuer redeems a note at its next observation date. */
    record Call(Moment time, @Nullable String id, String tradeId) implements TradeEvent {
        public Call {
            Check.name(tradeId, "tradeId");
        }

        @Override
        public Call at(Moment other) {
            return new Call(other, id, tradeId);
        }
    }

    /** Undoes a knock that a bad tick caused. */
    record Reinstate(Moment time, @Nullable String id, String tradeId) implements TradeEvent {
        public Reinstate {
            Check.name(tradeId, "tradeId");
        }

        @Override
        public Reinstate at(Moment other) {
            return new Reinstate(other, id, tradeId);
        }
    }
}
