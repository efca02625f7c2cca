package dev.pawl.core.lifecycle;

import dev.pawl.domain.payoff.ProgrammedProduct;
import dev.pawl.domain.product.Accumulator;
import dev.pawl.domain.product.Asian;
import dev.pawl.domain.product.Autocallable;
import dev.pawl.domain.product.Barrier;
import dev.pawl.domain.product.Basket;
import dev.pawl.domain.product.Binary;
import dev.pawl.domain.product.Capped;
import dev.pawl.domain.product.Chooser;
import dev.pawl.domain.product.Cliquet;
import dev.pawl.domain.product.Compound;
import dev.pawl.domain.product.DoubleBarrier;
import dev.pawl.domain.product.DoubleTouch;
import dev.pawl.domain.product.Forward;
import dev.pawl.domain.product.ForwardStart;
import dev.pawl.domain.product.Instalment;
import dev.pawl.domain.product.Lookback;
import dev.pawl.domain.product.Power;
import dev.pawl.domain.product.Product;
import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.product.Script;
import dev.pawl.domain.product.Shout;
import dev.pawl.domain.product.Stock;
import dev.pawl.domain.product.Strategy;
import dev.pawl.domain.product.Supershare;
import dev.pawl.domain.product.Touch;
import dev.pawl.domain.product.Vanilla;
import dev.pawl.domain.product.VarianceSwap;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ProgramClaim;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Maps each kind of product to its lifecycle rule. */
final class LifecycleRules {
    /** Reports a product's past steps, and returns what it is still to pay, or nothing once it has ended. */
    @FunctionalInterface
    interface Rule<P extends Product> {
        Optional<Claim> evaluate(P terms, RuleContext context);
    }

    private static final Map<Class<?>, Function<RuleContext, Optional<Claim>>> BY_PRODUCT = Map.ofEntries(
            rule(Stock.class, DividendRules::stock),
            rule(Forward.class, ExpiryRules::forward),
            rule(Vanilla.class, ExerciseRules::vanilla),
            rule(Strategy.class, StrategyRule::evaluate),
            rule(Binary.class, ExpiryRules::binary),
            rule(Supershare.class, ExpiryRules::supershare),
            rule(Power.class, ExpiryRules::power),
            rule(Touch.class, BarrierRules::touch),
            rule(Barrier.class, BarrierRules::barrier),
            rule(Capped.class, BarrierRules::capped),
            rule(Asian.class, AsianRule::evaluate),
            rule(Lookback.class, LookbackRule::evaluate),
            rule(Compound.class, DecisionRules::compound),
            rule(Instalment.class, DecisionRules::instalment),
            rule(Chooser.class, DecisionRules::chooser),
            rule(Shout.class, ExerciseRules::shout),
            rule(ForwardStart.class, ResetRules::forwardStart),
            rule(Cliquet.class, ResetRules::cliquet),
            rule(VarianceSwap.class, DividendRules::varianceSwap),
            rule(Basket.class, MultiAssetRules::basket),
            rule(Rainbow.class, MultiAssetRules::rainbow),
            rule(DoubleBarrier.class, DoubleBarrierRules::barrier),
            rule(DoubleTouch.class, DoubleBarrierRules::touch),
            rule(Accumulator.class, StructuredRules::accumulator),
            rule(Autocallable.class, StructuredRules::autocallable),
            rule(Script.class, StructuredRules::script));

    private LifecycleRules() {}

    static Optional<Claim> evaluate(RuleContext context) {
        Product product = context.product();
        Function<RuleContext, Optional<Claim>> rule = BY_PRODUCT.get(product.getClass());
        return rule != null ? rule.apply(context) : programmed((ProgrammedProduct) product, context);
    }

    /** A product with no rule of its own runs its payoff program, and what is left of that is the claim. */
    static Optional<Claim> programmed(ProgrammedProduct product, RuleContext context) {
        ProgramRun run = new ProgramRun(product.payoff(new ProgramDates(context)), 1, context);
        return run.runAll(
                done -> new ProgramClaim(context.underlying().symbol(), run.rest(), product.volStrike(), null));
    }

    private static <P extends Product> Map.Entry<Class<?>, Function<RuleContext, Optional<Claim>>> rule(
            Class<P> kind, Rule<P> rule) {
        return Map.entry(kind, context -> rule.evaluate(kind.cast(context.product()), context));
    }
}
