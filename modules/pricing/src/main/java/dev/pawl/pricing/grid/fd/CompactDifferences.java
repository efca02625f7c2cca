package dev.pawl.pricing.grid.fd;

import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.PowerOption;
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.EngineType;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.ReusableSlice;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.engine.WorkEstimate;
import dev.pawl.pricing.grid.SpotSlices;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.quadrature.ConditionedEuropean;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * The {@code compact} engine: fourth-order finite differences on small uniform grids, with term structures and
 * dividends. A claim that its grids cannot resolve goes to {@link FiniteDifferences}.
 */
public final class CompactDifferences {
    public static final EngineType TYPE = new EngineType(
            "compact",
            "fourth-order finite differences on small grids: early exercise, barriers and touches",
            new EngineType.Refinement("level", List.of(2, 3, 4, 5, 6)),
            settings -> new CompactDifferences(
                            settings.integer("level", CompactSlice.FIRST_LEVEL, CompactSlice.FIRST_LEVEL, 6))
                    .engine());

    /** As shares of the spot, or of a cash payoff. */
    private static final double TOLERANCE = 1e-6;

    private static final double TOLERANCE_WITH_CASH = 5e-6;

    private final int firstLevel;

    private CompactDifferences(int firstLevel) {
        this.firstLevel = firstLevel;
    }

    private Engine engine() {
        return new Engine()
                .costing(claim -> WorkEstimate.withDefaults(claim) * Math.pow(4, firstLevel - CompactSlice.FIRST_LEVEL))
                .with(American.class, new GridPricer<American>(GridContracts::american))
                .with(Bermudan.class, new GridPricer<Bermudan>(GridContracts::bermudan))
                .with(ShoutOption.class, new GridPricer<ShoutOption>(GridContracts::shout))
                .with(Digital.class, new GridPricer<Digital>(GridContracts::digital))
                .with(PowerOption.class, new GridPricer<PowerOption>(GridContracts::power))
                .with(OneTouch.class, new GridPricer<OneTouch>(GridContracts::touch))
                .with(
                        ContinuousBarrier.class,
                        new GridPricer<ContinuousBarrier>(
                                GridContracts::knockOut,
                                option -> GridContracts.knockedIn(
                                        option, option.knock(), option.right(), option.strike())))
                .with(
                        DiscreteBarrier.class,
                        new GridPricer<DiscreteBarrier>(
                                GridContracts::knockOut,
                                option -> GridContracts.knockedIn(
                                        option, option.knock(), option.right(), option.strike())));
    }

    /** Uniform, fixed nodes need diffusion to outweigh drift, and dividends that cannot use up the spot. */
    private static boolean suits(GridContract contract, Model model) {
        double horizon = contract.horizon();
        double deviation = Math.sqrt(model.variance(horizon));
        double gross = model.spot() * Math.exp(model.growth(horizon)) * model.retained(horizon);
        double owed = 1 - model.forward(horizon) / gross;
        GridContract.MonitoredLevel monitored = contract.monitored();
        return deviation > 1e-4
                && deviation < 1.5
                && contract.strike() > 0
                && contract.decisions().size() <= 1_000
                && Math.abs(model.growth(horizon)) - Math.log(model.retained(horizon)) < 3 * deviation
                && owed * Math.exp(2.5 * deviation) < CompactShoutValue.MAX_OWED
                && (monitored == null || monitored.direction().sign() * (model.spot() - monitored.level()) < 0)
                && (contract.anyTime() == null || !mayHaveTwoBoundaries(contract, model))
                && !isAboutToDecide(contract, model, deviation);
    }

    private static boolean mayHaveTwoBoundaries(GridContract contract, Model model) {
        return !model.future()
                && Arrays.stream(contract.dates(model))
                        .anyMatch(time -> model.yields().rate(time) < 0
                                && model.interest().rate(time) < 0);
    }

    /** Whether the next decision may switch near the spot, and comes too soon for its kink to spread over a cell. */
    private static boolean isAboutToDecide(GridContract contract, Model model, double deviation) {
        if (contract.decisions().size() < 2) {
            return false;
        }
        GridContract.Decision next =
                contract.decisions().get(contract.decisions().size() - 1);
        double aside = Math.exp(deviation);
        return Math.sqrt(model.variance(next.time())) < deviation / 20
                && (contract.stopping() != null
                        || next.trigger().of(model.spot() * aside, 0, 0) > 0
                                != next.trigger().of(model.spot() / aside, 0, 0) > 0);
    }

    private final class GridPricer<C extends SingleAssetClaim> implements OneFactorPricer<C> {
        private final BiFunction<C, Model, GridContract> terms;

        /** For a knock-in, the European from which the grid's value is subtracted. */
        private final Function<C, Optional<European>> vanilla;

        private final ConditionedEuropean formula = new ConditionedEuropean();

        GridPricer(BiFunction<C, Model, GridContract> terms) {
            this(terms, claim -> Optional.empty());
        }

        GridPricer(BiFunction<C, Model, GridContract> terms, Function<C, Optional<European>> vanilla) {
            this.terms = terms;
            this.vanilla = vanilla;
        }

        @Override
        public boolean meetsTolerances(C claim, Market market) {
            Model model = market.model(claim);
            return suits(terms.apply(claim, model), model);
        }

        /** Its nodes are even, and go about four deviations either way. */
        @Override
        public double reach() {
            return 1.25;
        }

        @Override
        public SpotSlice solve(C claim, Model model) {
            GridContract contract = terms.apply(claim, model);
            Optional<ReusableSlice> slice = suits(contract, model) ? solve(contract, model) : Optional.empty();
            if (slice.isEmpty()) {
                return FiniteDifferences.solveByDefault(claim, model);
            }
            European option = vanilla.apply(claim).orElse(null);
            if (option == null) {
                return SpotSlices.neverNegative(slice.get());
            }
            Function<Model, SpotSlice> whole = formula.isAccurate(option, model)
                    ? each -> formula.solve(option, each)
                    : each -> solve(GridContracts.european(option, each), each)
                            .<SpotSlice>map(Function.identity())
                            .orElseGet(() -> FiniteDifferences.solveByDefault(option, each));
            return SpotSlices.sum(whole, model, -1, slice.get());
        }

        private Optional<ReusableSlice> solve(GridContract contract, Model model) {
            double tolerance = model.hasCashDividends(contract.horizon()) ? TOLERANCE_WITH_CASH : TOLERANCE;
            return CompactSlice.solve(contract, model, firstLevel, tolerance);
        }
    }
}
