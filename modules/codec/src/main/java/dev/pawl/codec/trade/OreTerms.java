package dev.pawl.codec.trade;

import dev.pawl.codec.bind.TextValues;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the parts that ORE's trade types share: underlyings, strikes, option data, dates and schedules. */
final class OreTerms {
    private static final Pattern YEAR_FIRST = Pattern.compile("(?<y>\\d{4})([-/.]?)(?<m>\\d\\d)\\2(?<d>\\d\\d)");
    private static final Pattern DAY_FIRST = Pattern.compile("(?<d>\\d\\d)([-/.])(?<m>\\d\\d)\\2(?<y>\\d{4})");

    private final TradeDraft draft;

    OreTerms(TradeDraft draft) {
        this.draft = draft;
    }

    static LocalDate date(XmlElement element) {
        for (Pattern form : List.of(YEAR_FIRST, DAY_FIRST)) {
            Matcher parts = form.matcher(element.text());
            if (parts.matches()) {
                try {
                    return LocalDate.of(
                            Integer.parseInt(parts.group("y")),
                            Integer.parseInt(parts.group("m")),
                            Integer.parseInt(parts.group("d")));
                } catch (DateTimeException e) {
                    break;
                }
            }
        }
        throw element.refusal("must be a date such as 2026-06-19, but is " + TextValues.quoted(element.text()));
    }

    /** 1 or -1, from the element that holds {@code LongShort}. */
    static double side(XmlElement holder) {
        return holder.get("LongShort").oneOf("Long", "L", "Short", "S").startsWith("L") ? 1 : -1;
    }

    static String right(XmlElement type) {
        return type.oneOf("Call", "C", "Put", "P").startsWith("C") ? "call" : "put";
    }

    /** The symbol of a trade on one equity, whose currencies are noted too. With no other word, levels are in the paying currency. */
    String underlying(XmlElement data) {
        Optional<XmlElement> strikeCurrency = data.given("StrikeData")
                .flatMap(strike -> strike.given("StrikePrice").orElse(strike).given("Currency"))
                .or(() -> data.given("StrikeCurrency"));
        Optional<XmlElement> currency = data.given("Currency");
        String paid = draft.paysIn(data.given("PayoffCurrency")
                .or(() -> currency)
                .or(() -> strikeCurrency)
                .orElseThrow(() -> data.refusal("has no Currency")));
        XmlElement named = data.given("Underlying").orElseGet(() -> data.get("Name"));
        Optional<String> own = named.given("Currency").map(XmlElement::text);
        strikeCurrency.ifPresent(strike -> strike.require(
                own.isEmpty() || own.get().regionMatches(true, 0, strike.text(), 0, 2),
                "is not the underlying's, so the option is a composite, which Pawl does not have"));
        return draft.symbol(
                name(named),
                Optional.of(strikeCurrency
                        .map(XmlElement::text)
                        .or(() -> own)
                        .or(() -> currency.map(XmlElement::text))
                        .orElse(paid)));
    }

    /** The symbol of one of several equities. */
    String member(XmlElement underlying) {
        return draft.symbol(name(underlying), underlying.given("Currency").map(XmlElement::text));
    }

    /** A scripted trade names an equity as an index: {@code EQ-RIC:.SPX}. */
    String index(XmlElement value) {
        value.require(
                value.text().startsWith("EQ-"), "is " + TextValues.quoted(value.text()) + ", which is not an equity");
        return draft.symbol(value.text().substring("EQ-".length()), Optional.empty());
    }

    static double strike(XmlElement data) {
        return data.given("StrikeData")
                .map(strike -> strike.given("StrikePrice").orElse(strike).get("Value"))
                .orElseGet(() -> data.get("Strike"))
                .number();
    }

    /** The one date of an option, whose settlement and premiums are noted too. */
    String expiry(XmlElement data) {
        XmlElement option = data.get("OptionData");
        LocalDate expiry = date(option.get("ExerciseDates").get("ExerciseDate"));
        option.choice("Settlement", "Cash", "Physical");
        option.passOver("AutomaticExercise");
        settlement(data.given("Settlement"), expiry);
        option.given("PaymentData").ifPresent(payment -> {
            settlement(payment.given("Dates").map(dates -> dates.get("Date")), expiry);
            payment.given("Rules").ifPresent(rules -> {
                rules.passOver("Calendar", "Convention", "RelativeTo");
                draft.settlesAfter(rules.get("Lag").number(), rules.get("Lag"));
            });
        });
        premiums(option);
        return expiry.toString();
    }

