package dev.pawl.codec.trade;

import dev.pawl.domain.Decimals;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Maps one of FpML's equity options or forwards to a product. */
final class FpmlOptions {
    private final TradeDraft draft;
    private final FpmlTerms terms;
    private final XmlElement product;
    private final XmlElement exercise;
    private final XmlElement style;

    /** What one unit of the payoff's currency is paid as: 1, or a quanto's fixed rate. */
    private double fxRate = 1;

    FpmlOptions(XmlElement product, FpmlTerms terms, TradeDraft draft) {
        this.product = product;
        this.terms = terms;
        this.draft = draft;
        exercise = product.get("equityExercise");
        style = exercise.given("equityEuropeanExercise")
                .or(() -> exercise.given("equityAmericanExercise"))
                .or(() -> exercise.given("equityBermudaExercise"))
                .orElseThrow(() -> exercise.refusal("names no style of exercise"));
    }

    ImportedPosition forward() {
        product.choice("optionType", "Forward");
        product.forbid("feature", "is not imported on a forward");
        exercise.forbid("prePayment", "makes it a prepaid forward, which Pawl does not have");
        XmlElement single = product.get("underlyer").get("singleUnderlyer");
        String underlying = terms.symbol(single, levelCurrency());
        XmlElement price = product.get("forwardPrice");
        draft.checkLevelsAreIn(price.get("currency"));
        requireEuropean("a forward");
        product.passOver("notional");
        return dated(ImportedPosition.of(side() * single.get("openUnits").positive(), "forward"))
                .times(fxRate)
                .with("underlying", underlying)
                .with("strike", price.get("amount").number());
    }

    ImportedPosition option() {
        Optional<XmlElement> feature = product.given("feature");
        feature.ifPresent(FpmlOptions::refuseWhatPawlLacks);
        XmlElement underlyer = product.get("underlyer");
        ImportedPosition option =
                underlyer.has("basket") ? basket(underlyer.get("basket")) : single(underlyer.get("singleUnderlyer"));
        double strike = strike(product.get("strike"));
        double options = product.get("numberOfOptions").positive();
        double shares = Decimals.times(
                options,
                product.given("optionEntitlement").map(XmlElement::positive).orElse(1.0));
        product.given("equityPremium").ifPresent(premium -> addPremium(premium, options));
        product.passOver("notional", "spotPrice");
        product.given("equityEffectiveDate").ifPresent(this::requireBegun);
        option = option.times(side() * shares)
                .times(fxRate)
                .with("right", product.get("optionType").oneOf("Call", "Put"))
                .with("strike", strike);
        if (feature.isPresent()) {
            feature.get().require(!underlyer.has("basket"), "is not imported on a basket");
            requireEuropean("an option with a feature");
            option = feature.get().has("asian")
                    ? asian(option, feature.get().get("asian"))
                    : knock(option, feature.get().get("knock"));
        }
        option = dated(option);
        Optional<XmlElement> strategy = product.given("strategyFeature");
        return strategy.isPresent() ? spread(option, strategy.get(), options) : option;
    }

    private static void refuseWhatPawlLacks(XmlElement feature) {
        feature.forbid(
                "dividendAdjustment",
                "changes its terms when dividends differ from those listed, which Pawl cannot do");
        feature.given("barrier")
                .ifPresent(barrier -> List.of("barrierCap", "barrierFloor")
                        .forEach(name -> barrier.forbid(
                                name, "is a cap or floor with a trigger of its own, which no product of Pawl's has")));
    }

    private double side() {
        return terms.side(product, "buyer", "seller");
    }

    /** The currency of strikes and barriers. It notes the paying one, and a quanto's rate. */
    private Optional<String> levelCurrency() {
        String paid = draft.paysIn(exercise.get("settlementCurrency"));
        Optional<XmlElement> fx = product.given("fxFeature");
        if (fx.isEmpty()) {
            return Optional.of(paid);
        }
        for (String floating : List.of("composite", "crossCurrency")) {
            fx.get()
                    .find(floating)
                    .ifPresent(each ->
                            each.require(false, "converts at a floating exchange rate, and Pawl has only quantos"));
        }
        String reference = fx.get().get("referenceCurrency").text();
        XmlElement quanto = fx.get().get("quanto");
        quanto.passOver("fxSpotRateSource");
        XmlElement rate = quanto.get("fxRate");
        XmlElement pair = rate.get("quotedCurrencyPair");
        boolean isFirstPerSecond = pair.get("quoteBasis")
                .oneOf("Currency1PerCurrency2", "Currency2PerCurrency1")
                .startsWith("Currency1");
        String above = pair.get(isFirstPerSecond ? "currency1" : "currency2").text();
        String below = pair.get(isFirstPerSecond ? "currency2" : "currency1").text();
        pair.require(above.equals(paid) != below.equals(paid), "must have the settlementCurrency on one side");
        fxRate = above.equals(paid)
                ? rate.get("rate").positive()
                : Decimals.over(1, rate.get("rate").positive());
        String foreign = above.equals(paid) ? below : above;
        pair.require(
                reference.equals(foreign) || reference.equals(paid), "must have the referenceCurrency on one side");
        return Optional.of(foreign);
    }

