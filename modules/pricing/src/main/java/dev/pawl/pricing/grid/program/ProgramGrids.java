package dev.pawl.pricing.grid.program;

import dev.pawl.domain.payoff.PayoffProgram;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.DoubleKnockOut;
import dev.pawl.pricing.claim.ProgramClaim;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.BumpedSlice;
import dev.pawl.pricing.engine.CoarseSolver;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.PriceProfile;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.engine.StickyStrikeGreeks;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.LocalVolatility;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.UnpriceableException;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The pricers that this package adds to the {@code fd} engine. Each error is estimated from a second, coarser solve. Internal. */
public final class ProgramGrids {
    /** Nodes for each standard deviation of a period. Local vol has a looser tolerance, and many short periods need fewer. */
    private static final double FINENESS = 6;

    private static final double SKEWED_FINENESS = 4;
    private static final double SHARE_FOR_MANY = 0.6;
    private static final int MANY_DATES = 60;

    /** The coarser solve's share of the nodes. At fourth order its error is about eight times as large. */
    private static final double COARSER = 0.6;

    /** The share for the valuations that a stream of quotes repeats. */
    private static final double STREAMED = 0.45;

    private static final double LEAST_FINENESS = 1.25;

    /** As shares of the claim's size, the errors that two solves do not show. */
    private static final double UNSEEN_ERROR = 2e-7;

    private static final double SKEWED_UNSEEN_ERROR = 5e-5;

    /** Solves one claim. See {@link ProgramRollback} for the arguments. */
    @FunctionalInterface
    private interface Solver {
        PriceProfile solve(Model layout, Model model, double fineness);
    }

    /** How one kind of claim is solved. {@code refinement} scales the nodes and the steps. */
    private record Method<C extends SingleAssetClaim>(
            Function<C, Solver> solvers, BiFunction<C, Model, Optional<String>> refusals, double refinement) {
        double fineness(C claim, double usual) {
            return refinement * usual * (claim.dateCount() > MANY_DATES ? SHARE_FOR_MANY : 1);
        }
    }

    private ProgramGrids() {}

    /** An engine with these pricers added, under Black-Scholes and local vol. */
    public static Engine addTo(Engine engine, double refinement) {
        Method<ProgramClaim> programs = new Method<>(ProgramGrids::solver, ProgramGrids::refusal, refinement);
        Method<DoubleKnockOut> barriers = new Method<>(
                claim -> (layout, model, fineness) -> new DoubleBarrierRollback(claim, layout, model, fineness),
                (claim, model) -> Optional.empty(),
                refinement);
        return engine.with(ProgramClaim.class, new Lognormal<>(programs))
                .with(DoubleKnockOut.class, new Lognormal<>(barriers))
                .under(
                        LocalVolatility.class,
                        new Engine()
                                .with(ProgramClaim.class, new Skewed<>(programs))
                                .with(DoubleKnockOut.class, new Skewed<>(barriers)));
    }

    private static Solver solver(ProgramClaim claim) {
        Optional<PayoffProgram> struck = UnstruckProgram.struckAtOne(claim.program());
        ProgramStates states = ProgramStates.of(struck.orElse(claim.program()));
        return struck.isEmpty()
                ? (layout, model, fineness) -> new ProgramRollback(states, layout, model, fineness)
                : (layout, model, fineness) -> {
                    // Today's spot does not matter, so it is one that puts the grid about 1 on the first date.
                    Model scaled = layout.withSpot(layout.spot() / layout.forward(layout.years(claim.nextDate())));
                    double value = new ProgramRollback(states, scaled, model.withSpot(scaled.spot()), fineness)
                            .afterFirstDate(1);
                    return spot -> new PriceProfile.Point(value, 0, 0);
                };
    }

