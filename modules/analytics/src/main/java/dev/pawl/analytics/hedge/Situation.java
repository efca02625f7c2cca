package dev.pawl.analytics.hedge;

import dev.pawl.core.TradeView;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.product.Stock;
import dev.pawl.domain.product.Vanilla;
import dev.pawl.domain.result.Greeks;
import dev.pawl.domain.time.TradingCalendar;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** All that a hedge may know when it rebalances. Nothing in it is later than {@link #time()}. */
public interface Situation {
    Instant time();

    /** The book's live trades. */
    List<TradeView> trades();

    /** The book's Greeks, scaled by quantity, without the hedge. */
    Greeks book();

    /** What the hedge holds now, after any splits and expiries. */
    Map<Product, Double> held();

    Market market(String symbol);

    /** The cost of trading, as a fraction of notional. */
    double cost();

    /** The Greeks of one unit of a European vanilla. */
    default Greeks greeks(Vanilla option) {
        European claim = new European(
                option.underlying(),
                option.right(),
                option.strike(),
                option.expiry().on(TradingCalendar.DEFAULT));
        Result result = Valuer.best().value(claim, market(option.underlying()));
        if (result instanceof Result.Priced priced) {
            return priced.estimate().greeks();
        }
        throw new UnpriceableException(((Result.Unpriced) result).reason());
    }

    /** These options, with the shares that leave the book and them together with no delta. */
    default Map<Product, Double> deltaNeutral(Map<Vanilla, Double> options) {
        Map<Product, Double> holdings = new LinkedHashMap<>(options);
        Greeks.Sum net = new Greeks.Sum();
        net.add(1, book());
        options.forEach((option, quantity) -> net.add(quantity, greeks(option)));
        net.total().delta().forEach((symbol, delta) -> holdings.put(new Stock(symbol), -delta));
        return holdings;
    }
}
