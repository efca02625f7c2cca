package dev.pawl.codec.trade;

import dev.pawl.codec.TradeFileOptions;
import dev.pawl.codec.bind.TreeBinder;
import dev.pawl.codec.bind.ValueFormat;
import dev.pawl.domain.Check;
import dev.pawl.domain.Currencies;
import dev.pawl.domain.Decimals;
import dev.pawl.domain.event.Event;
import dev.pawl.domain.event.Underlying;
import dev.pawl.domain.time.Moment;
import dev.pawl.domain.time.TradingCalendar;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One trade while it is being read: what ORE and FpML have in common besides the product, and how that becomes a booking. */
final class TradeDraft {
    /** A payment this many days after its date is the market's usual delay, which Pawl gives no product. */
    static final int USUAL_SETTLEMENT_DAYS = 7;

    private static final TreeBinder BINDER = new TreeBinder(ValueFormat.STANDARD);
    private static final Moment UNDATED = new Moment.Close(LocalDate.EPOCH);

    private record Payment(double amount, String currency) {}

    final TradeFileOptions options;

    /** What the user should know, if the trade is booked. */
    final Set<String> notes = new LinkedHashSet<>();

    String tradeId = "";

    @Nullable
    String book;

    /** The day that the file has it held from. */
    @Nullable
    LocalDate date;

    private final Function<String, Optional<Underlying>> underlyings;

    /** By symbol, the currency of its levels, if the file says. */
    private final Map<String, Optional<String>> quotedIn = new LinkedHashMap<>();

    private final List<Payment> premiums = new ArrayList<>();
    private @Nullable String paidIn;
    private boolean hasCashAmounts;

    TradeDraft(TradeFileOptions options, Function<String, Optional<Underlying>> underlyings) {
        this.options = options;
        this.underlyings = underlyings;
    }

    /** Pawl's symbol for a name, whose levels the file gives in {@code currency}. */
    String symbol(String name, Optional<String> currency) {
        String symbol = options.aliases().getOrDefault(name, name);
        currency.ifPresent(code -> Check.currency(code, "the currency of " + name));
        Optional<String> before = quotedIn.getOrDefault(symbol, Optional.empty());
        Check.that(
                before.isEmpty() || currency.isEmpty() || before.equals(currency),
                name,
                "has levels in two currencies");
        quotedIn.put(symbol, currency.or(() -> before));
        return symbol;
    }

    /** The calendar of the first underlying; weekends alone, if the inputs do not describe it. */
    TradingCalendar calendar() {
        return quotedIn.keySet().stream()
                .findFirst()
                .flatMap(underlyings)
                .map(Underlying::calendar)
                .orElse(TradingCalendar.DEFAULT);
    }

    String paysIn(XmlElement currency) {
        currency.require(paidIn == null || paidIn.equals(currency.text()), "differs between the parts of one trade");
        Check.currency(currency.text(), currency.name);
        paidIn = currency.text();
        return paidIn;
    }

    void checkLevelsAreIn(XmlElement currency) {
        currency.require(
                quotedIn.containsValue(Optional.of(currency.text())),
                "is not the currency of the trade's other levels");
    }

    /** An amount of the paying currency that goes into the product as it stands. */
    double cash(double amount) {
        hasCashAmounts = true;
        return amount;
    }

    /** A premium in total: positive if the reader pays it. */
    void addPremium(double amount, String currency) {
        premiums.add(new Payment(amount, currency));
    }

    /** Accepts the usual delay in settlement, with a note, and refuses a longer one. */
    void settlesAfter(double days, XmlElement term) {
        term.require(days >= 0, "is before the date that it settles");
        term.require(
                days <= USUAL_SETTLEMENT_DAYS,
                "defers payment by over " + USUAL_SETTLEMENT_DAYS + " days, and Pawl pays on the day");
        if (days > 0) {
            notes.add("settles " + Math.round(days) + " days later (" + term.name
                    + "); Pawl shows cash on the day that it is fixed");
        }
    }

    /** Moves a date by a business day convention, in ORE's words or FpML's. */
    LocalDate rolled(LocalDate day, XmlElement convention) {
        String roll = roll(convention);
        LocalDate following = calendar().rollForward(day);
        boolean goesBack = roll.equals("preceding")
                || (roll.equals("modified-following") && following.getMonth() != day.getMonth());
        return roll.equals("none") ? day : goesBack ? calendar().rollBack(day) : following;
    }