    private static Optional<String> refusal(ProgramClaim claim, Model model) {
        Optional<PayoffProgram> struck = UnstruckProgram.struckAtOne(claim.program());
        if (struck.isPresent()
                && (!model.dynamics().isLognormal() || model.hasCashDividends(model.years(claim.horizon())))) {
            return Optional.of("prices a note before its strike date only under black-scholes, with no cash dividends");
        }
        try {
            ProgramStates.of(struck.orElse(claim.program()));
        } catch (UnpriceableException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
        return model.variance(model.years(claim.horizon())) > 1e-8 && model.spot() > 0
                ? Optional.empty()
                : Optional.of("needs a spot and some vol");
    }

    private record Lognormal<C extends SingleAssetClaim>(Method<C> method) implements OneFactorPricer<C> {
        @Override
        public Optional<String> refusal(C claim, Model model) {
            return method.refusals.apply(claim, model);
        }

        @Override
        public SpotSlice solve(C claim, Model model) {
            Solver solver = method.solvers.apply(claim);
            double fineness = method.fineness(claim, FINENESS);
            PriceProfile fine = solver.solve(model, model, fineness);
            Function<Model, PriceProfile> rough = each -> solver.solve(model, each, COARSER * fineness);
            PriceProfile checked = new PriceProfile() {
                private @Nullable PriceProfile coarse;

                @Override
                public Point at(double spot) {
                    return fine.at(spot);
                }

                @Override
                public boolean stopsAt(double spot) {
                    return fine.stopsAt(spot);
                }

                @Override
                public double error(double spot) {
                    coarse = coarse == null ? rough.apply(model) : coarse;
                    return Math.abs(fine.at(spot).price() - coarse.at(spot).price()) / 2
                            + UNSEEN_ERROR * claim.size(spot);
                }
            };
            return new BumpedSlice(model, checked, rough);
        }
    }

    /** Every Greek is a difference of solves in bumped models, on the nodes of the first. */
    private record Skewed<C extends SingleAssetClaim>(Method<C> method) implements Pricer<C> {
        @Override
        public Optional<String> refusal(C claim, Market market) {
            return method.refusals.apply(claim, market.model(claim));
        }

        @Override
        public double price(C claim, Market market) {
            Model model = market.model(claim);
            return method.solvers
                    .apply(claim)
                    .solve(model, model, method.fineness(claim, SKEWED_FINENESS))
                    .at(model.spot())
                    .price();
        }

        @Override
        public Estimate value(C claim, Market market) {
            Solver solver = method.solvers.apply(claim);
            Model model = market.model(claim);
            double fineness = Math.max(method.fineness(claim, SKEWED_FINENESS), LEAST_FINENESS);
            Estimate fine = estimate(
                    claim,
                    model,
                    StickyStrikeGreeks.of(
                            claim, model, StickyStrikeGreeks.Differences.CENTRAL, prices(solver, model, fineness)));
            double rough = prices(solver, model, COARSER * method.fineness(claim, SKEWED_FINENESS))
                    .applyAsDouble(model);
            return new Estimate(fine.price(), Math.abs(fine.price() - rough) + fine.error(), fine.greeks(), null);
        }

        @Override
        public Optional<Function<Market, Estimate>> coarse(C claim, Market market) {
            Solver solver = method.solvers.apply(claim);
            double fineness = Math.max(STREAMED * method.fineness(claim, SKEWED_FINENESS), LEAST_FINENESS);
            return Optional.of((CoarseSolver) (near, nearby) -> {
                Model model = near.model(claim);
                return estimate(
                        claim, model, StickyStrikeGreeks.coarse(claim, model, nearby, prices(solver, model, fineness)));
            });
        }

        /** On full grids, since one quote bends the local vol too sharply for coarse ones. */
        @Override
        public ToDoubleFunction<Market> priceChanges(C claim, Market market) {
            ToDoubleFunction<Model> prices =
                    prices(method.solvers.apply(claim), market.model(claim), method.fineness(claim, SKEWED_FINENESS));
            return Pricer.changesOf(moved -> prices.applyAsDouble(moved.model(claim)), market);
        }

        private static ToDoubleFunction<Model> prices(Solver solver, Model layout, double fineness) {
            return model ->
                    solver.solve(layout, model, fineness).at(model.spot()).price();
        }

        private Estimate estimate(C claim, Model model, PriceAndGreeks measures) {
            return new Estimate(
                    measures.price(),
                    SKEWED_UNSEEN_ERROR * claim.size(model.spot()),
                    measures.greeks(claim.underlying()),
                    null);
        }
    }
}