    void settlement(Optional<XmlElement> paid, LocalDate fixed) {
        paid.ifPresent(day -> draft.settlesAfter((double) ChronoUnit.DAYS.between(fixed, date(day)), day));
    }

    /** ORE's premiums are totals that the buyer pays. */
    void premiums(XmlElement option) {
        for (XmlElement premium :
                option.given("Premiums").map(all -> all.all("Premium")).orElse(List.of())) {
            premium.passOver("PayDate");
            draft.addPremium(
                    side(option) * premium.get("Amount").number(),
                    premium.get("Currency").text());
        }
        option.given("PremiumAmount")
                .filter(amount -> amount.number() != 0)
                .ifPresent(amount -> draft.addPremium(
                        side(option) * amount.number(),
                        option.get("PremiumCurrency").text()));
        option.passOver("PremiumCurrency", "PremiumPayDate");
    }

    /** As a schedule in JSON: listed dates, or a rule that Pawl follows on the underlying's calendar. */
    Object schedule(XmlElement holder) {
        XmlElement schedule = holder.given("ScheduleData").orElse(holder);
        if (!schedule.has("Rules")) {
            return dates(schedule.get("Dates"));
        }
        XmlElement rules = schedule.get("Rules");
        String every = rules.get("Tenor").text().toLowerCase(Locale.ROOT);
        XmlElement convention = rules.get("Convention");
        String roll = TradeDraft.roll(convention);
        rules.get("Tenor")
                .require(every.equals("1d") || every.matches("\\d+[wmy]"), "must be 1D, or in weeks, months or years");
        convention.require(!roll.equals("none"), "leaves dates on weekends, and Pawl's rules do not");
        if (every.equals("1d")) {
            rules.choice("Rule", "Forward", "Backward");
        } else {
            rules.choice("Rule", "Forward");
        }
        useOwnCalendar(rules);
        LocalDate start = date(rules.get("StartDate"));
        return Map.of(
                // Longer steps are counted from the date as it is given, and then rolled.
                "from", (every.equals("1d") ? draft.rolled(start, convention) : start).toString(),
                "to",
                        draft.rolled(
                                        date(rules.get("EndDate")),
                                        rules.given("TermConvention").orElse(convention))
                                .toString(),
                "every", every,
                "roll", roll,
                "endOfMonth", rules.isSet("EndOfMonth"));
    }

    List<String> dates(XmlElement listed) {
        Optional<XmlElement> convention = listed.given("Convention");
        listed.passOver("Calendar", "Tenor");
        return listed.get("Dates").all("Date").stream()
                .map(OreTerms::date)
                .map(day -> convention
                        .map(rule -> draft.rolled(day, rule))
                        .orElse(day)
                        .toString())
                .toList();
    }

    void useOwnCalendar(XmlElement holder) {
        holder.given("Calendar")
                .ifPresent(
                        calendar -> draft.notes.add("its business days are the underlying's, not those of the Calendar "
                                + TextValues.quoted(calendar.text())));
    }

    /** As ORE names an equity: its identifier's type, the identifier, and then any currency and exchange, with colons between. */
    private static String name(XmlElement underlying) {
        if (underlying.children.isEmpty()) {
            return underlying.text();
        }
        underlying.choice("Type", "Equity");
        String name = underlying.get("Name").text();
        Optional<String> exchange = underlying.given("Exchange").map(XmlElement::text);
        return underlying
                .given("IdentifierType")
                .map(type -> String.join(
                        ":",
                        Stream.of(
                                        Optional.of(type.text()),
                                        Optional.of(name),
                                        underlying.given("Currency").map(XmlElement::text),
                                        exchange)
                                .flatMap(Optional::stream)
                                .toList()))
                .orElse(name);
    }
}
