package dev.pawl.pricing;

import dev.pawl.domain.InvalidInputException;
import dev.pawl.pricing.analytic.ForwardQuotedEuropean;
import dev.pawl.pricing.claim.Claim;
import dev.pawl.pricing.claim.ContingentClaim;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.Portfolio;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.EngineType;
import dev.pawl.pricing.engine.PortfolioSum;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.engine.Settings;
import dev.pawl.pricing.engine.WorkEstimate;
import dev.pawl.pricing.model.AssetDynamics;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.TermMarket;
import dev.pawl.pricing.model.UnpriceableException;
import dev.pawl.pricing.simulation.SimulationEngines;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Values claims with a chosen engine, or with the best one for each. Immutable and thread-safe.
 *
 * <pre>{@code
 * Market market = Market.flat(now, "ACME", 100, 0.04, 0.01, 0.25);
 * Result result = Valuer.best().value(new American("ACME", Right.PUT, 100, expiry), market);
 * }</pre>
 */
public final class Valuer {
    /** The name that leaves the choice to Pawl. */
    public static final String BEST = "best";

    private static final List<Named> PREFERRED = Engines.PREFERENCE.stream()
            .flatMap(name -> Engines.named(name).stream())
            .map(type -> new Named(type.name(), type.factory().apply(new Settings("")), false))
            .toList();
    private static final Valuer BEST_FOR_EACH = new Valuer(PREFERRED);

    private final List<Named> candidates;

    /** {@code chosen} says that a user named it, and so takes whatever accuracy it has. */
    private record Named(String name, Engine engine, boolean chosen) {}

    /** The pricer that a claim goes to, and the name of its engine. Internal. */
    public record Choice(String engine, Pricer<Claim> pricer) {
        /** Whether it is an engine that Pawl might choose, with no settings of the user's. */
        public boolean isStandard() {
            return Engines.PREFERENCE.contains(engine);
        }

        /** Whether its numbers carry the noise of random paths. */
        public boolean isSimulation() {
            return SimulationEngines.TYPES.stream().anyMatch(type -> engine.startsWith(type.name()));
        }
    }

    private Valuer(List<Named> candidates) {
        this.candidates = candidates;
    }

    /** Gives each claim the fastest engine that meets the tolerances for it. */
    public static Valuer best() {
        return BEST_FOR_EACH;
    }

    /**
     * Uses one engine, written as its name with optional settings: {@code fd:solver=psor,steps=400}.
     *
     * @throws InvalidInputException if the name or a setting is unknown, or a value is out of range
     */
    public static Valuer of(String choice) {
        String[] parts = choice.strip().split(":", 2);
        if (parts.length == 1 && parts[0].equals(BEST)) {
            return BEST_FOR_EACH;
        }
        EngineType type = Engines.named(parts[0])
                .orElseThrow(() -> new InvalidInputException(
                        "engine",
                        "there is no engine \"" + parts[0] + "\"; choose from "
                                + Engines.all().stream().map(EngineType::name).collect(Collectors.joining(", "))));
        Settings settings = new Settings(parts.length == 2 ? parts[1] : "");
        Engine engine = type.factory().apply(settings);
        settings.checkAllKnown(type.name());
        return new Valuer(List.of(new Named(choice.strip(), engine, true)));
    }

    /** Like this one, but what its engine refuses goes to the best engine. */
    public Valuer orBest() {
        return new Valuer(Stream.concat(candidates.stream(), PREFERRED.stream())
                .distinct()
                .toList());
    }

    /** Whether its engine has a method for this kind of claim, although it may still refuse these terms. */
    public boolean hasMethodFor(Claim claim) {
        if (claim instanceof Portfolio portfolio) {
            return portfolio.holdings().stream()
                    .allMatch(each ->
                            Discounting.ENGINE.pricerOf(each.claim()).isPresent() || hasMethodFor(each.claim()));
        }
        return candidates.stream()
                .anyMatch(candidate -> candidate.engine.hasPricerFor(claim)
                        || (candidate.name.equals("analytic")
                                && Discounting.ENGINE.pricerOf(claim).isPresent()));
    }

    /** The steps of {@link WorkEstimate} that valuing a claim may take. Internal. */
    public double work(Claim claim) {
        if (claim instanceof Portfolio portfolio) {
            return portfolio.holdings().stream()
                    .mapToDouble(each -> work(each.claim()))
                    .sum();
        }
        Named first = candidates.get(0);
        return !(claim instanceof ContingentClaim option)
                ? 0
                : first.chosen
                                && option.readsVols()
                                && first.engine.pricerOf(claim).isPresent()
                        ? first.engine.work(option)
                        : WorkEstimate.withDefaults(option);
    }

