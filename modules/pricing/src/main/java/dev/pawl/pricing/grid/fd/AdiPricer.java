package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Asian;
import dev.pawl.domain.product.Direction;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.ChooserOption;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.CompoundOption;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.DoubleKnockOut;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.claim.InstalmentOption;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.PowerOption;
import dev.pawl.pricing.claim.ProgramClaim;
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.CoarseSolver;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.engine.StickyStrikeGreeks;
import dev.pawl.pricing.engine.StickyStrikeGreeks.Differences;
import dev.pawl.pricing.grid.program.BackwardProgram;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Heston;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import dev.pawl.pricing.model.StochasticVolatility;
import dev.pawl.pricing.model.UnpriceableException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The {@code fd} engine under a stochastic vol. It solves on ever finer grids in the spot and its variance, and
 * extrapolates from the last and one half as fine. The error estimate is the distance from the extrapolation that uses
 * the grid between those. Every Greek is a difference of solves in bumped models.
 *
 * @param vanilla for a knock-in, the European from which the grid's value is subtracted
 * @param simplified a claim much like it, for coarse valuations
 */
record AdiPricer<C extends SingleAssetClaim>(
        GridSettings settings,
        BiFunction<C, Model, AdiLayout> layouts,
        Function<C, Optional<European>> vanilla,
        UnaryOperator<C> simplified)
        implements Pricer<C> {
    private static final List<Integer> FINENESS = List.of(2, 3, 4, 6, 8, 12, 16);
    private static final int MAX_FINENESS = 36;

    /** As shares of the claim's size: for Heston alone, with a leverage or cash dividends, with a state, and for a cash payoff. */
    private static final double TOLERANCE = 3e-5;

    private static final double WIDER_TOLERANCE = 1e-4;
    private static final double STATE_TOLERANCE = 2.5e-4;
    private static final double CASH_PAYOFF_TOLERANCE = 6e-4;

    /** Nodes times steps: beyond the first no grid is refined, beyond the second paths are quicker, and beyond the last none is solved. */
    private static final double AMPLE_WORK = 1e7;

    private static final double MAX_DEFAULT_WORK = 6e7;
    private static final double MAX_WORK = 4e8;

    static Engine engine(GridSettings settings) {
        return new Engine()
                .with(European.class, AdiPricer.<European>of(settings, GridContracts::european))
                .with(American.class, AdiPricer.<American>of(settings, GridContracts::american))
                .with(Bermudan.class, AdiPricer.<Bermudan>of(settings, GridContracts::bermudan))
                .with(ShoutOption.class, AdiPricer.<ShoutOption>of(settings, GridContracts::shout))
                .with(Digital.class, AdiPricer.<Digital>of(settings, GridContracts::digital))
                .with(PowerOption.class, AdiPricer.<PowerOption>of(settings, GridContracts::power))
                .with(OneTouch.class, AdiPricer.<OneTouch>of(settings, GridContracts::touch))
                .with(DoubleKnockOut.class, AdiPricer.<DoubleKnockOut>of(settings, AdiPricer::doubleKnockOut))
                .with(CompoundOption.class, AdiPricer.<CompoundOption>of(settings, GridContracts::compound))
                .with(InstalmentOption.class, AdiPricer.<InstalmentOption>of(settings, GridContracts::instalment))
                .with(ChooserOption.class, AdiPricer.<ChooserOption>of(settings, GridContracts::chooser))
                .with(
                        ContinuousBarrier.class,
                        AdiPricer.<ContinuousBarrier>of(settings, GridContracts::knockOut)
                                .from(option -> GridContracts.knockedIn(
                                        option, option.knock(), option.right(), option.strike())))
                .with(
                        DiscreteBarrier.class,
                        AdiPricer.<DiscreteBarrier>of(settings, GridContracts::knockOut)
                                .from(option -> GridContracts.knockedIn(
                                        option, option.knock(), option.right(), option.strike())))
                .with(ForwardStartOption.class, AdiPricer.<ForwardStartOption>on(settings, AdiResetLayout::of))
                .with(CliquetPeriods.class, AdiPricer.<CliquetPeriods>on(settings, AdiResetLayout::of))
                .with(ProgramClaim.class, AdiPricer.<ProgramClaim>on(settings, AdiProgramLayout::of))
                .with(
                        AverageOption.class,
                        new AdiPricer<AverageOption>(
                                settings,
                                AdiAverageLayout::of,
                                option -> Optional.empty(),
                                StateContract::withFewDates));
    }

    private static <C extends SingleAssetClaim> AdiPricer<C> on(
            GridSettings settings, BiFunction<C, Model, AdiLayout> layouts) {
        return new AdiPricer<>(settings, layouts, claim -> Optional.empty(), UnaryOperator.identity());
    }

    private static <C extends SingleAssetClaim> AdiPricer<C> of(
            GridSettings settings, BiFunction<C, Model, GridContract> terms) {
        return on(
                settings,
                (claim, model) -> AdiContractLayout.of(each -> terms.apply(claim, each), claim.openBarriers(), model));
    }

    private AdiPricer<C> from(Function<C, Optional<European>> option) {
        return new AdiPricer<>(settings, layouts, option, simplified);
    }

    /** It names the lower barrier alone, and the mesh takes the upper from the claim. */
    private static GridContract doubleKnockOut(DoubleKnockOut claim, Model model) {
        double expiry = model.years(claim.expiry());
        Right right = claim.right();
        GridContract paying = right == null
                ? GridContract.paying(claim.atExpiry(), expiry, 1, 0)
                : GridContracts.vanilla(right, claim.strike(), expiry, claim.atExpiry(), model);
        return paying.with(new GridContract.MonitoredLevel(
                GridContract.MonitoredLevel.Kind.PAYS_AT_HIT, Direction.DOWN, claim.lower(), claim.atHit()));
    }

    @Override
    public Optional<String> refusal(C claim, Market market) {
        if (settings.scheme() != GridSettings.Scheme.CRANK_NICOLSON
                || settings.solver() != GridSettings.Solver.POLICY) {
            return Optional.of("has one scheme and one solver under a stochastic vol");
        }
        if (claim instanceof AverageOption option
                && (option.average() != Asian.Average.ARITHMETIC || !option.readsVols())) {
            return Optional.of("has a grid only for options on an arithmetic average");
        }
        if (claim instanceof ProgramClaim programmed) {
            try {
                BackwardProgram.of(programmed.program());
            } catch (UnpriceableException e) {
                return Optional.of(String.valueOf(e.getMessage()));
            }
        }
        int fineness = Math.max(asked(), FINENESS.get(2));
        return fineness > MAX_FINENESS
                        || layouts.apply(claim, market.model(claim)).work(fineness)
                                > (asked() > 0 ? MAX_WORK : MAX_DEFAULT_WORK)
                ? Optional.of("has too many steps, nodes or dates for a grid under a stochastic vol")
                : Optional.empty();
    }

    @Override
    public Estimate value(C claim, Market market) {
        Model model = market.model(claim);
        Solver solver = new Solver(claim, model, layouts.apply(claim, model));
        List<Integer> used = solver.refine(model);
        PriceAndGreeks measures = StickyStrikeGreeks.of(
                claim, model, Differences.CENTRAL, each -> solver.price(each, each.spot(), used.get(0), used.get(1)));
        return new Estimate(
                solver.best(model, used),
                solver.error(model, used) + misfit(claim, model),
                measures.greeks(claim.underlying()),
                solver.boundary(model, used.get(2)));
    }

    @Override
    public double price(C claim, Market market) {
        Model model = market.model(claim);
        Solver solver = new Solver(claim, model, layouts.apply(claim, model));
        return solver.best(model, solver.refine(model));
    }

    @Override
    public Optional<Function<Market, Estimate>> coarse(C claim, Market market) {
        C simple = simplified.apply(claim);
        AdiLayout layout = layouts.apply(simple, market.model(claim));
        int fineness = FINENESS.get(0);
        return Optional.of((CoarseSolver) (near, nearby) -> {
            Model model = near.model(claim);
            Solver solver = new Solver(simple, model, layout.suits(model) ? layout : layouts.apply(simple, model));
            PriceAndGreeks measures = StickyStrikeGreeks.coarse(
                    claim, model, nearby, each -> solver.price(each, each.spot(), fineness, fineness));
            return new Estimate(
                    measures.price(),
                    tolerance(claim, model),
                    measures.greeks(claim.underlying()),
                    solver.boundary(model, fineness));
        });
    }

    @Override
    public ToDoubleFunction<Market> priceChanges(C claim, Market market) {
        AdiLayout layout = layouts.apply(claim, market.model(claim));
        return Pricer.changesOf(
                near -> {
                    Model model = near.model(claim);
                    return new Solver(claim, model, layout.suits(model) ? layout : layouts.apply(claim, model))
                            .price(model, model.spot(), FINENESS.get(0), FINENESS.get(0));
                },
                market);
    }

    /** The finest fineness that the settings ask for, a multiple of four; zero if they leave it to the engine. */
    private int asked() {
        double wanted = Math.max(
                (double) settings.steps() / AdiMesh.STEPS, (double) settings.nodes() / AdiMesh.PRICE_INTERVALS);
        return 4 * (int) Math.ceil(wanted / 4);
    }

    private static double tolerance(SingleAssetClaim claim, Model model) {
        boolean isPlain = model.dynamics() instanceof Heston && !model.hasCashDividends(model.years(claim.horizon()));
        boolean hasState = claim instanceof ProgramClaim
                || claim instanceof AverageOption
                || claim instanceof CliquetPeriods
                || claim instanceof ForwardStartOption;
        return claim.size(model.spot())
                * (hasState
                        ? STATE_TOLERANCE
                        : claim.paysCash() ? CASH_PAYOFF_TOLERANCE : isPlain ? TOLERANCE : WIDER_TOLERANCE);
    }

    /** A leverage comes from a grid of its own, whose error no refinement here removes. */
    private static double misfit(SingleAssetClaim claim, Model model) {
        double horizon = model.years(claim.horizon());
        double share = ((StochasticVolatility) model.dynamics())
                .diffusion(model, horizon)
                .misfit(horizon);
        return tolerance(claim, model) * (0.05 + 1.5 * share / WIDER_TOLERANCE);
    }

    /** A claim's grids in one market. Lists of three finenesses ascend. */
    private final class Solver {
        private final C claim;
        private final AdiLayout layout;
        private final AdiGrid grid;
        private final @Nullable European whole;
        /** For a European that has no closed form. */
        private final @Nullable AdiGrid wholeGrid;

        Solver(C claim, Model model, AdiLayout layout) {
            this.claim = claim;
            this.layout = layout;
            grid = new AdiGrid(layout);
            European option = vanilla.apply(claim).orElse(null);
            whole = option;
            wholeGrid = option == null || closedForm(option, model).isPresent()
                    ? null
                    : new AdiGrid(AdiContractLayout.of(each -> GridContracts.european(option, each), List.of(), model));
        }

        double price(Model model, double spot, int coarse, int fine) {
            double price = grid.price(model, spot, coarse, fine);
            if (whole != null) {
                return (wholeGrid != null
                                ? wholeGrid.price(model, spot, coarse, fine)
                                : closedForm(whole, model).orElseThrow())
                        - price;
            }
            return claim instanceof European option && option.margined()
                    ? price / model.discount(model.years(option.expiry()))
                    : price;
        }

        List<Integer> refine(Model model) {
            if (asked() > 0) {
                return List.of(asked() / 2, asked() / 4 * 3, asked());
            }
            for (int end = 3; ; end++) {
                List<Integer> used = FINENESS.subList(end - 3, end);
                // A power option may be worth many times its spot.
                double size = Math.max(best(model, used) / claim.size(model.spot()), 1);
                if (end == FINENESS.size()
                        || layout.work(FINENESS.get(end)) > AMPLE_WORK
                        || error(model, used) <= size * tolerance(claim, model)) {
                    return used;
                }
            }
        }

        double best(Model model, List<Integer> used) {
            double price = price(model, model.spot(), used.get(settings.extrapolate() ? 0 : 2), used.get(2));
            return claim.canBeNegative() ? price : Math.max(price, 0);
        }

        double error(Model model, List<Integer> used) {
            double widest = 0;
            // Two extrapolations can agree at one spot by chance, but hardly at three. A leverage means nothing at
            // spots
            // that cannot be reached soon, so those stay close.
            double apart = Math.min(
                    Math.sqrt(model.variance(model.years(claim.horizon()))) / 4,
                    model.dynamics() instanceof Heston ? 1 : 1.0 / 128);
            for (int side = -1; side <= 1; side++) {
                double spot = model.spot() * Math.exp(side * apart);
                double price = price(model, spot, used.get(0), used.get(2));
                double spread = Math.abs(price - price(model, spot, used.get(1), used.get(2)));
                double correction = Math.abs(price - price(model, spot, used.get(2), used.get(2)));
                widest = Math.max(widest, spread + (settings.extrapolate() ? 0.4 : 1.4) * correction);
            }
            return widest;
        }

        @Nullable
        Boundary boundary(Model model, int fineness) {
            return grid.solution(model, fineness).boundary();
        }

        private static OptionalDouble closedForm(European option, Model model) {
            double time = model.years(option.expiry());
            OptionalDouble expected = ((StochasticVolatility) model.dynamics())
                    .option(model, option.right().sign(), option.strike(), time);
            return expected.isPresent() ? OptionalDouble.of(model.discount(time) * expected.getAsDouble()) : expected;
        }
    }
}