    private ImportedPosition single(XmlElement single) {
        single.given("openUnits")
                .ifPresent(units -> draft.notes.add("its size is numberOfOptions, whatever openUnits says"));
        return ImportedPosition.of(1, "vanilla").with("underlying", terms.symbol(single, levelCurrency()));
    }

    private ImportedPosition basket(XmlElement basket) {
        requireEuropean("a basket option");
        basket.passOver("basketName", "basketId", "basketCurrency", "openUnits");
        Optional<String> currency = levelCurrency();
        List<XmlElement> members = basket.all("basketConstituent");
        List<XmlElement> weights =
                members.stream().map(member -> member.get("constituentWeight")).toList();
        weights.forEach(weight -> weight.require(
                weight.has("openUnits"),
                "is a percentage or an amount, with no initial prices to turn it into a number of shares"));
        weights.forEach(weight -> weight.passOver("basketPercentage"));
        return ImportedPosition.of(1, "basket")
                .with(
                        "underlyings",
                        members.stream()
                                .map(member -> terms.symbol(member, currency))
                                .toList())
                .with(
                        "weights",
                        weights.stream()
                                .map(weight -> weight.get("openUnits").number())
                                .toList());
    }

    private double strike(XmlElement strike) {
        strike.forbid("strikePercentage", "is a fraction of a level that the file does not give");
        strike.given("currency").ifPresent(draft::checkLevelsAreIn);
        return strike.get("strikePrice").number();
    }

    private void addPremium(XmlElement premium, double options) {
        premium.choice("premiumType", "PrePaid", "PostPaid", "Fixed");
        premium.passOver("paymentDate", "swapPremium", "percentageOfNotional", "pricePerOption");
        Optional<XmlElement> total = premium.given("paymentAmount");
        XmlElement money = total.or(() -> premium.given("pricePerOption"))
                .orElseThrow(() -> premium.refusal("has neither a paymentAmount nor a pricePerOption"));
        draft.addPremium(
                terms.side(premium, "payer", "receiver")
                        * Decimals.times(money.get("amount").number(), total.isPresent() ? 1 : options),
                money.get("currency").text());
    }

    /** Adds the expiry, and to a vanilla its style. */
    private ImportedPosition dated(ImportedPosition position) {
        LocalDate expiry = expiry();
        style.passOver(
                "latestExerciseTime", "latestExerciseTimeType", "equityExpirationTime", "equityMultipleExercise");
        exercise.passOver("automaticExercise");
        XmlElement valuation =
                exercise.find("equityValuation").orElseThrow(() -> exercise.refusal("has no equityValuation"));
        valuation
                .given("valuationDate")
                .ifPresent(day -> day.require(terms.date(day).equals(expiry), "is not the expirationDate"));
        String price = terms.settlementPrice(valuation, style.given("equityExpirationTimeType"));
        terms.settlement(exercise, expiry);
        ImportedPosition dated = position.with("expiry", expiry.toString());
        if (!"vanilla".equals(position.product().get("kind"))) {
            valuation.require(price.equals("close"), "is at the open, which Pawl has only for a vanilla");
            return dated;
        }
        dated = dated.with("settlement", price);
        if (style.name.contains("American")) {
            requireBegun(style.get("commencementDate"));
            return dated.with("exercise", "american");
        }
        if (style.name.contains("Bermuda")) {
            style.passOver("commencementDate");
            List<String> dates = Stream.concat(
                            style.get("bermudaExerciseDates").all("date").stream()
                                    .map(terms::date),
                            Stream.of(expiry))
                    .map(LocalDate::toString)
                    .distinct()
                    .toList();
            return dated.with("exercise", "bermudan").with("exerciseDates", dates);
        }
        return dated;
    }

    private LocalDate expiry() {
        return terms.date(style.get("expirationDate"));
    }

