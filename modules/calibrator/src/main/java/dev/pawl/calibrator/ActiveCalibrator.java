package dev.pawl.calibrator;

import dev.pawl.bus.Bus;
import dev.pawl.bus.Checkpoint;
import dev.pawl.bus.Deadline;
import dev.pawl.bus.LeaderElection;
import dev.pawl.bus.Publisher;
import dev.pawl.bus.Topic;
import dev.pawl.bus.TopicCodec;
import dev.pawl.bus.TransactionalWriter;
import dev.pawl.codec.Reject;
import dev.pawl.domain.event.Dividends;
import dev.pawl.domain.event.Rates;
import dev.pawl.domain.event.Tick;
import dev.pawl.domain.event.Volatility;
import dev.pawl.domain.result.Rejection;
import dev.pawl.domain.time.Moment;
import dev.pawl.pricing.calibration.ChainCalibrator;
import dev.pawl.pricing.calibration.ChainFit;
import dev.pawl.pricing.model.UnpriceableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The calibrator while it is leader. Its events go to the market topic outside any transaction, since one left open by a
 * crash would hold up every tick behind it. They carry ids, so the sequencer drops those that a successor sends again.
 */
final class ActiveCalibrator implements LeaderElection.Term {
    private static final Logger LOG = LoggerFactory.getLogger(ActiveCalibrator.class);
    private static final Duration IDLE = Duration.ofMillis(100);

    /** How often the input topics are read, and progress is saved, while nothing is fitted. */
    private static final Duration UPKEEP = Duration.ofSeconds(30);

    private final Bus bus;
    private final TransactionalWriter transactions;
    private final CalibratorMeters meters;
    private final TopicCodec<Reject> rejectCodec;
    private final GivenMarketReader market;
    private final QuoteReader quotes;
    private final List<Reject> rejects = new ArrayList<>();
    private @Nullable Publisher publisher;
    private Checkpoint committed;
    private Deadline nextUpkeep = Deadline.after(UPKEEP);

    ActiveCalibrator(Bus bus, TransactionalWriter transactions, CalibratorMeters meters) {
        this.bus = bus;
        this.transactions = transactions;
        this.meters = meters;
        bus.prepareCalibration();
        rejectCodec = bus.codec(Topic.REJECTS);
        market = new GivenMarketReader(bus);
        committed = market.checkpoint();
        quotes = new QuoteReader(bus, committed);
    }

    @Override
    public void step() {
        meters.quotes.increment(quotes.poll(IDLE, rejects::add));
        if (!quotes.caughtUp()) {
            return;
        }
        Optional<LiveChain> due = quotes.nextDue();
        due.ifPresent(this::calibrate);
        if (nextUpkeep.hasPassed()) {
            nextUpkeep = Deadline.after(UPKEEP);
            quotes.tidy();
            market.catchUp();
            commit();
        } else if (due.isPresent() || !rejects.isEmpty()) {
            commit();
        }
    }

    @Override
    public void close() {
        try {
            quotes.close();
        } finally {
            if (publisher != null) {
                publisher.close();
            }
        }
    }

    private void calibrate(LiveChain chain) {
        market.catchUp();
        Optional<ChainFit> fit = fit(chain);
        // Rates or dividends that came meanwhile must not be overwritten by a fit that has not seen them.
        if (fit.isPresent() && market.catchUp()) {
            fit = fit(chain);
        }
        fit.ifPresent(each -> publish(each, GivenMarketReader.OWN_ID + quotes.nameOf(chain)));
        quotes.fitted(chain);
    }

    /** A chain that cannot be fitted is a reject, and its symbol keeps the market that it had. */
    private Optional<ChainFit> fit(LiveChain chain) {
        try {
            return Optional.of(ChainCalibrator.fit(
                    chain.snapshot(market.given.listing(chain.last().quote().symbol())), market.given));
        } catch (RuntimeException e) {
            // Even after a defect, trying the same quotes again would only hold up the other symbols.
            String reason =
                    e instanceof UnpriceableException ? String.valueOf(e.getMessage()) : "the calibration failed: " + e;
            rejects.add(new Reject(new Rejection(chain.last().origin(), "", reason), null));
            return Optional.empty();
        }
    }

    /** Given rates stand. So do a feed's own ticks, since a spot that was only implied must not reach barriers beside them. */
    private void publish(ChainFit fit, String id) {
        Publisher out = publisher == null ? new Publisher(bus) : publisher;
        publisher = out;
        Moment time = fit.tick().time();
        String symbol = fit.listing().symbol();
        Rates rates = fit.rates();
        Dividends dividends = fit.dividends();
        if (fit.fitsRates()) {
            out.publish(new Rates(time, id + "/rates", rates.currency(), rates.rate(), rates.curve()));
        }
        out.publish(new Dividends(
                time,
                id + "/dividends",
                symbol,
                dividends.yield(),
                dividends.cash(),
                dividends.proportional(),
                dividends.curve(),
                false));
        out.publish(new Volatility(
                time,
                id + "/volatility",
                symbol,
                null,
                List.of(),
                fit.volatility().surface(),
                fit.volatility().quoted()));
        if (market.given.freshTick(fit.listing(), fit.time()).isEmpty()) {
            out.publish(new Tick(time, id + "/tick", symbol, fit.tick().level(), null, null));
        }
        out.flush();
        meters.fitted(fit);
        LOG.info("{}", fit.summary());
    }

    private void commit() {
        Checkpoint reached = quotes.withOffsets(market.checkpoint());
        if (!reached.equals(committed) || !rejects.isEmpty()) {
            market.save(transactions);
            rejects.forEach(reject -> transactions.send(rejectCodec.record(0, null, reject)));
            transactions.commit(bus.partition(Topic.CALIBRATOR, 0), reached);
            committed = reached;
            meters.rejects.increment(rejects.size());
            rejects.clear();
        }
    }
}
