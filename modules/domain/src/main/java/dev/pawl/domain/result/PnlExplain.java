package dev.pawl.domain.result;

/**
 * The parts of the P&amp;L since a close. The first six come from the Greeks at that close and now.
 *
 * @param dividends from changes in the forecast
 * @param newTrades all that trades booked since the close have made, and what amendments and cancellations changed
 * @param lifecycle for trades that fixed, knocked, paid or ended, their cash and all else that Greeks did not explain
 * @param fx in a base currency, the change in what the closing value converts to
 */
public record PnlExplain(
        double delta,
        double gamma,
        double vega,
        double theta,
        double rates,
        double dividends,
        double newTrades,
        double lifecycle,
        double fx,
        double unexplained) {
    public static final PnlExplain ZERO = new PnlExplain(0, 0, 0, 0, 0, 0, 0, 0, 0, 0);

    public PnlExplain plus(double factor, PnlExplain other) {
        return new PnlExplain(
                delta + factor * other.delta,
                gamma + factor * other.gamma,
                vega + factor * other.vega,
                theta + factor * other.theta,
                rates + factor * other.rates,
                dividends + factor * other.dividends,
                newTrades + factor * other.newTrades,
                lifecycle + factor * other.lifecycle,
                fx + factor * other.fx,
                unexplained + factor * other.unexplained);
    }

    public double total() {
        return delta + gamma + vega + theta + rates + dividends + newTrades + lifecycle + fx + unexplained;
    }
}
