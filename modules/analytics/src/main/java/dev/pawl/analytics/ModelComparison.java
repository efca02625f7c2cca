package dev.pawl.analytics;

import dev.pawl.core.Shard;
import dev.pawl.core.TradeView;
import dev.pawl.domain.market.ModelName;
import dev.pawl.pricing.Result;
import dev.pawl.pricing.Valuer;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.Market;
import java.util.List;
import java.util.Objects;

/** One trade's price and Greeks under one model. Across models, the spread of prices is the trade's model risk. */
public record ModelComparison(ModelName model, Result result) {
    /** The trade must have a claim. Each model gets the best engine for it, whichever the trade names. */
    public static List<ModelComparison> of(Shard shard, TradeView trade, List<ModelName> models) {
        Claim claim = Objects.requireNonNull(trade.claim());
        return models.stream()
                .map(model -> {
                    Market market = trade.market();
                    for (Asset asset : shard.market(List.copyOf(market.assets().keySet()), model)
                            .assets()
                            .values()) {
                        market = market.with(market.asset(asset.symbol()).withDynamics(asset.dynamics()));
                    }
                    return new ModelComparison(model, Valuer.best().value(claim, market));
                })
                .toList();
    }
}
