package dev.pawl.codec.trade;

import dev.pawl.domain.Decimals;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Maps ORE's trade types on one equity to products. Each method takes the type's data element. */
final class OreOptions {
    private final TradeDraft draft;
    private final OreTerms terms;

    OreOptions(TradeDraft draft) {
        this.draft = draft;
        terms = new OreTerms(draft);
    }

    ImportedPosition vanilla(XmlElement data) {
        XmlElement option = data.get("OptionData");
        String style = option.get("Style").oneOf("European", "American");
        if (option.isSet("PayOffAtExpiry") && style.equals("American")) {
            draft.notes.add(
                    "is booked as an ordinary American, which pays on exercise, although PayOffAtExpiry has ORE's default of true");
        }
        return struck(data, "vanilla").with("exercise", style);
    }

    ImportedPosition forward(XmlElement data) {
        LocalDate maturity = OreTerms.date(data.get("Maturity"));
        terms.settlement(
                data.given("PayDate").or(() -> data.given("SettlementData").flatMap(each -> each.given("Date"))),
                maturity);
        return ImportedPosition.of(OreTerms.side(data) * data.get("Quantity").positive(), "forward")
                .with("underlying", terms.underlying(data))
                .with("strike", OreTerms.strike(data))
                .with("expiry", maturity.toString());
    }

    ImportedPosition digital(XmlElement data) {
        return european(data, "binary")
                .with("pays", "cash")
                .with("amount", draft.cash(data.get("PayoffAmount").positive()));
    }

    ImportedPosition barrier(XmlElement data, boolean isAtExpiryOnly) {
        ImportedPosition option = european(data, "barrier");
        XmlElement barrier = barrierData(data, isAtExpiryOnly ? "European" : "American");
        String type = barrier.get("Type").oneOf("UpAndOut", "UpAndIn", "DownAndOut", "DownAndIn");
        double rebate = barrier.given("Rebate").map(XmlElement::number).orElse(0.0);
        if (rebate != 0) {
            barrier.choice("RebatePayTime", type.endsWith("In") || isAtExpiryOnly ? "atExpiry" : "atHit");
            barrier.given("RebateCurrency").ifPresent(draft::paysIn);
            // ORE's rebate is for the whole trade.
            option = option.with("rebate", draft.cash(Decimals.over(rebate, Math.abs(option.quantity()))));
        }
        option = option.with("direction", direction(type))
                .with("knock", knock(type))
                .with("barrier", levels(barrier, 1).get(0));
        return isAtExpiryOnly
                ? option.with(
                        "monitoring", List.of(String.valueOf(option.product().get("expiry"))))
                : option;
    }

    ImportedPosition doubleBarrier(XmlElement data) {
        ImportedPosition option = european(data, "double-barrier");
        XmlElement barrier = withoutRebate(barrierData(data, "American"));
        return between(option, barrier).with("knock", knock(barrier.get("Type").oneOf("KnockOut", "KnockIn")));
    }

    ImportedPosition touch(XmlElement data, boolean isDouble) {
        XmlElement option = data.get("OptionData");
        option.choice("Style", "European", "American");
        option.passOver("OptionType");
        ImportedPosition touch = ImportedPosition.of(OreTerms.side(option), isDouble ? "double-touch" : "touch")
                .with("underlying", terms.underlying(data))
                .with("expiry", terms.expiry(data))
                .with("amount", draft.cash(data.get("PayoffAmount").positive()));
        XmlElement barrier = withoutRebate(barrierData(data, "American"));
        String type = isDouble
                ? barrier.get("Type").oneOf("KnockOut", "KnockIn")
                : barrier.get("Type").oneOf("UpAndOut", "UpAndIn", "DownAndOut", "DownAndIn");
        boolean isAtExpiry =
                option.given("PayOffAtExpiry").map(XmlElement::flag).orElse(true);
        option.require(
                isAtExpiry || type.endsWith("In"), "has PayOffAtExpiry false, but a no-touch can pay only at expiry");
        touch = touch.with("pays", type.endsWith("Out") ? "no-touch" : isAtExpiry ? "at-expiry" : "at-hit");
        return isDouble
                ? between(touch, barrier)
                : touch.with("direction", direction(type))
                        .with("barrier", levels(barrier, 1).get(0));
    }

