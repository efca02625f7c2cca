package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Asian;
import dev.pawl.pricing.Boundary;
import dev.pawl.pricing.Estimate;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.ChooserOption;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.CompoundOption;
import dev.pawl.pricing.claim.ContinuousBarrier;
import dev.pawl.pricing.claim.ContinuousLookback;
import dev.pawl.pricing.claim.Digital;
import dev.pawl.pricing.claim.DiscreteBarrier;
import dev.pawl.pricing.claim.European;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.claim.InstalmentOption;
import dev.pawl.pricing.claim.OneTouch;
import dev.pawl.pricing.claim.PowerOption;
import dev.pawl.pricing.claim.ShoutOption;
import dev.pawl.pricing.claim.SingleAssetClaim;
import dev.pawl.pricing.engine.CoarseSolver;
import dev.pawl.pricing.engine.Engine;
import dev.pawl.pricing.engine.Pricer;
import dev.pawl.pricing.engine.StickyStrikeGreeks;
import dev.pawl.pricing.engine.StickyStrikeGreeks.Differences;
import dev.pawl.pricing.math.PriceAndGreeks;
import dev.pawl.pricing.model.Dupire;
import dev.pawl.pricing.model.Market;
import dev.pawl.pricing.model.Model;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The {@code fd} engine under local vol. Prices are extrapolated from ever finer grids, and every Greek is a difference
 * of solves in bumped models.
 *
 * @param vanilla for a knock-in, the European from which the grid's value is subtracted
 * @param simplified a claim much like it, for coarse valuations
 */
