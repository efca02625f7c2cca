package dev.pawl.pricing.engine;

import dev.pawl.pricing.claim.Claim;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** A numerical method with its settings fixed: a pricer for each kind of claim that it can honour. */
public final class Engine {
    private final Map<Class<?>, Pricer<?>> pricers;

    public Engine() {
        this(Map.of());
    }

    private Engine(Map<Class<?>, Pricer<?>> pricers) {
        this.pricers = pricers;
    }

    public <C extends Claim> Engine with(Class<C> kind, Pricer<? super C> pricer) {
        Map<Class<?>, Pricer<?>> more = new HashMap<>(pricers);
        more.put(kind, pricer);
        return new Engine(Map.copyOf(more));
    }

    @SuppressWarnings("unchecked") // with() files each pricer under a class that it accepts
    public Optional<Pricer<Claim>> pricerOf(Claim claim) {
        return Optional.ofNullable((Pricer<Claim>) pricers.get(claim.getClass()));
    }
}
