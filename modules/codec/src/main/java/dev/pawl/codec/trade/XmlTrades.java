package dev.pawl.codec.trade;

import dev.pawl.codec.TradeFileOptions;
import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.Check;
import dev.pawl.domain.InvalidInputException;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.journal.Input;
import dev.pawl.domain.journal.Origin;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.time.TradingCalendar;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Internal. Reads the trades of an ORE or FpML document as bookings. A trade that Pawl cannot honour is rejected, and
 * the rest go on.
 *
 * @param underlyings finds a symbol's description among the other inputs
 */
public record XmlTrades(
        TradeFileOptions options,
        Function<String, Optional<Underlying>> underlyings,
        Consumer<Rejection> rejections,
        Consumer<String> notes) {
    /** A portfolio may have thousands of trades that all deserve the same note. */
    private static final int SAME_NOTES_SHOWN = 3;

    /** The bookings, earliest first. Throws an {@link InvalidInputException} if the document as a whole cannot be read. */
    public List<Input> read(String file, String document) {
        XmlElement root = XmlParser.parse(document);
        boolean isOre = OreTrades.isOre(root);
        Check.that(
                isOre || FpmlTrades.isFpml(root),
                "",
                "is XML, but its root " + TextValues.quoted(root.name)
                        + " is neither an ORE portfolio nor an FpML message");
        List<XmlElement> trades = isOre ? OreTrades.in(root) : FpmlTrades.in(root);
        if (trades.isEmpty()) {
            notes.accept(file + ": has no trades");
        }
        List<Input> bookings = new ArrayList<>();
        Map<String, Integer> noted = new HashMap<>();
        for (XmlElement trade : trades) {
            Origin origin = new Origin.Line(file, trade.line);
            TradeDraft draft = new TradeDraft(options, underlyings);
            // A lone data element has no id but its file's name.
            draft.tradeId = file.replaceFirst(".*[/\\\\]", "").replaceFirst("(?i)\\.xml.*", "");
            try {
                bookings.add(new Input(
                        draft.booking(isOre ? OreTrades.read(trade, draft) : FpmlTrades.read(trade, root, draft)),
                        origin));
                for (String note : draft.notes) {
                    int count = noted.merge(note, 1, Integer::sum);
                    if (count <= SAME_NOTES_SHOWN) {
                        notes.accept(origin + ": " + name(draft) + ": " + note
                                + (count == SAME_NOTES_SHOWN ? " (said no more for this file)" : ""));
                    }
                }
            } catch (InvalidInputException e) {
                rejections.accept(new Rejection(origin, "", name(draft) + " is refused: " + e.getMessage()));
            }
        }
        bookings.sort(Comparator.comparing(booking -> booking.event().time().on(TradingCalendar.DEFAULT)));
        return bookings;
    }

    private static String name(TradeDraft draft) {
        return "trade " + TextValues.quoted(draft.tradeId);
    }
}
