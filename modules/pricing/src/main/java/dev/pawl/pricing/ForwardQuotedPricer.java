package dev.pawl.pricing;

import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.engine.QuoteGreeks;
import dev.pawl.pricing.engine.Revaluer;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.TermMarket;
import java.util.function.ToDoubleFunction;

/** Gives a pricer the spot vols that match quotes on the forward, and restates its Greeks at fixed quotes. */
final class ForwardQuotedPricer implements Pricer<Claim> {
    private final Pricer<Claim> pricer;

    /** The market that the pricer was chosen in, which is nearly always the one that it is then asked about. */
    private final TermMarket known;

    ForwardQuotedPricer(Pricer<Claim> pricer, TermMarket known) {
        this.pricer = pricer;
        this.known = known;
    }

    @Override
    public Estimate value(Claim claim, Market market) {
        TermMarket terms = read(claim, market);
        Revaluer revaluer = pricer.revaluer(claim, terms.market());
        double spot = market.asset(claim.underlyings().get(0)).spot();
        return new QuoteGreeks(terms, revaluer, false)
                .apply(revaluer.values(terms.market(), spot).get(0));
    }

    @Override
    public double price(Claim claim, Market market) {
        return pricer.price(claim, read(claim, market).market());
    }

    @Override
    public ToDoubleFunction<Market> priceChanges(Claim claim, Market market) {
        TermMarket terms = read(claim, market);
        ToDoubleFunction<Market> changes = pricer.priceChanges(claim, terms.market());
        return moved -> changes.applyAsDouble(terms.following(moved));
    }

    private TermMarket read(Claim claim, Market market) {
        return market.equals(known.source()) ? known : TermMarket.of((ContingentClaim) claim, market);
    }
}
