package dev.pawl.pricing.grid.fd;

import dev.pawl.domain.product.Asian;
import dev.pawl.domain.product.Cliquet;
import dev.pawl.pricing.claim.AverageOption;
import dev.pawl.pricing.claim.CliquetPeriods;
import dev.pawl.pricing.claim.ForwardStartOption;
import dev.pawl.pricing.model.Model;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A claim that remembers one level, its <i>state</i>, which changes only on its dates: an average, or the spot at the
 * last reset. Times are years from now, and dates are counted from zero.
 *
 * @param resets whether each date sets the state to the spot; if not, see {@link Rule#share}
 * @param degree for one that resets, the power of the spot that its value grows with
 * @param terminal its value just after the last date
 */
record StateContract(List<Double> dates, double initial, boolean resets, int degree, double terminal, Rule rule) {
    /** What happens on a date, by the spot and the state before it. */
    interface Rule {
        /** One that does not reset pays only on its last date. */
        double paid(int date, double spot, double state);

        /** What the value from then on is multiplied by. */
        default double factor(int date, double spot, double state) {
            return 1;
        }

        /** For one that does not reset, how far the state moves towards the spot. */
        default double share(int date) {
            return 0;
        }
    }

    /** The most dates that an average has in a coarse valuation. */
    private static final int FEW_DATES = 6;

    /**
     * With a fixed strike the state is what the fixings to come must average, and otherwise the average so far. Both stay
     * among the spot's own levels wherever the value is not linear in them.
     */
    static StateContract average(AverageOption option, Model model) {
        int sign = option.payoff() == Asian.Payoff.PUT ? -1 : 1;
        int left = option.fixings().size();
        Double strike = option.strike();
        List<Double> fixings =
                option.fixings().stream().distinct().map(model::years).toList();
        // How many fixings have been taken before each date, and after the last.
        int[] taken = IntStream.rangeClosed(0, left)
                .filter(i -> i == 0
                        || i == left
                        || !option.fixings().get(i).equals(option.fixings().get(i - 1)))
                .toArray();
        int last = fixings.size() - 1;
        double expiry = model.years(option.expiry());
        if (strike != null) {
            double weight = (left - taken[last])
                    * model.discount(expiry)
                    / (model.discount(fixings.get(last)) * option.count());
            return new StateContract(
                    fixings, (strike * option.count() - option.accrued()) / left, false, 1, 0, new Rule() {
                        @Override
                        public double paid(int date, double spot, double needed) {
                            return weight * Math.max(sign * (spot - needed), 0);
                        }

                        @Override
                        public double share(int date) {
                            return (taken[date] - taken[date + 1]) / (double) (left - taken[date + 1]);
                        }
                    });
        }
        List<Double> dates =
                Stream.concat(fixings.stream(), Stream.of(expiry)).distinct().toList();
        return new StateContract(dates, option.accrued() / Math.max(option.fixed(), 1), false, 1, 0, new Rule() {
            @Override
            public double paid(int date, double spot, double average) {
                return Math.max(sign * (1 - share(date)) * (spot - average), 0);
            }

            @Override
            public double share(int date) {
                return date > last ? 0 : (taken[date + 1] - taken[date]) / (double) (option.fixed() + taken[date + 1]);
            }
        });
    }

    /** The same option with its fixings in a few groups, each taken all at once on its middle date. */
    static AverageOption withFewDates(AverageOption option) {
        List<Instant> all = option.fixings();
        int size = (all.size() + FEW_DATES - 1) / FEW_DATES;
        List<Instant> grouped = IntStream.range(0, all.size())
                .mapToObj(i -> all.get((i / size * size + Math.min(i / size * size + size, all.size()) - 1) / 2))
                .toList();
        return new AverageOption(
                option.underlying(),
                option.payoff(),
                option.average(),
                grouped,
                option.fixed(),
                option.accrued(),
                option.strike(),
                option.expiry());
    }

    static StateContract forwardStart(ForwardStartOption option, Model model) {
        return new StateContract(
                List.of(model.years(option.start()), model.years(option.expiry())),
                model.spot(),
                true,
                option.onReturn() ? 0 : 1,
                0,
                (date, spot, start) -> date == 0
                        ? 0
                        : option.right().intrinsic(spot, option.moneyness() * start) / (option.onReturn() ? start : 1));
    }

    /** Per unit of its basket so far. For a deferred one this is the basket alone; see {@link #growth}. */
    static StateContract cliquet(CliquetPeriods cliquet, Model model) {
        return periods(cliquet, model, cliquet.floor(), cliquet.cap());
    }

    /** The spot at a deferred cliquet's last reset, over that at its latest or else its first. */
    static StateContract growth(CliquetPeriods cliquet, Model model) {
        return periods(cliquet, model, 0, Double.POSITIVE_INFINITY);
    }

    private static StateContract periods(CliquetPeriods cliquet, Model model, double floor, double cap) {
        CliquetPeriods.Started started = cliquet.started();
        int first = started == null ? 1 : 0;
        boolean adds = cliquet.style() == Cliquet.Style.ADDITIVE;
        boolean defers = cliquet.style() == Cliquet.Style.DEFERRED;
        return new StateContract(
                cliquet.resets().stream().map(model::years).toList(),
                started == null ? model.spot() : started.latest(),
                true,
                adds ? 1 : 0,
                defers ? 1 : 0,
                new Rule() {
                    @Override
                    public double paid(int date, double spot, double latest) {
                        return date < first || defers
                                ? 0
                                : (clamped(spot / latest) - spot / latest) * (adds ? latest : 1);
                    }

                    @Override
                    public double factor(int date, double spot, double latest) {
                        return date < first || adds ? 1 : clamped(spot / latest);
                    }

                    private double clamped(double gross) {
                        return gross < floor ? floor : gross > cap ? cap : gross;
                    }
                });
    }
}
