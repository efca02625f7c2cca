package dev.pawl.pricing.simulation;

import dev.pawl.domain.product.Rainbow;
import dev.pawl.domain.product.Right;
import dev.pawl.pricing.claim.American;
import dev.pawl.pricing.claim.Bermudan;
import dev.pawl.pricing.claim.Dated;
import dev.pawl.pricing.claim.RainbowOption;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A claim with early exercise, as least squares sees it.
 *
 * @param contract its dates; the payoff is replaced once the policy is known
 * @param chances those on a block of paths, in order and ending at expiry
 * @param now what exercising at once pays at a spot, for a claim that may be exercised at any time
 */
record Exercisable(
        Contract contract,
        Function<Paths, List<Chance>> chances,
        @Nullable DoubleUnaryOperator now) {
    /** The most holdings whose ranks are regressed on, and the most that get a regime each when they lead. */
    private static final int RANKS = 3;

    private static final int REGIMES = 6;

    /** A rainbow's policy uses no more dates than this. Each further one gains less than a wrong decision there loses. */
    private static final int MOST_DATES = 16;

    static Exercisable bermudan(Bermudan option, Model model) {
        Function<Paths, List<Chance>> chances = paths -> option.strikes().stream()
                .map(strike -> vanilla(paths, paths.point(strike.at()), option.right(), strike.value(), false))
                .toList();
        return new Exercisable(on(option.strikes().stream().map(Dated::at), model, option.horizon()), chances, null);
    }

    /** It may be exercised at every point, and a call also just before each dividend. */
    static Exercisable american(American option, Model model, int dates) {
        Right right = option.right();
        Function<Paths, List<Chance>> chances = paths -> IntStream.rangeClosed(1, paths.last())
                .mapToObj(point -> vanilla(paths, point, right, option.strike(), right == Right.CALL))
                .toList();
        double t = model.years(option.expiry());
        double carry = Math.abs(model.accrued(t)) * option.strike()
                + Math.abs(model.accrued(t) - model.growth(t)) * model.spot();
        return new Exercisable(
                on(Stream.of(option.expiry()), model, option.expiry())
                        .subdivided(dates)
                        .biasedBy(carry / dates / 2),
                chances,
                spot -> right.intrinsic(spot, option.strike()));
    }

    static Exercisable lookback(LookbackTerms terms, Model model, int dates) {
        Function<Paths, List<Chance>> chances = paths -> {
            List<Chance> all = new ArrayList<>();
            terms.follow(paths, (point, extremes, pays) -> {
                Chance chance = new Chance(point, 2, Draws.BLOCK);
                double[] spots = paths.spots(0, point);
                for (int p = 0; p < Draws.BLOCK; p++) {
                    chance.pays[p] = paths.scenario().discount(point) * pays.applyAsDouble(p);
                    chance.state[0][p] = spots[p];
                    chance.state[1][p] = chance.pays[p] > 0 ? extremes[p] : 1;
                }
                all.add(inLogs(chance, paths));
            });
            return all;
        };
        double size = Contract.shareGrain(model, terms.expiry()) + terms.pays(model.spot());
        // Under a barrier the holder takes the money just short of it, which a grid of dates nears only slowly.
        double gap = terms.barrier() == null ? 0.5 / dates : 1 / Math.sqrt(dates);
        return new Exercisable(terms.contract(model, 1).subdivided(dates).biasedBy(gap * size), chances, terms::pays);
    }

    static Exercisable rainbow(RainbowOption rainbow, List<Model> models) {
        double[] shares =
                rainbow.weights().stream().mapToDouble(Double::doubleValue).toArray();
        List<Instant> all = rainbow.exerciseDates();
        int count = Math.min(all.size(), MOST_DATES);
        List<Instant> dates = IntStream.range(0, count)
                .mapToObj(i -> all.get(count == 1 ? 0 : i * (all.size() - 1) / (count - 1)))
                .toList();
        Function<Paths, List<Chance>> chances = paths -> dates.stream()
                .map(date -> ranked(paths, paths.point(date), rainbow, shares))
                .toList();
        double grain = TerminalContracts.grain(rainbow.weights(), models, rainbow.expiry());
        // To wait for the next date that is kept costs at most the carry on the strike and on the largest holding.
        double t = models.get(0).years(rainbow.expiry());
        double carry = Math.abs(models.get(0).accrued(t)) * rainbow.strike()
                + IntStream.range(0, shares.length)
                        .mapToDouble(a -> shares[a]
                                * Math.abs(models.get(a).spot()
                                        - models.get(a).discount(t)
                                                * models.get(a).forward(t)))
                        .max()
                        .orElseThrow();
        return new Exercisable(
                Contract.on(dates.stream(), models.get(0), grain, (paths, out) -> {})
                        .biasedBy(count < all.size() ? carry / count / 2 : 0),
                chances,
                null);
    }

    /** The same claim as a European. */
    Exercisable atExpiryOnly(Contract european) {
        return new Exercisable(european, chances.andThen(all -> all.subList(all.size() - 1, all.size())), null);
    }

    private static Contract on(Stream<Instant> dates, Model model, Instant horizon) {
        return Contract.on(dates, model, Contract.shareGrain(model, horizon), (paths, out) -> {});
    }

    private static Chance vanilla(Paths paths, int point, Right right, double strike, boolean beforeDrop) {
        Chance chance = new Chance(point, 1, Draws.BLOCK);
        double[] spots = beforeDrop ? paths.beforeDrop(0, point) : paths.spots(0, point);
        double discount = paths.scenario().discount(point);
        for (int p = 0; p < Draws.BLOCK; p++) {
            chance.pays[p] = discount * right.intrinsic(spots[p], strike);
            chance.state[0][p] = spots[p];
        }
        return inLogs(chance, paths);
    }

    /** The state is the leading holdings in order, since the value has a kink wherever two change places. */
    private static Chance ranked(Paths paths, int point, RainbowOption rainbow, double[] shares) {
        Rainbow.Payoff payoff = rainbow.payoff();
        int side = payoff == Rainbow.Payoff.CALL_ON_MIN || payoff == Rainbow.Payoff.PUT_ON_MIN ? -1 : 1;
        Chance chance = new Chance(point, Math.min(shares.length, RANKS), Draws.BLOCK);
        double[] holdings = new double[shares.length];
        double discount = paths.scenario().discount(point);
        for (int p = 0; p < Draws.BLOCK; p++) {
            for (int a = 0; a < shares.length; a++) {
                holdings[a] = shares[a] * paths.spots(a, point)[p];
            }
            chance.pays[p] = discount * payoff.pays(holdings, rainbow.strike());
            for (int rank = 0; rank < chance.state.length; rank++) {
                int leader = 0;
                for (int a = 1; a < shares.length; a++) {
                    leader = side * holdings[a] > side * holdings[leader] ? a : leader;
                }
                // Of three holdings the whole order is the regime, so that each rank's vol and correlations are known.
                boolean counts = rank == 0 ? shares.length <= REGIMES : rank == 1 && shares.length == RANKS;
                chance.regime[p] = counts ? chance.regime[p] * RANKS + leader : chance.regime[p];
                chance.state[rank][p] = holdings[leader];
                holdings[leader] = side * Double.NEGATIVE_INFINITY;
            }
        }
        return inLogs(chance, paths);
    }

    /** In logs the state has no long tail to pull the fit away from the exercise boundary. */
    private static Chance inLogs(Chance chance, Paths paths) {
        double floor = 1e-6 * paths.scenario().models().get(0).spot();
        for (double[] variable : chance.state) {
            for (int p = 0; p < Draws.BLOCK; p++) {
                variable[p] = Math.max(variable[p], floor);
            }
            paths.kernels().log(variable, 0, Draws.BLOCK);
        }
        return chance;
    }
}
