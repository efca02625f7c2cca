package dev.pawl.core;

import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.state.Print;
import dev.pawl.pricing.live.Exposure;
import dev.pawl.pricing.live.PortfolioPricer;
import dev.pawl.pricing.live.Position;
import dev.pawl.pricing.model.Market;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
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
    final Backlog backlog = new Backlog();

    /** Another thread may have it while the desk is not {@linkplain #isPriced priced}; see {@link Errands}. */
    final PortfolioPricer pricer = new PortfolioPricer();

    /** Kept by {@link Rota}. */
    @Nullable
    Lag lag;

    private final NavigableMap<Long, Trade> trades = new TreeMap<>();
    private Exposure exposure = new Exposure(0, Greeks.NONE, 0);
    private int exposed;
    private @Nullable Market market;
    private @Nullable Market anchor;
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

    /** How many trades that exposure has a price for. */
    int live() {
        return exposed - exposure.unpriced();
    }

    /** The market of the last repricing. */
    Market market() {
        return Objects.requireNonNull(market);
    }

    /** Takes in, changes or lets go a trade. The pricer hears of it when the next repricing begins. */
    void move(Trade trade, Backlog.Move move) {
        backlog.add(trade, move);
        if (positionAfter(move) == null) {
            trades.remove(trade.order());
            // Whoever left may have had their turn already, so the count of those still owed one cannot simply drop.
            owed = Math.min(owed, trades.size());
        } else if (trades.put(trade.order(), trade) == null && owed > 0) {
            owed++;
        }
    }

    /** Whether its trades have results, which they do not in the middle of a repricing. */
    boolean isPriced() {
        return isPriced;
    }

    /** Whether the last repricing has a result for this trade as it now is. */
    boolean hasResultFor(Trade trade) {
        return isPriced && !backlog.isWaiting(trade);
    }

    /** Whether repricing in that market would change what was last given out. */
    boolean wouldMove(Market next) {
        return !isPriced || !next.equals(market);
    }

    /** Begins a repricing of the trades as they now are. */
    void begin(Market next, @Nullable Market nextAnchor) {
        market = next;
        anchor = nextAnchor;
        isPriced = false;
        backlog.begin((trade, move) -> {
            Position position = positionAfter(move);
            if (position == null) {
                pricer.remove(trade.order());
            } else if (!Objects.equals(move.to(), move.from())) {
                pricer.put(position);
            }
        });
    }

    /** The pricer's work for the repricing that has begun, which gives up when it may not solve. Any thread may do it. */
    Function<BooleanSupplier, Optional<Exposure>> repricing() {
        Market in = market();
        Market around = anchor;
        return maySolve -> Optional.ofNullable(pricer.reprice(in, around, maySolve));
    }

    void finish(Exposure sum) {
        exposure = sum;
        exposed = pricer.size();
        isPriced = true;
        backlog.finish();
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

    private static @Nullable Position positionAfter(Backlog.Move move) {
        return move.to() == null ? null : move.to().position();
    }
}
