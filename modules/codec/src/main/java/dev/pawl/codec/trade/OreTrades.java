package dev.pawl.codec.trade;

import dev.pawl.codec.bind.TextValues;
import dev.pawl.domain.InvalidInputException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Reads a trade of the Open Source Risk Engine: its envelope, and by its type the product. */
final class OreTrades {
    private OreTrades() {}

    /** The trades of a portfolio, a lone trade, or a lone data element; none if the document is something else. */
    static List<XmlElement> in(XmlElement root) {
        return root.name.equals("Portfolio") ? root.all("Trade") : isOre(root) ? List.of(root) : List.of();
    }

    static boolean isOre(XmlElement root) {
        return root.name.matches("Portfolio|Trade|[A-Z]\\w+Data");
    }

    static ImportedPosition read(XmlElement trade, TradeDraft draft) {
        if (trade.name.equals("Trade")) {
            draft.tradeId = trade.attribute("id");
            trade.require(!draft.tradeId.isEmpty(), "has no id");
            trade.given("Envelope").ifPresent(envelope -> readEnvelope(envelope, draft));
        }
        ImportedPosition position = position(trade, draft);
        trade.requireAllRead(false);
        return position;
    }

    private static void readEnvelope(XmlElement envelope, TradeDraft draft) {
        draft.book = envelope.given("PortfolioIds")
                .flatMap(ids -> ids.all("PortfolioId").stream().findFirst())
                .map(XmlElement::text)
                .orElse(null);
        draft.date = envelope.given("AdditionalFields").stream()
                .flatMap(fields ->
                        Stream.of("trade_date", "TradeDate", "valuation_date").map(fields::given))
                .flatMap(Optional::stream)
                .findFirst()
                .map(OreTerms::date)
                .orElse(null);
    }

    private static ImportedPosition position(XmlElement trade, TradeDraft draft) {
        boolean isBare = !trade.name.equals("Trade");
        trade.passOver("Envelope");
        String type = isBare
                ? trade.name.replaceFirst("Data$", "")
                : trade.get("TradeType").text();
        XmlElement data = isBare ? trade : dataOf(trade);
        OreOptions options = new OreOptions(draft);
        OreBaskets baskets = new OreBaskets(draft);
        return switch (type) {
            case "EquityOption" -> options.vanilla(data);
            case "EquityForward" -> options.forward(data);
            case "EquityDigitalOption" -> options.digital(data);
            case "EquityBarrierOption" -> options.barrier(data, false);
            case "EquityEuropeanBarrierOption" -> options.barrier(data, true);
            case "EquityDoubleBarrierOption" -> options.doubleBarrier(data);
            case "EquityTouchOption" -> options.touch(data, false);
            case "EquityDoubleTouchOption" -> options.touch(data, true);
            case "EquityAsianOption" -> options.asian(data);
            case "EquityVarianceSwap" -> options.varianceSwap(data);
            case "EquityCliquetOption" -> options.cliquet(data);
            case "EquityAccumulator" -> options.accumulator(data);
            case "EquityBasketOption" -> baskets.basket(data);
            case "EquityRainbowOption" -> baskets.rainbow(data);
            case "EquityOutperformanceOption" -> baskets.outperformance(data);
            case "EquityPosition" -> baskets.shares(data);
            case "ScriptedTrade" -> baskets.scripted(data);
            case "CompositeTrade" -> composite(data, draft);
            case "EquityWorstOfBasketSwap" ->
                throw new InvalidInputException(
                        type,
                        "has a floating interest leg (FloatingIndex) and repays no notional, unlike Pawl's autocallable");
            case "Autocallable_01", "Autocallable01" ->
                throw new InvalidInputException(
                        type, "is called at or below its TriggerLevel, and Pawl's autocallable at or above");
            default ->
                throw new InvalidInputException(
                        "TradeType",
                        "is " + TextValues.quoted(type) + ", which has no counterpart among Pawl's products");
        };
    }

    private static XmlElement dataOf(XmlElement trade) {
        return trade.children.stream()
                .filter(each -> each.name.endsWith("Data"))
                .findFirst()
                .map(each -> trade.get(each.name))
                .orElseThrow(() -> trade.refusal("has no data element"));
    }

    private static ImportedPosition composite(XmlElement data, TradeDraft draft) {
        data.passOver("Currency", "NotionalCalculation", "NotionalOverride");
        return ImportedPosition.strategy(data.get("Components").all("Trade").stream()
                .map(leg -> position(leg, draft))
                .toList());
    }
}
