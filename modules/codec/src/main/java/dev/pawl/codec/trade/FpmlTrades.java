package dev.pawl.codec.trade;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.InvalidInputException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a trade of an FpML 5 document: its header and parties, and by its element the product. */
final class FpmlTrades {
    private FpmlTrades() {}

    static boolean isFpml(XmlElement root) {
        return !root.attribute("fpmlVersion").isEmpty() || root.name.equals("FpML") || root.has("trade");
    }

    /** The trades; or if there are none the message itself, to be refused by name. */
    static List<XmlElement> in(XmlElement root) {
        return root.has("trade") ? root.all("trade") : List.of(root);
    }

    static ImportedPosition read(XmlElement trade, XmlElement root, TradeDraft draft) {
        root.require(root.has("trade"), "holds no new trade; Pawl imports bookings alone");
        XmlElement header = trade.get("tradeHeader");
        List<XmlElement> identifiers = header.all("partyTradeIdentifier");
        identifiers.stream().flatMap(FpmlTrades::tradeIds).findFirst().ifPresent(id -> draft.tradeId = id);
        root.require(
                !root.name.matches("(?i).*(retracted|cancell?ed|disputed|rejected|refused|exception)"),
                "withdraws or disputes its trade, so there is nothing to book");
        trade.forbid("otherPartyPayment", "is a fee, which a booking cannot hold");
        trade.require(trade.children.size() > 1, "has no product");
        XmlElement product = trade.children.get(1);
        String reader = reader(root, product, draft);
        identifiers.stream()
                .filter(each -> each.given("partyReference")
                        .filter(party -> party.attribute("href").equals(reader))
                        .isPresent())
                .flatMap(FpmlTrades::tradeIds)
                .findFirst()
                .ifPresent(id -> draft.tradeId = id);
        FpmlTerms terms = new FpmlTerms(draft, reader);
        draft.date = terms.date(header.get("tradeDate"));
        ImportedPosition position = position(product, terms, draft);
        product.requireAllRead(true);
        return position;
    }

    private static Stream<String> tradeIds(XmlElement identifier) {
        return Stream.concat(Stream.of(identifier), identifier.all("versionedTradeId").stream())
                .flatMap(each -> each.all("tradeId").stream())
                .map(XmlElement::text);
    }

    /** The id of the party whose side is taken. */
    private static String reader(XmlElement root, XmlElement product, TradeDraft draft) {
        String wanted = draft.options.party();
        if (wanted == null) {
            String buyer = firstBuyer(product).orElse("");
            draft.notes.add(
                    "is booked from the side of its buyer, " + TextValues.quoted(buyer) + "; --party names your own");
            return buyer;
        }
        return root.all("party").stream()
                .filter(party -> party.attribute("id").equals(wanted)
                        || Stream.of("partyId", "partyName")
                                .flatMap(name -> party.all(name).stream())
                                .anyMatch(name -> name.text().equalsIgnoreCase(wanted)))
                .map(party -> party.attribute("id"))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(
                        "--party", TextValues.quoted(wanted) + " is none of the file's parties"));
    }

    /** A variance swap's buyer is its receiver. */
    private static Optional<String> firstBuyer(XmlElement element) {
        return element.name.matches("buyerPartyReference|receiverPartyReference")
                ? Optional.of(element.attribute("href"))
                : element.children.stream()
                        .map(FpmlTrades::firstBuyer)
                        .flatMap(Optional::stream)
                        .findFirst();
    }

    private static ImportedPosition position(XmlElement product, FpmlTerms terms, TradeDraft draft) {
        FpmlTerms.passOverLegalTerms(product);
        return switch (product.name) {
            case "equityOption", "brokerEquityOption", "equityOptionTransactionSupplement" ->
                new FpmlOptions(product, terms, draft).option();
            case "equityForward" -> new FpmlOptions(product, terms, draft).forward();
            case "varianceSwap", "varianceSwapTransactionSupplement" ->
                varianceSwap(product.get("varianceLeg"), terms, draft);
            case "strategy" -> {
                product.passOver("premiumProductReference", "strategyComponentIdentifier");
                yield ImportedPosition.strategy(Stream.of(
                                "equityOption",
                                "brokerEquityOption",
                                "equityOptionTransactionSupplement",
                                "equityForward")
                        .flatMap(name -> product.all(name).stream())
                        .map(leg -> position(leg, terms, draft))
                        .toList());
            }
            default -> throw product.refusal("has no counterpart among Pawl's products");
        };
    }

    /** FpML's variance is in vol points squared, and its amount is per one of those. */
    private static ImportedPosition varianceSwap(XmlElement leg, FpmlTerms terms, TradeDraft draft) {
        FpmlTerms.passOverLegalTerms(leg);
        XmlElement amount = leg.get("amount");
        XmlElement variance = amount.get("variance");
        XmlElement money = variance.get("varianceAmount");
        String currency = draft.paysIn(money.get("currency"));
        leg.given("settlementCurrency").ifPresent(draft::paysIn);
        String underlying = terms.symbol(leg.get("underlyer").get("singleUnderlyer"), Optional.of(currency));
        variance.require(
                variance.isSet("closingLevel"), "does not start from a closingLevel, as Pawl's variance swap does");
        variance.passOver("vegaNotionalAmount", "exchangeTradedContractNearest");
        variance.given("expectedN")
                .ifPresent(count -> draft.notes.add(
                        "its returns are counted on the underlying's calendar; check that they come to expectedN, "
                                + Math.round(count.positive())));
        amount.passOver("optionsExchangeDividends", "additionalDividends");

        XmlElement valuation = leg.get("valuation");
        LocalDate end = terms.date(valuation.get("valuationDate"));
        LocalDate start =
                amount.given("observationStartDate").map(terms::date).orElse(Objects.requireNonNull(draft.date));
        valuation.require(
                terms.settlementPrice(valuation, Optional.empty()).equals("close"),
                "is at the open, and Pawl's variance swap fixes at closes");
        terms.settlement(leg, end);

        double points = variance.given("volatilityStrikePrice")
                .map(XmlElement::positive)
                .orElseGet(() -> Math.sqrt(variance.get("varianceStrikePrice").positive()));
        ImportedPosition swap = ImportedPosition.of(terms.side(leg, "receiver", "payer"), "variance-swap")
                .with("underlying", underlying)
                .with("strike", points / 100)
                .with(
                        "vegaNotional",
                        draft.cash(2 * points * money.get("amount").positive()))
                .with("dividendAdjusted", amount.isSet("allDividends"))
                .with("fixingDates", Map.of("from", start.toString(), "to", end.toString(), "every", "1d"));
        if (variance.isSet("varianceCap")) {
            return swap.with("cap", variance.get("unadjustedVarianceCap").positive());
        }
        variance.passOver("unadjustedVarianceCap");
        return swap;
    }
}
