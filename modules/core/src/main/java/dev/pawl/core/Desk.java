package dev.pawl.core;

import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.state.Print;
import dev.pawl.pricing.live.Exposure;
import dev.pawl.pricing.live.Position;
import dev.pawl.pricing.live.Sheet;
import dev.pawl.pricing.model.Market;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The live trades of one book on the same underlyings. They reprice together, and take turns to be published. */
final class Desk {
    /**
     * How a desk stands whose repricing has outlasted a round.
     *
     * @param reflected the last entry that its exposure reflects
     * @param target the entry that the repricing is for
     * @param ticks the last of each symbol then
     */
    record Lag(Mark reflected, Mark target, Map<String, Print> ticks) {}

    final Book book;
    final List<String> symbols;
    final Sheet sheet = new Sheet();

    /** Kept by {@link Rota}. */
    @Nullable
    Lag lag;

    private final NavigableMap<Long, Trade> trades = new TreeMap<>();
    private Exposure exposure = new Exposure(0, Greeks.NONE, 0);
    private @Nullable Market market;
    private boolean isPriced = true;
    private long turn;
    private int owed;

    Desk(Book book, List<String> symbols) {
        this.book = book;
        this.symbols = symbols;
    }

    int size() {
        return trades.size();
    }

    Exposure exposure() {
        return exposure;
    }

    /** The market of the last repricing. */
    Market market() {
        return Objects.requireNonNull(market);
    }

    void seat(Trade trade, Position position) {
        trades.put(trade.order(), trade);
        sheet.put(position);
    }

    void unseat(Trade trade) {
        trades.remove(trade.order());
        sheet.remove(trade.order());
        // Whoever left may have had their turn already, so the count of those still owed one cannot simply drop.
        owed = Math.min(owed, trades.size());
    }

    /** Makes room for a newcomer in a round that is under way. */
    void extendRound() {
        owed += owed > 0 ? 1 : 0;
    }

    /** Whether its trades have results, which they do not in the middle of a repricing. */
    boolean isPriced() {
        return isPriced;
    }

    /** Whether repricing in that market would change what was last given out. */
    boolean wouldMove(Market next) {
        return !isPriced || !next.equals(market);
    }

    /** Returns whether it finished. */
    boolean reprice(Market next, BooleanSupplier maySolve) {
        market = next;
        Exposure sum = sheet.reprice(next, maySolve);
        isPriced = sum != null;
        exposure = sum != null ? sum : exposure;
        return isPriced;
    }

    void oweAll() {
        owed = trades.size();
    }

    /** The next trade that is owed a valuation. The turn carries on from where it was, so that none starves. */
    Trade nextOwed() {
        owed--;
        Map.Entry<Long, Trade> next = trades.higherEntry(turn);
        Trade trade = (next != null ? next : trades.firstEntry()).getValue();
        turn = owed == 0 ? 0 : trade.order();
        return trade;
    }

    boolean owesAny() {
        return owed > 0;
    }
}
