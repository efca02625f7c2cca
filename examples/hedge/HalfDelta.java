import dev.pawl.analytics.hedge.Hedge;
import dev.pawl.analytics.hedge.Situation;
import dev.pawl.domain.product.Product;
import java.util.Map;

/** Hedges half of the book's delta. */
public final class HalfDelta implements Hedge {
    @Override
    public Map<Product, Double> rebalance(Situation situation) {
        Map<Product, Double> shares = situation.deltaNeutral(Map.of());
        shares.replaceAll((stock, neutral) -> neutral / 2);
        return shares;
    }
}
