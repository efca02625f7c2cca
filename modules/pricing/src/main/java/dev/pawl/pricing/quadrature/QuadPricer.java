package dev.pawl.pricing.quadrature;

import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.BumpedSlice;
import dev.pawl.pricing.engine.OneFactorPricer;
import dev.pawl.pricing.engine.PriceProfile;
import dev.pawl.pricing.engine.SpotSlice;
import dev.pawl.pricing.math.Normal;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The QUAD method of Andricopoulos et al. (2003). The value is carried from each date back to the one before by a
 * single integral against the lognormal density.
 *
 * @param extrapolate whether to apply Richardson extrapolation in the step
 */
record QuadPricer<C extends SingleAssetClaim>(QuadPlanner<C> planner, QuadGrid grid, boolean extrapolate)
        implements OneFactorPricer<C> {
    private static final double MAX_WORK = 4e9;
    private static final double MAX_VARIANCE = 100;

    @Override
    public Optional<String> refusal(C claim, Model model) {
        if (model.variance(model.years(claim.horizon())) > MAX_VARIANCE) {
            return Optional.of("the total variance is above " + (int) MAX_VARIANCE);
        }
        return planner.refusal(claim, model)
                .or(() -> plan(claim, model).work() <= MAX_WORK
                        ? Optional.empty()
                        : Optional.of(
                                "it would need too many nodes: the dates are too many, or too close for the vol"));
    }

    @Override
    public boolean meetsTolerances(C claim, Market market) {
        return planner.meetsTolerances(claim, market.model(claim));
    }

    @Override
    public double reach() {
        return grid.widening() * OneFactorPricer.super.reach();
    }

    /** A barrier's nodes already span fourteen deviations, so four more cost less than another solve. */
    @Override
    public OneFactorPricer<C> forLadder(C claim) {
        return claim instanceof DiscreteBarrier
                ? new QuadPricer<>(planner, new QuadGrid(grid.rule(), grid.density(), grid.range(), 4), extrapolate)
                : this;
    }

    @Override
    public SpotSlice solve(C claim, Model model) {
        SpotSlice near = new BumpedSlice(model, new Solution(claim, model), bumped -> new Solution(claim, bumped));
        double reach = grid.widening() * planner.reach(claim, model);
        return new SpotSlice() {
            @Override
            public PriceAndGreeks at(double spot) {
                return serving(spot).at(spot);
            }

            @Override
            public double price(double spot) {
                return serving(spot).price(spot);
            }

            @Override
            public double error(double spot) {
                return serving(spot).error(spot);
            }

            @Override
            public @Nullable Boundary boundary() {
                return near.boundary();
            }

            private SpotSlice serving(double spot) {
                return Math.abs(Math.log(spot / model.spot())) > reach ? solve(claim, model.withSpot(spot)) : near;
            }
        };
    }

    private QuadPlan plan(C claim, Model model) {
        QuadPlan plan = planner.plan(claim, model, grid);
        return extrapolate ? plan.extrapolated(errorPerGap(), planner.plan(claim, model, grid.coarser())) : plan;
    }

    /** The error on the grid, over the gap between its price and the coarser grid's, once the order holds. */
    private double errorPerGap() {
        return 1
                / (Math.pow(
                                grid.density() / grid.coarser().density(),
                                grid.rule().order())
                        - 1);
    }

    /** One solve. The coarser solve behind its error, and its boundary, wait until they are asked for. */
    private final class Solution implements PriceProfile {
        private final C claim;
        private final Model model;
        private final PriceProfile held;
        private final Optional<ValueCurve> exercise;
        private @Nullable PriceProfile coarse;
        private @Nullable Boundary boundary;
        private double bias;

        Solution(C claim, Model model) {
            this.claim = claim;
            this.model = model;
            held = plan(claim, model).solve();
            exercise = planner.exerciseNow(claim, model);
        }

        @Override
        public Point at(double spot) {
            return stopsAt(spot)
                    ? exercise.orElseThrow().derivatives(Math.log(spot)).inSpot(spot)
                    : held.at(spot);
        }

        @Override
        public boolean stopsAt(double spot) {
            return exercise.isPresent()
                    && exercise.get().value(Math.log(spot))
                            > Math.max(held.at(spot).price(), 0);
        }

        @Override
        public double error(double spot) {
            if (coarse == null) {
                coarse = planner.plan(claim, model, grid.coarser()).solve();
                bias = planner.bias(claim, model, grid);
            }
            double price = held.at(spot).price();
            double gap = Math.abs(price - coarse.at(spot).price());
            double truncation = 2e-9 + 200 * Normal.cdf(-grid.range());
            return gap * Math.max(1, 2 * errorPerGap()) + truncation * (spot + Math.abs(price)) + bias;
        }

        @Override
        public @Nullable Boundary boundary() {
            if (boundary == null) {
                boundary = planner.boundary(claim, model);
            }
            return boundary;
        }
    }
}