    /** Price, error estimate and Greeks, or the reason that there are none. It never throws. */
    public Result value(Claim claim, Market market) {
        try {
            return priced(claim, market);
        } catch (UnpriceableException e) {
            return new Result.Unpriced(String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            return new Result.Unpriced("the engine failed: " + e);
        }
    }

    /**
     * The price alone.
     *
     * @throws UnpriceableException with the reason, if there is none
     */
    public double price(Claim claim, Market market) {
        if (claim instanceof Portfolio portfolio) {
            return portfolio.holdings().stream()
                    .mapToDouble(each -> each.quantity() * price(each.claim(), market))
                    .sum();
        }
        Choice choice = choose(claim, market);
        double price = choice.pricer.price(claim, market);
        requireFinite(Double.isFinite(price), choice);
        return price;
    }

    /**
     * The name of the engine that a claim would go to. Those of a portfolio's parts are joined with a plus.
     *
     * @throws UnpriceableException with the reason, if data is missing or every candidate refuses
     */
    public String engineFor(Claim claim, Market market) {
        return claim instanceof Portfolio portfolio
                ? portfolio.holdings().stream()
                        .map(each -> engineFor(each.claim(), market))
                        .distinct()
                        .collect(Collectors.joining("+"))
                : choose(claim, market).engine;
    }

    /**
     * The pricer for a claim that is not a portfolio. Internal; {@link #engineFor} is the public counterpart.
     *
     * @throws UnpriceableException with the reason, if data is missing or every candidate refuses
     */
    public Choice choose(Claim claim, Market market) {
        Optional<ForwardByParity> floored = ForwardByParity.of(claim, market, this);
        if (floored.isPresent()) {
            return new Choice(floored.get().engine(market), floored.get());
        }
        Optional<Pricer<Claim>> discounting = Discounting.ENGINE.pricerOf(claim);
        if (discounting.isPresent()) {
            return new Choice("analytic", discounting.get());
        }
        if (!(claim instanceof ContingentClaim option)
                || !option.readsVols()
                || !market.allDynamics(claim, AssetDynamics::isLognormal)) {
            return choose(claim, market, false);
        }
        if (!market.needsSpotVols(option) || (option.readsSmile() && market.hasSmile(option))) {
            return choose(claim, market, market.hasSmile(option));
        }
        if (claim instanceof European && candidates.get(0).name.equals("analytic")) {
            return new Choice("analytic", new ForwardQuotedEuropean());
        }
        TermMarket terms = TermMarket.of(option, market);
        Choice plain = choose(option, terms);
        return plain.pricer.holdsQuotes()
                ? plain
                : new Choice(plain.engine, new ForwardQuotedPricer(plain.pricer, terms));
    }

    /** The same for pricing in {@link TermMarket#market}. Internal. */
    public Choice choose(ContingentClaim claim, TermMarket terms) {
        return choose(
                claim,
                terms.market(),
                terms.source().hasSmile(claim) || terms.source().needsSpotVols(claim));
    }

    private Choice choose(Claim claim, Market market, boolean onSurface) {
        List<String> refusals = new ArrayList<>();
        boolean isLognormal = market.allDynamics(claim, AssetDynamics::isLognormal);
        for (Named candidate : candidates) {
            Engine engine = isLognormal ? candidate.engine : candidate.engine.forDynamics(claim, market);
            Optional<Pricer<Claim>> pricer = engine.pricerOf(claim);
            if (pricer.isPresent() && (onSurface || candidate.chosen || !candidate.name.equals(Engines.FOR_SURFACES))) {
                Optional<String> refusal = engine.dynamicsRefusal(claim, market)
                        .or(() -> pricer.get().refusal(claim, market));
                if (refusal.isEmpty() && (candidate.chosen || pricer.get().meetsTolerances(claim, market))) {
                    return new Choice(candidate.name, pricer.get());
                }
                refusals.add(candidate.name + ": " + refusal.orElse("would miss the tolerances"));
            }
        }
        String kind = claim.getClass()
                .getSimpleName()
                .replaceAll("(?<=.)(?=[A-Z])", " ")
                .toLowerCase(Locale.ROOT);
        String subject = candidates.size() == 1 ? candidates.get(0).name + ": has no method" : "no engine has a method";
        throw new UnpriceableException(
                refusals.isEmpty() ? subject + " for this kind of claim (" + kind + ")" : String.join("; ", refusals));
    }

    private Result.Priced priced(Claim claim, Market market) {
        if (claim instanceof Portfolio portfolio) {
            PortfolioSum sum = new PortfolioSum();
            portfolio.holdings().forEach(each -> sum.add(each.quantity(), each.claim(), priced(each.claim(), market)));
            return sum.total();
        }
        Choice choice = choose(claim, market);
        Estimate estimate =
                ZeroVolVega.corrected(choice.pricer.value(claim, market), claim, market, moved -> price(claim, moved));
        requireFinite(
                Double.isFinite(estimate.price() + estimate.error())
                        && estimate.greeks().isFinite(),
                choice);
        return new Result.Priced(choice.engine, estimate);
    }

    private static void requireFinite(boolean finite, Choice choice) {
        if (!finite) {
            throw new UnpriceableException(choice.engine + ": found no finite price and Greeks");
        }
    }
}
