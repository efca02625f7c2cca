package dev.pawl.pricing.engine;

import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.model.Asset;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.BlackScholes;
import dev.pawl.pricing.model.Market;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** A numerical method with its settings fixed: a pricer for each kind of claim that it can price. */
public final class Engine {
    private final Map<Class<?>, Pricer<?>> pricers;
    private final ToDoubleFunction<ContingentClaim> work;

    /** Which kinds of claim it prices under which dynamics. */
    private final BiPredicate<Class<?>, AssetDynamics> served;

    /** Its pricers for other dynamics. */
    private final List<Engine> variants;

    /** With no pricers, and for Black-Scholes alone. */
    public Engine() {
        this(Map.of(), WorkEstimate::withDefaults, (kind, dynamics) -> dynamics instanceof BlackScholes, List.of());
    }

    private Engine(
            Map<Class<?>, Pricer<?>> pricers,
            ToDoubleFunction<ContingentClaim> work,
            BiPredicate<Class<?>, AssetDynamics> served,
            List<Engine> variants) {
        this.variants = variants;
        this.pricers = pricers;
        this.work = work;
        this.served = served;
    }

    public <C extends Claim> Engine with(Class<C> kind, Pricer<? super C> pricer) {
        Map<Class<?>, Pricer<?>> more = new HashMap<>(pricers);
        more.put(kind, pricer);
        return new Engine(Map.copyOf(more), work, served, variants);
    }

    /** Declares that its pricers for these kinds of claim are right under another family of dynamics too. */
    public Engine serving(Class<? extends AssetDynamics> family, Set<Class<? extends Claim>> kinds) {
        return new Engine(
                pricers,
                work,
                served.or((kind, dynamics) -> family.isInstance(dynamics) && kinds.contains(kind)),
                variants);
    }

    /** Under a family of dynamics, {@code other}'s pricers take the place of its own. */
    public Engine under(Class<? extends AssetDynamics> family, Engine other) {
        Engine variant = new Engine(other.pricers, work, (kind, dynamics) -> family.isInstance(dynamics), List.of());
        return new Engine(
                pricers,
                work,
                served,
                Stream.concat(variants.stream(), Stream.of(variant)).toList());
    }

    /** The engine that takes a claim under its underlyings' dynamics: this one, unless it has other pricers for them. */
    public Engine forDynamics(Claim claim, Market market) {
        for (Engine variant : variants) {
            if (variant.pricers.containsKey(claim.getClass())
                    && market.allDynamics(claim, dynamics -> variant.served.test(claim.getClass(), dynamics))) {
                return variant;
            }
        }
        return this;
    }

    /** Whether it has a pricer for this kind of claim, under any dynamics. */
    public boolean hasPricerFor(Claim claim) {
        return pricers.containsKey(claim.getClass())
                || variants.stream().anyMatch(variant -> variant.hasPricerFor(claim));
    }

    /** For an engine whose settings decide its {@link WorkEstimate}. */
    public Engine costing(ToDoubleFunction<ContingentClaim> steps) {
        return new Engine(pricers, steps, served, variants);
    }

    public double work(ContingentClaim claim) {
        return work.applyAsDouble(claim);
    }

    @SuppressWarnings("unchecked") // with() files each pricer under a class that it accepts
    public Optional<Pricer<Claim>> pricerOf(Claim claim) {
        return Optional.ofNullable((Pricer<Claim>) pricers.get(claim.getClass()));
    }

    /** Why it cannot price a claim under its underlyings' dynamics, if it cannot. */
    public Optional<String> dynamicsRefusal(Claim claim, Market market) {
        if (claim instanceof ContingentClaim option && option.readsVols()) {
            for (String symbol : option.underlyings()) {
                Asset asset = market.assets().get(symbol);
                if (asset != null && !served.test(claim.getClass(), asset.dynamics())) {
                    return Optional.of(
                            "cannot price this under " + asset.dynamics().name());
                }
            }
        }
        return Optional.empty();
    }
}