    /** As a schedule's {@code roll}, or {@code none}. */
    static String roll(XmlElement convention) {
        return switch (convention
                .oneOf(
                        "F",
                        "Following",
                        "MF",
                        "ModFollowing",
                        "ModifiedFollowing",
                        "Modified Following",
                        "P",
                        "Preceding",
                        "U",
                        "Unadjusted",
                        "None",
                        "NotApplicable")
                .charAt(0)) {
            case 'F' -> "following";
            case 'M' -> "modified-following";
            case 'P' -> "preceding";
            default -> "none";
        };
    }

    Moment bookedAt() {
        return options.booked() != null ? options.booked() : date == null ? UNDATED : new Moment.Close(date);
    }

    LocalDate bookedOn() {
        return calendar().dateOf(bookedAt().on(calendar()));
    }

    /** Warns that a continuous barrier is watched only from the booking. */
    void watchedSince(LocalDate start) {
        if (start.isBefore(bookedOn())) {
            notes.add("its barrier is live from " + start
                    + ", but Pawl watches it only from the booking; check that it has not been hit");
        }
    }

    Event booking(ImportedPosition position) {
        Check.that(!quotedIn.isEmpty(), "", "has no underlying");
        if (bookedAt().equals(UNDATED)) {
            notes.add("has no trade date, so it is held from before every other event; --booked gives one");
        }
        Map<String, @Nullable Object> event = new HashMap<>(Map.of(
                "type",
                "book",
                "time",
                bookedAt().toString(),
                "tradeId",
                tradeId,
                "quantity",
                position.quantity(),
                "product",
                position.product()));
        event.put("book", book);
        String currency = valuedIn();
        if (needsQuanto(currency)) {
            event.put("quanto", currency);
        }
        premiumIn(currency).ifPresent(total -> event.put("premium", Decimals.over(total, position.quantity())));
        return BINDER.event(event);
    }

    /** A trade that pays pounds on shares quoted in pence is valued in pence, as all trades on those shares are. */
    private String valuedIn() {
        Set<Optional<String>> own = new LinkedHashSet<>();
        quotedIn.forEach((symbol, stated) -> {
            Optional<String> described = underlyings.apply(symbol).map(Underlying::currency);
            Check.that(
                    stated.isEmpty() || described.isEmpty() || stated.equals(described),
                    symbol,
                    "is quoted in " + described.orElse("") + ", but the trade's levels are in " + stated.orElse(""));
            own.add(described.or(() -> stated));
        });
        String first = own.iterator().next().orElse(Underlying.DEFAULT_CURRENCY);
        String paid = Objects.requireNonNullElse(paidIn, first);
        if (own.size() == 1 && Currencies.parentOf(first).equals(Currencies.parentOf(paid))) {
            Check.that(
                    !hasCashAmounts || first.equals(paid),
                    "",
                    "has amounts in " + paid + " on an underlying in " + first);
            return own.contains(Optional.empty()) ? paid : first;
        }
        own.forEach(each -> Check.that(
                each.filter(Currencies::isHundredth).isEmpty(),
                "",
                "pays " + paid + " on an underlying in " + each.orElse("") + ", and does not say at what scale"));
        return paid;
    }

    /**
     * A booking has no currency but its underlying's, unless it is a quanto. So where the inputs do not describe the
     * underlying, only {@code quanto} makes sure of the currency. It changes nothing if the two turn out to be the same.
     */
    private boolean needsQuanto(String currency) {
        return quotedIn.entrySet().stream().anyMatch(each -> {
            Optional<String> described = underlyings.apply(each.getKey()).map(Underlying::currency);
            Optional<String> stated = each.getValue();
            if (described.isEmpty()
                    && stated.filter(code -> !code.equals(Underlying.DEFAULT_CURRENCY))
                            .isPresent()) {
                notes.add("needs an underlying event that puts " + each.getKey() + " in " + stated.orElse(""));
            }
            return !described
                    .or(() -> stated.filter(Underlying.DEFAULT_CURRENCY::equals))
                    .equals(Optional.of(currency));
        });
    }

    private Optional<Double> premiumIn(String currency) {
        double total = 0;
        for (Payment premium : premiums) {
            if (!Currencies.parentOf(premium.currency).equals(Currencies.parentOf(currency))) {
                notes.add("has its premium in " + premium.currency + " but pays " + currency
                        + ", so it is booked with no premium");
                return Optional.empty();
            }
            double scale = (Currencies.isHundredth(currency) ? 100.0 : 1)
                    / (Currencies.isHundredth(premium.currency) ? 100 : 1);
            total = Decimals.minus(total, Decimals.times(-premium.amount, scale));
        }
        return premiums.isEmpty() ? Optional.empty() : Optional.of(total);
    }
}