    private void requireBegun(XmlElement start) {
        LocalDate day = terms.date(start);
        boolean hasBegun = !day.isAfter(draft.bookedOn()) || (draft.date != null && !day.isAfter(draft.date));
        start.require(
                hasBegun || style.name.contains("European"),
                "is after the booking, and Pawl's American can be exercised from the start");
    }

    private void requireEuropean(String what) {
        style.require(style.name.contains("European"), "does not apply to " + what + " in Pawl");
    }

    private ImportedPosition asian(ImportedPosition option, XmlElement asian) {
        asian.get("averagingInOut").oneOf("Out");
        XmlElement period = asian.get("averagingPeriodOut");
        period.passOver("marketDisruption");
        Object dates = period.has("schedule")
                ? terms.schedule(period.get("schedule"))
                : period.get("averagingDateTimes").all("dateTime").stream()
                        .map(this::moment)
                        .toList();
        return option.with("kind", "asian").with("fixingDates", dates);
    }

    private String moment(XmlElement dateTime) {
        try {
            return OffsetDateTime.parse(dateTime.text()).toInstant().toString();
        } catch (DateTimeParseException noOffset) {
            draft.notes.add("its averaging times have no zone, so each day's close is used");
            return dateTime.text().replaceFirst("T[\\d:.]+$", "");
        }
    }

    private ImportedPosition knock(ImportedPosition option, XmlElement knock) {
        boolean isIn = knock.has("knockIn");
        XmlElement event = knock.get(isIn ? "knockIn" : "knockOut");
        event.forbid("featurePayment", "is a rebate with dates of its own, which is not imported");
        XmlElement trigger = event.get("trigger");
        trigger.forbid("levelPercentage", "is a fraction of a level that the file does not give");
        double level = trigger.get("level").positive();
        boolean isUp = trigger.given("triggerType")
                .map(type -> type.oneOf("EqualOrGreater", "EqualOrLess").endsWith("Greater"))
                .or(() -> product.given("spotPrice").map(spot -> level > spot.positive()))
                .orElseThrow(
                        () -> trigger.refusal("has no triggerType, and the trade no spotPrice, to tell up from down"));
        ImportedPosition barrier = option.with("kind", "barrier")
                .with("knock", isIn ? "in" : "out")
                .with("direction", isUp ? "up" : "down")
                .with("barrier", level);
        if (event.has("triggerDates")) {
            trigger.choice("triggerTimeType", "Closing");
            return barrier.with(
                    "monitoring",
                    event.get("triggerDates").all("date").stream()
                            .map(day -> terms.date(day).toString())
                            .toList());
        }
        XmlElement schedule = event.get("schedule");
        Map<String, Object> dates = terms.schedule(schedule);
        if (trigger.choice("triggerTimeType", "Closing", "Anytime").equals("Closing")) {
            return barrier.with("monitoring", dates);
        }
        LocalDate start = terms.date(schedule.get("startDate"));
        schedule.require(
                "1d".equals(dates.get("every"))
                        && !start.isAfter(draft.bookedOn())
                        && terms.date(schedule.get("endDate")).equals(expiry()),
                "does not cover the option's whole life, as a continuous barrier does in Pawl");
        draft.watchedSince(start);
        return barrier;
    }

    /** FpML does not say which leg is bought. As desks quote spreads, the buyer has the dearer option and is short the other. */
    private ImportedPosition spread(ImportedPosition first, XmlElement feature, double options) {
        ImportedPosition unit = new ImportedPosition(1, first.product());
        List<ImportedPosition> legs;
        if (feature.has("calendarSpread")) {
            XmlElement second = feature.get("calendarSpread").get("expirationDateTwo");
            second.require(terms.date(second).isAfter(expiry()), "must be after the first expiry");
            draft.notes.add("is read as a calendar spread whose buyer is long the later expiry");
            legs = List.of(
                    unit.times(-1), unit.with("expiry", terms.date(second).toString()));
        } else {
            XmlElement spread = feature.get("strikeSpread");
            double upper = strike(spread.get("upperStrike"));
            spread.require(upper > strike(product.get("strike")), "must have its upperStrike above the strike");
            double lowerSide = "Call".equals(first.product().get("right")) ? 1 : -1;
            draft.notes.add(
                    "is read as a spread whose buyer is long the " + (lowerSide > 0 ? "lower" : "upper") + " strike");
            legs = List.of(
                    unit.times(lowerSide),
                    unit.with("strike", upper)
                            .times(-lowerSide
                                    * Decimals.over(
                                            spread.get("upperStrikeNumberOfOptions")
                                                    .positive(),
                                            options)));
        }
        return ImportedPosition.strategy(legs).times(first.quantity());
    }
}