    ImportedPosition asian(XmlElement data) {
        XmlElement option = data.get("OptionData");
        option.choice("Style", "European");
        ImportedPosition asian = option(data, "asian")
                .with("average", option.choice("PayoffType2", "Arithmetic", "Geometric"))
                .with("fixingDates", terms.schedule(data.get("ObservationDates")));
        if (option.get("PayoffType").oneOf("Asian", "AverageStrike").equals("Asian")) {
            return asian.with("strike", OreTerms.strike(data));
        }
        data.passOver("Strike", "StrikeData");
        return asian;
    }

    ImportedPosition varianceSwap(XmlElement data) {
        data.choice("MomentType", "Variance");
        terms.useOwnCalendar(data);
        return ImportedPosition.of(OreTerms.side(data), "variance-swap")
                .with("underlying", terms.underlying(data))
                .with("strike", data.get("Strike").positive())
                .with("vegaNotional", draft.cash(data.get("Notional").positive()))
                .with("dividendAdjusted", data.isSet("AddPastDividends"))
                .with(
                        "fixingDates",
                        Map.of(
                                "from",
                                OreTerms.date(data.get("StartDate")).toString(),
                                "to",
                                OreTerms.date(data.get("EndDate")).toString(),
                                "every",
                                "1d"));
    }

    /** One period of it, floored at zero and with no cap, is a forward-start call on the return. */
    ImportedPosition cliquet(XmlElement data) {
        String underlying = terms.underlying(data);
        Object dates = terms.schedule(data.get("ScheduleData"));
        boolean isFlooredCall = OreTerms.right(data.get("OptionType")).equals("call")
                && data.given("LocalFloor").filter(floor -> floor.number() == 0).isPresent();
        if (!(dates instanceof List<?> listed && listed.size() == 2 && isFlooredCall)) {
            throw data.refusal(
                    "pays the sum of its periods' capped and floored returns at the end, which none of Pawl's cliquet styles does");
        }
        double notional = data.get("Notional").positive();
        data.given("SettlementDays").ifPresent(days -> draft.settlesAfter(days.number(), days));
        data.passOver("PremiumPaymentDate");
        XmlElement premiumCurrency = data.given("PremiumCurrency").orElse(data.get("Currency"));
        data.given("Premium")
                .ifPresent(share -> draft.addPremium(
                        OreTerms.side(data) * Decimals.times(share.number(), notional), premiumCurrency.text()));
        return ImportedPosition.of(OreTerms.side(data), "forward-start")
                .with("underlying", underlying)
                .with("right", "call")
                .with("start", listed.get(0))
                .with("expiry", listed.get(1))
                .with("moneyness", data.get("Moneyness").number())
                .with("notional", draft.cash(notional));
    }

    ImportedPosition accumulator(XmlElement data) {
        data.forbid(
                "PricingDates",
                "values the shares that accumulate at the end of each period, and Pawl's accumulator pays on each fixing");
        for (String flag : List.of("NakedOption", "DailyFixingAmount")) {
            data.require(!data.isSet(flag), "has " + flag + ", which Pawl's accumulator does not");
        }
        XmlElement option = data.get("OptionData");
        boolean buys =
                option.get("PayoffType").oneOf("Accumulator", "Decumulator").equals("Accumulator");
        String underlying = terms.underlying(data);
        double strike = OreTerms.strike(data);
        terms.premiums(option);
        data.passOver("StartDate", "SettlementCalendar", "SettlementConvention");
        data.given("SettlementLag").ifPresent(lag -> {
            lag.require(lag.text().matches("(?i)\\d{1,3}D"), "must be a number of days");
            draft.settlesAfter(Integer.parseInt(lag.text().replaceAll("\\D", "")), lag);
        });
        // The side of the strike on which the holder gains has the plain amount, and the other the gearing.
        double plain = leverage(data.get("RangeBounds"), strike, buys);
        double geared = leverage(data.get("RangeBounds"), strike, !buys);
        return ImportedPosition.of(
                        OreTerms.side(option) * data.get("FixingAmount").positive(), "accumulator")
                .times(plain)
                .with("underlying", underlying)
                .with("right", buys ? "call" : "put")
                .with("strike", strike)
                .with("gearing", Decimals.over(geared, plain))
                .with("barrier", knockOutLevel(data.get("Barriers"), buys ? "UpAndOut" : "DownAndOut"))
                .with("fixingDates", terms.schedule(data.get("ObservationDates")));
    }