record LocalVolPricer<C extends SingleAssetClaim>(
        GridSettings settings,
        BiFunction<C, Model, RefinableGrid> grids,
        Function<C, Optional<European>> vanilla,
        UnaryOperator<C> simplified)
        implements Pricer<C> {
    /** As a share of the claim's size. The fit to the quotes is no more exact than this. */
    private static final double TOLERANCE = 2e-5;

    /** A payoff that jumps has errors this many times as large. */
    private static final double CASH_FACTOR = 10;

    /** Nodes times steps, beyond which no grid is refined. */
    private static final double MAX_WORK = 2e6;

    static Engine engine(GridSettings settings) {
        return new Engine()
                .with(European.class, LocalVolPricer.<European>of(settings, GridContracts::european))
                .with(American.class, LocalVolPricer.<American>of(settings, GridContracts::american))
                .with(Bermudan.class, LocalVolPricer.<Bermudan>of(settings, GridContracts::bermudan))
                .with(ShoutOption.class, LocalVolPricer.<ShoutOption>of(settings, GridContracts::shout))
                .with(Digital.class, LocalVolPricer.<Digital>of(settings, GridContracts::digital))
                .with(PowerOption.class, LocalVolPricer.<PowerOption>of(settings, GridContracts::power))
                .with(OneTouch.class, LocalVolPricer.<OneTouch>of(settings, GridContracts::touch))
                .with(CompoundOption.class, LocalVolPricer.<CompoundOption>of(settings, GridContracts::compound))
                .with(InstalmentOption.class, LocalVolPricer.<InstalmentOption>of(settings, GridContracts::instalment))
                .with(ChooserOption.class, LocalVolPricer.<ChooserOption>of(settings, GridContracts::chooser))
                .with(
                        ContinuousBarrier.class,
                        LocalVolPricer.<ContinuousBarrier>of(settings, GridContracts::knockOut)
                                .from(option -> GridContracts.knockedIn(
                                        option, option.knock(), option.right(), option.strike())))
                .with(
                        DiscreteBarrier.class,
                        LocalVolPricer.<DiscreteBarrier>of(settings, GridContracts::knockOut)
                                .from(option -> GridContracts.knockedIn(
                                        option, option.knock(), option.right(), option.strike())))
                .with(
                        ContinuousLookback.class,
                        LocalVolPricer.<ContinuousLookback>on(
                                settings, (option, model) -> LocalVolGrid.of(option, model, coarsest(settings))))
                .with(
                        AverageOption.class,
                        LocalVolPricer.<AverageOption>layered(settings, StateContract::average)
                                .simplifiedBy(StateContract::withFewDates))
                .with(
                        ForwardStartOption.class,
                        LocalVolPricer.<ForwardStartOption>layered(settings, StateContract::forwardStart))
                .with(
                        CliquetPeriods.class,
                        LocalVolPricer.<CliquetPeriods>on(
                                settings, (cliquet, model) -> LayeredGrid.of(cliquet, model, coarsest(settings))));
    }

    private static <C extends SingleAssetClaim> LocalVolPricer<C> on(
            GridSettings settings, BiFunction<C, Model, RefinableGrid> grids) {
        return new LocalVolPricer<>(settings, grids, claim -> Optional.empty(), UnaryOperator.identity());
    }

    private static <C extends SingleAssetClaim> LocalVolPricer<C> layered(
            GridSettings settings, BiFunction<C, Model, StateContract> terms) {
        return on(
                settings,
                (claim, model) -> new LayeredGrid(each -> terms.apply(claim, each), model, coarsest(settings)));
    }

    static <C extends SingleAssetClaim> LocalVolPricer<C> of(
            GridSettings settings, BiFunction<C, Model, GridContract> terms) {
        return on(
                settings,
                (claim, model) -> new LocalVolGrid(each -> terms.apply(claim, each), model, coarsest(settings)));
    }

    LocalVolPricer<C> from(Function<C, Optional<European>> option) {
        return new LocalVolPricer<>(settings, grids, option, simplified);
    }

    private LocalVolPricer<C> simplifiedBy(UnaryOperator<C> change) {
        return new LocalVolPricer<>(settings, grids, vanilla, change);
    }

    /** Refinement that is left to the engine starts from a coarser grid than under Black-Scholes, as its tolerance is wider. */
    private static GridSettings coarsest(GridSettings settings) {
        return settings.steps() > 0 || settings.nodes() > 0
                ? settings
                : new GridSettings(settings.scheme(), settings.solver(), 64, 256, settings.extrapolate());
    }

    @Override
    public Optional<String> refusal(C claim, Market market) {
        if (claim instanceof AverageOption option
                && (option.average() != Asian.Average.ARITHMETIC || !option.readsVols())) {
            return Optional.of("has a grid only for options on an arithmetic average");
        }
        return settings.scheme() == GridSettings.Scheme.EXPLICIT
                ? Optional.of("the explicit scheme is not stable under a local vol")
                : Optional.empty();
    }

    @Override
    public Estimate value(C claim, Market market) {
        Model model = market.model(claim);
        Solver solver = new Solver(claim, model);
        Refined refined = solver.refine(model);
        // Extrapolation would magnify the ripples that an exercise boundary makes as it passes the nodes.
        int level = refined.level - 1;
        PriceAndGreeks measures = StickyStrikeGreeks.of(
                claim,
                model,
                Differences.CENTRAL,
                each -> claim.stopsAnyTime()
                        ? solver.solve(each, level).price()
                        : extrapolated(
                                solver.solve(each, level - 1).price(),
                                solver.solve(each, level).price()));
        return new Estimate(refined.price, refined.error, measures.greeks(claim.underlying()), refined.boundary);
    }

    @Override
    public double price(C claim, Market market) {
        Model model = market.model(claim);
        return new Solver(claim, model).refine(model).price;
    }

    @Override
    public Optional<Function<Market, Estimate>> coarse(C claim, Market market) {
        Solver solver = new Solver(simplified.apply(claim), market.model(claim));
        return Optional.of((CoarseSolver) (near, nearby) -> {
            Model model = near.model(claim);
            RefinableGrid.Solved base = solver.solve(model, 0);
            PriceAndGreeks measures = StickyStrikeGreeks.coarse(
                    claim,
                    model,
                    nearby,
                    each -> each.equals(model)
                            ? base.price()
                            : solver.solve(each, 0).price());
            return new Estimate(
                    base.price(), tolerance(claim, model), measures.greeks(claim.underlying()), base.boundary());
        });
    }

    @Override
    public ToDoubleFunction<Market> priceChanges(C claim, Market market) {
        Model model = market.model(claim);
        Solver solver = new Solver(claim, model, grids.apply(claim, model).forSingleQuotes(model));
        return Pricer.changesOf(near -> solver.solve(near.model(claim), 1).price(), market);
    }

    private double extrapolated(double coarse, double fine) {
        return settings.extrapolate() ? fine + settings.remainder() * (fine - coarse) : fine;
    }

    private static double tolerance(SingleAssetClaim claim, Model model) {
        double size = claim.size(model.spot());
        return TOLERANCE
                * (claim instanceof PowerOption
                        ? size * size * Math.sqrt(model.variance(model.years(claim.horizon())))
                        : size)
                * (claim.paysCash() ? CASH_FACTOR : 1);
    }

    private record Refined(
            double price, double error, int level, @Nullable Boundary boundary) {}

    /** A claim's grids. */
    private final class Solver {
        private final C claim;
        private final RefinableGrid grid;
        private final @Nullable European whole;

        /** For a European that has no closed form under these dynamics. */
        private final @Nullable LocalVolGrid wholeGrid;

        Solver(C claim, Model model) {
            this(claim, model, grids.apply(claim, model));
        }

        Solver(C claim, Model model, RefinableGrid grid) {
            this.claim = claim;
            this.grid = grid;
            European option = vanilla.apply(claim).orElse(null);
            whole = option;
            wholeGrid = option == null || model.dynamics() instanceof Dupire
                    ? null
                    : new LocalVolGrid(each -> GridContracts.european(option, each), model, coarsest(settings));
        }

        RefinableGrid.Solved solve(Model model, int level) {
            RefinableGrid.Solved solved = grid.solve(model, level);
            double expiry = model.years(claim.horizon());
            if (whole != null) {
                double option = wholeGrid != null
                        ? wholeGrid.solve(model, level).price()
                        : model.discount(expiry)
                                * ((Dupire) model.dynamics())
                                        .frozenAt(model)
                                        .option(whole.right().sign(), whole.strike(), expiry);
                return new RefinableGrid.Solved(option - solved.price(), null);
            }
            return claim instanceof European option && option.margined()
                    ? new RefinableGrid.Solved(solved.price() / model.discount(expiry), null)
                    : solved;
        }

        Refined refine(Model model) {
            double coarse = solve(model, 1).price();
            double before = extrapolated(solve(model, 0).price(), coarse);
            double tolerance = tolerance(claim, model);
            for (int level = 2; ; level++) {
                RefinableGrid.Solved fine = solve(model, level);
                double price = extrapolated(coarse, fine.price());
                double error = Math.abs(price - before) / 2 + Math.abs(fine.price() - coarse) / 20;
                if (error <= tolerance
                        || level >= settings.finestLevel()
                        || Math.scalb(grid.work(), 2 * level + 2) > MAX_WORK) {
                    return new Refined(
                            claim.canBeNegative() ? price : Math.max(price, 0),
                            error + tolerance,
                            level,
                            fine.boundary());
                }
                coarse = fine.price();
                before = price;
            }
        }
    }
}
