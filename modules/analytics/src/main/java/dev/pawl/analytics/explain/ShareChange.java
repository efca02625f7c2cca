package dev.pawl.analytics.explain;

import dev.pawl.core.StoredMarket;
import dev.pawl.domain.event.CorporateAction;
import dev.pawl.domain.event.Rename;
import dev.pawl.domain.event.SpecialDividend;
import java.time.Instant;

/**
 * The combined effect of corporate actions on one underlying's name and price since the start of a period.
 *
 * @param symbol its name now
 * @param scale a price now, times this and plus {@code offset}, is that price in the shares of the start
 */
public record ShareChange(String symbol, double scale, double offset) {
    public static ShareChange none(String symbol) {
        return new ShareChange(symbol, 1, 0);
    }

    /** From a time to the market's clock. */
    public static ShareChange since(Instant time, String symbol, StoredMarket market) {
        String name = market.current(symbol);
        double offset = market.inSharesOf(time, name, 0);
        return new ShareChange(name, market.inSharesOf(time, name, 1) - offset, offset);
    }

    /** After one more action, which took the quote from {@code before} to {@code after}. */
    public ShareChange then(CorporateAction action, double before, double after) {
        if (action instanceof Rename rename) {
            return new ShareChange(rename.to(), scale, offset);
        }
        return action instanceof SpecialDividend dividend && dividend.method() == SpecialDividend.Method.SUBTRACT
                ? new ShareChange(symbol, scale, offset + scale * (before - after))
                : new ShareChange(symbol, scale * before / after, offset);
    }

    double toOld(double price) {
        return price * scale + offset;
    }

    double toNew(double price) {
        return (price - offset) / scale;
    }
}