    private static double leverage(XmlElement bounds, double strike, boolean isAbove) {
        List<XmlElement> ranges = bounds.all("RangeBound");
        for (XmlElement range : ranges) {
            for (String end : List.of("RangeFrom", "RangeTo")) {
                range.given(end)
                        .ifPresent(level -> level.require(
                                level.number() == strike,
                                "is not the strike, the only level at which Pawl's accumulator changes its gearing"));
            }
        }
        List<XmlElement> covering = ranges.stream()
                .filter(range -> !range.has(isAbove ? "RangeTo" : "RangeFrom"))
                .toList();
        bounds.require(covering.size() == 1, "must have one range on each side of the strike");
        return covering.get(0).given("Leverage").map(XmlElement::positive).orElse(1.0);
    }

    private double knockOutLevel(XmlElement barriers, String type) {
        Optional<Double> level = Optional.empty();
        for (XmlElement barrier : barriers.all("BarrierData")) {
            if (barrier.get("Type").oneOf(type, "FixingFloor").equals(type)) {
                barrier.require(level.isEmpty(), "is a second knock-out");
                barrier.choice("Style", "European");
                barrier.choice("StrictComparison", "0");
                level = Optional.of(levels(barrier, 1).get(0));
            } else {
                barrier.require(
                        levels(barrier, 1).get(0) == 0,
                        "is a FixingFloor, and Pawl's accumulator guarantees no fixings");
            }
        }
        return level.orElseThrow(() -> barriers.refusal("has no knock-out, which Pawl's accumulator needs"));
    }

    private ImportedPosition option(XmlElement data, String kind) {
        XmlElement option = data.get("OptionData");
        return ImportedPosition.of(OreTerms.side(option) * data.get("Quantity").positive(), kind)
                .with("underlying", terms.underlying(data))
                .with("right", OreTerms.right(option.get("OptionType")))
                .with("expiry", terms.expiry(data));
    }

    private ImportedPosition struck(XmlElement data, String kind) {
        return option(data, kind).with("strike", OreTerms.strike(data));
    }

    private ImportedPosition european(XmlElement data, String kind) {
        data.get("OptionData").choice("Style", "European");
        data.get("OptionData").passOver("PayOffAtExpiry");
        return struck(data, kind);
    }

    /** The barrier, which must be watched in this style: American for always, and European for at expiry. */
    private XmlElement barrierData(XmlElement data, String style) {
        XmlElement barrier = data.get("BarrierData");
        barrier.choice("Style", style);
        barrier.choice("StrictComparison", "0");
        barrier.require(
                !barrier.isSet("OverrideTriggered"),
                "has been triggered already (OverrideTriggered); book what is left");
        barrier.passOver("RebatePayTime", "RebateCurrency");
        data.passOver("Calendar", "EQIndex");
        data.given("StartDate").map(OreTerms::date).ifPresent(start -> {
            // ORE looks back to this date for a hit, and ignores one that is still to come.
            draft.date = draft.date == null || start.isBefore(draft.date) ? start : draft.date;
            draft.watchedSince(start);
        });
        return barrier;
    }

    private static XmlElement withoutRebate(XmlElement barrier) {
        barrier.given("Rebate")
                .ifPresent(rebate -> rebate.require(rebate.number() == 0, "is imported only for a single barrier"));
        return barrier;
    }

    private ImportedPosition between(ImportedPosition option, XmlElement barrier) {
        List<Double> levels = levels(barrier, 2);
        return option.with("lower", levels.get(0)).with("upper", levels.get(1));
    }

    private List<Double> levels(XmlElement barrier, int count) {
        List<XmlElement> levels = barrier.given("LevelData")
                .orElseGet(() -> barrier.get("Levels"))
                .all("Level");
        barrier.require(levels.size() == count, "must have " + count + " Level, but has " + levels.size());
        levels.forEach(level -> level.given("Currency").ifPresent(draft::checkLevelsAreIn));
        return levels.stream()
                .map(level -> level.given("Value").orElse(level).number())
                .toList();
    }

    private static String direction(String type) {
        return type.startsWith("Up") ? "up" : "down";
    }

    private static String knock(String type) {
        return type.endsWith("In") ? "in" : "out";
    }
}
