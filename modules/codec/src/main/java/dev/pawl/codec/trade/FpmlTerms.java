package dev.pawl.codec.trade;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.time.Moment;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads the parts that FpML's equity products share: sides, underlyers, dates, valuation and settlement. */
final class FpmlTerms {
    private final TradeDraft draft;

    /** The id of the reader's own party element. */
    private final String reader;

    FpmlTerms(TradeDraft draft, String reader) {
        this.draft = draft;
        this.reader = reader;
    }

    /** 1 if the reader has the first of two roles, such as buyer and seller, and -1 if the second. */
    double side(XmlElement holder, String first, String second) {
        holder.passOver(first + "AccountReference", second + "AccountReference");
        String one = holder.get(first + "PartyReference").attribute("href");
        String other = holder.get(second + "PartyReference").attribute("href");
        holder.require(
                one.equals(reader) != other.equals(reader),
                "does not have " + TextValues.quoted(reader) + " as either its " + first + " or its " + second);
        return one.equals(reader) ? 1 : -1;
    }

    /** The symbol of the share or index that an element holds. */
    String symbol(XmlElement holder, Optional<String> levelCurrency) {
        XmlElement asset = holder.given("equity")
                .or(() -> holder.given("index"))
                .or(() -> holder.given("exchangeTradedFund"))
                .orElseThrow(() -> holder.refusal("is not a share, an index or a fund"));
        asset.passOver(
                "description",
                "exchangeId",
                "relatedExchangeId",
                "optionsExchangeId",
                "constituentExchangeId",
                "clearanceSystem",
                "definition",
                "futureId",
                "fundManager");
        List<String> names =
                asset.all("instrumentId").stream().map(XmlElement::text).toList();
        asset.require(!names.isEmpty(), "has no instrumentId");
        Optional<XmlElement> own = asset.given("currency");
        own.ifPresent(currency -> currency.require(
                levelCurrency.isEmpty() || levelCurrency.get().equals(currency.text()),
                "is not that of the trade's levels, and no quanto says how they convert"));
        return draft.symbol(
                names.stream()
                        .filter(draft.options.aliases()::containsKey)
                        .findFirst()
                        .orElse(names.get(0)),
                levelCurrency.or(() -> own.map(XmlElement::text)));
    }

    /** A plain date, or an adjustable one rolled on the underlying's calendar. */
    LocalDate date(XmlElement holder) {
        holder.forbid("relativeDate", "is counted from another date; give the date itself");
        XmlElement date = holder.given("adjustableDate").orElse(holder);
        if (date.children.isEmpty()) {
            try {
                return new Moment.Close(LocalDate.parse(date.text(), DateTimeFormatter.ISO_DATE)).date();
            } catch (DateTimeParseException e) {
                throw date.refusal("must be a date such as 2026-06-19, but is " + TextValues.quoted(date.text()));
            }
        }
        if (date.has("adjustedDate")) {
            date.passOver("unadjustedDate", "dateAdjustments", "dateAdjustmentsReference");
            return date(date.get("adjustedDate"));
        }
        LocalDate day = date(date.get("unadjustedDate"));
        return date.given("dateAdjustments")
                .map(rule -> {
                    rule.passOver("businessCenters", "businessCentersReference");
                    return draft.rolled(day, rule.get("businessDayConvention"));
                })
                .orElse(day);
    }

    /** An averaging or observation schedule, as one in JSON. */
    Map<String, Object> schedule(XmlElement schedule) {
        XmlElement frequency = schedule.get("averagingPeriodFrequency");
        frequency.choice("rollConvention", "NONE");
        String every = frequency.get("periodMultiplier").text()
                + frequency.get("period").text().toLowerCase(Locale.ROOT);
        frequency.require(
                every.equals("1d") || every.matches("\\d+[wmy]"), "must be one day, or in weeks, months or years");
        return Map.of(
                "from",
                date(schedule.get("startDate")).toString(),
                "to",
                date(schedule.get("endDate")).toString(),
                "every",
                every);
    }

    /** Which official price settles the trade: {@code open} or {@code close}. */
    String settlementPrice(XmlElement valuation, Optional<XmlElement> expirationTime) {
        valuation.forbid("valuationDates", "values it on several dates, which no product of Pawl's does");
        String time = valuation
                .given("valuationTimeType")
                .or(() -> expirationTime)
                .map(type -> type.oneOf("Close", "Open", "OSP", "AsSpecifiedInMasterConfirmation"))
                .orElse("Close");
        boolean byFutures = valuation.isSet("futuresPriceValuation");
        if (valuation.isSet("optionsPriceValuation") || byFutures || time.equals("OSP")) {
            draft.notes.add(
                    "settles on an exchange's official settlement price; it takes that day's close, unless that price is sent as the fixing");
        }
        return time.equals("Open") ? "open" : "close";
    }

    void settlement(XmlElement holder, LocalDate fixed) {
        holder.passOver(
                "settlementType",
                "settlementPriceSource",
                "settlementMethodElectionDate",
                "settlementMethodElectingPartyReference",
                "settlementPriceDefaultElection");
        holder.given("settlementDate").ifPresent(paid -> {
            Optional<XmlElement> relative = paid.given("relativeDate");
            if (relative.isPresent()) {
                relative.get().get("period").oneOf("D");
                draft.settlesAfter(relative.get().get("periodMultiplier").number(), paid);
                holder.passOver("settlementDate");
            } else {
                draft.settlesAfter((double) ChronoUnit.DAYS.between(fixed, date(paid)), paid);
            }
        });
    }

    /** Passes over a product's labels, and the legal terms that apply only if something goes wrong. */
    static void passOverLegalTerms(XmlElement product) {
        product.passOver(
                "productType",
                "productId",
                "primaryAssetClass",
                "secondaryAssetClass",
                "embeddedOptionType",
                "methodOfAdjustment",
                "extraordinaryEvents",
                "deltaCrossed",
                "brokerageFee",
                "brokerNotes",
                "exchangeLookAlike",
                "multipleExchangeIndexAnnexFallback",
                "componentSecurityIndexAnnexFallback",
                "localJurisdiction",
                "relevantJurisdiction",
                "legIdentifier",
                "legId");
    }
}
