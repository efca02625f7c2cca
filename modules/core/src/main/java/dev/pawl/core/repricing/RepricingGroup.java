package dev.pawl.core.repricing;

import dev.pawl.core.bookkeeping.TradeState;
import dev.pawl.core.lifecycle.JournalPosition;
import dev.pawl.core.market.Quanto;
import dev.pawl.core.market.TradeMarket;
import dev.pawl.domain.market.ModelName;
import dev.pawl.domain.state.Print;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.live.Exposure;
import dev.pawl.pricing.live.QuantoPortfolioPricer;
import dev.pawl.pricing.live.position.Position;
import dev.pawl.pricing.model.Market;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The live trades of one book on the same underlyings and under the same model. They reprice together, and their valuations are published in
 * rotation.
 */
public final class RepricingGroup {
    final BookKey book;
    final List<String> symbols;

    /** Absent where the trades take their underlyings' models. */
    final @Nullable ModelName model;

    final @Nullable Quanto quanto;

    final RepricingQueue queue = new RepricingQueue();

    /**
     * Another thread may be using it while the group is not {@linkplain #isPriced priced}; see
     * {@link BackgroundRepricer}.
     */
    final QuantoPortfolioPricer pricer;

    private final NavigableMap<Long, TradeState> trades = new TreeMap<>();

    /** The position changes since the last repricing was queued. */
    private Map<TradeState, Optional<Position>> changes = new LinkedHashMap<>();

    private @Nullable Repricing latest;
    private @Nullable Repricing lastFinished;
    private boolean isPriced;
    private long lastPublished;
    private int unpublished;

    RepricingGroup(BookKey book, List<String> symbols, @Nullable ModelName model, @Nullable Quanto quanto) {
        this.model = model;
        this.quanto = quanto;
        pricer = new QuantoPortfolioPricer(quanto == null ? List.of() : symbols);
        this.book = book;
        this.symbols = symbols;
    }

    int size() {
        return trades.size();
    }

    /** The last repricing to be queued, which reflects the group's present trades. */
    Repricing latest() {
        return Objects.requireNonNull(latest);
    }

    /** The last repricing to be finished. */
    public @Nullable Repricing lastFinished() {
        return lastFinished;
    }

    /** Adds, changes or (with no position) removes a trade. The pricer is told when the next repricing begins. */
    void put(TradeState trade, @Nullable Position position) {
        changes.put(trade, Optional.ofNullable(position));
        if (position == null) {
            trades.remove(trade.order());
            // The removed trade may have been published already, so the unpublished count cannot simply drop by one.
            unpublished = Math.min(unpublished, trades.size());
        } else if (trades.put(trade.order(), trade) == null && unpublished > 0) {
            unpublished++;
        }
    }

    /** Whether its trades have results, which they do not in the middle of a repricing. */
    public boolean isPriced() {
        return isPriced;
    }

    /** Whether the last repricing has a result for this trade as it now is. */
    public boolean hasResultFor(TradeState trade) {
        return isPriced && !changes.containsKey(trade) && !queue.hasChangeTo(trade);
    }

    /** Only if it {@linkplain #hasResultFor has one}. */
    public Result result(TradeState trade) {
        return pricer.result(trade.order());
    }

    /** Whether it has repricings still to do. */
    public boolean isLagging() {
        return !queue.isEmpty();
    }

    /** Queues a repricing of the trades as they now are. */
    void request(
            JournalPosition entry,
            TradeMarket market,
            @Nullable Market anchor,
            @Nullable Map<String, Print> ticks,
            int priority) {
        latest = new Repricing(entry, market, anchor, ticks, changes.isEmpty() ? Map.of() : changes);
        changes = changes.isEmpty() ? changes : new LinkedHashMap<>();
        queue.add(latest, priority);
    }

    /**
     * The pricer's work for the first repricing in the queue, which gives up when it may not solve. Any thread may do
     * it.
     */
    Function<BooleanSupplier, Optional<Exposure>> begin() {
        Repricing first = queue.first();
        first.hasBegun = true;
        isPriced = false;
        first.changes.forEach(
                (trade, position) -> position.ifPresentOrElse(pricer::put, () -> pricer.remove(trade.order())));
        first.changes = Map.of();
        return maySolve -> Optional.ofNullable(pricer.reprice(first.market, first.anchor, first.drifts, maySolve));
    }

    /** Ends the first repricing, and returns whether its market differs from the last one's. */
    boolean finish(Exposure sum) {
        Repricing first = queue.first();
        boolean moved = lastFinished == null || !first.market.equals(lastFinished.market);
        first.exposure = sum;
        first.trades = pricer.size();
        queue.removeFirst();
        lastFinished = first;
        isPriced = true;
        return moved;
    }

    public void markAllUnpublished() {
        unpublished = trades.size();
    }

    /** The next trade whose valuation is unpublished. The rotation resumes where it stopped, so that none starves. */
    public TradeState nextUnpublished() {
        unpublished--;
        Map.Entry<Long, TradeState> next = trades.higherEntry(lastPublished);
        TradeState trade = (next != null ? next : trades.firstEntry()).getValue();
        lastPublished = unpublished == 0 ? 0 : trade.order();
        return trade;
    }

    public boolean hasUnpublished() {
        return unpublished > 0;
    }
}
