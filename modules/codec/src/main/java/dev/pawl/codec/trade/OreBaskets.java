package dev.pawl.codec.trade;

import dev.pawl.domain.Decimals;
import java.time.LocalDate;
import java.util.List;

/** Maps ORE's trade types on several equities to products. Each method takes the type's data element. */
final class OreBaskets {
    private final TradeDraft draft;
    private final OreTerms terms;

    OreBaskets(TradeDraft draft) {
        this.draft = draft;
        terms = new OreTerms(draft);
    }

    ImportedPosition basket(XmlElement data) {
        XmlElement option = data.get("OptionData");
        option.get("PayoffType").oneOf("Vanilla");
        return traditional(data, "basket").with("right", OreTerms.right(option.get("OptionType")));
    }

    ImportedPosition rainbow(XmlElement data) {
        XmlElement option = data.get("OptionData");
        String type = option.get("PayoffType").oneOf("BestOfAssetOrCash", "MaxRainbow", "MinRainbow");
        return traditional(data, "rainbow").with("payoff", payoff(type, option, "OptionType"));
    }

    /** A script from ORE's library, whose data element is named after it. */
    ImportedPosition scripted(XmlElement data) {
        String script = data.name.replaceFirst("(Rainbow)?OptionData$", "");
        boolean isBasket = script.equals("VanillaBasket");
        data.require(
                isBasket || List.of("BestOfAssetOrCash", "Max", "Min").contains(script),
                "is a script with no counterpart among Pawl's products; of ORE's scripts it takes the vanilla basket, and the best-of, max and min rainbows");
        draft.paysIn(data.get("PayCcy"));
        LocalDate expiry = OreTerms.date(data.get("Expiry"));
        terms.settlement(data.given("Settlement"), expiry);
        ImportedPosition option = ImportedPosition.of(
                        OreTerms.side(data) * data.get("Notional").positive(), isBasket ? "basket" : "rainbow")
                .with(
                        "underlyings",
                        data.get("Underlyings").all("Value").stream()
                                .map(terms::index)
                                .toList())
                .with(
                        "weights",
                        data.get("Weights").all("Value").stream()
                                .map(XmlElement::number)
                                .toList())
                .with("strike", OreTerms.strike(data))
                .with("expiry", expiry.toString());
        return isBasket
                ? option.with("right", OreTerms.right(data.get("PutCall")))
                : option.with("payoff", payoff(script, data, "PutCall"));
    }

    /** An option on one return less another is one on a basket that is long the first equity and short the second. */
    ImportedPosition outperformance(XmlElement data) {
        data.forbid("KnockInPrice", "is a barrier, which Pawl's options on several underlyings do not have");
        data.forbid("KnockOutPrice", "is a barrier, which Pawl's options on several underlyings do not have");
        XmlElement option = europeanOption(data);
        draft.paysIn(data.get("Currency"));
        return ImportedPosition.of(
                        OreTerms.side(option) * draft.cash(data.get("Notional").positive()), "basket")
                .with(
                        "underlyings",
                        List.of(terms.member(data.get("Underlying1")), terms.member(data.get("Underlying2"))))
                .with(
                        "weights",
                        List.of(
                                Decimals.over(1, data.get("InitialPrice1").positive()),
                                Decimals.over(-1, data.get("InitialPrice2").positive())))
                .with("right", OreTerms.right(option.get("OptionType")))
                .with("strike", data.get("StrikeReturn").number())
                .with("expiry", terms.expiry(data));
    }

    ImportedPosition shares(XmlElement data) {
        List<ImportedPosition> holdings = data.all("Underlying").stream()
                .map(each -> ImportedPosition.of(weight(each), "stock").with("underlying", terms.member(each)))
                .toList();
        data.require(!holdings.isEmpty(), "has no Underlying");
        return (holdings.size() == 1 ? holdings.get(0) : ImportedPosition.strategy(holdings))
                .times(data.get("Quantity").number());
    }

    private ImportedPosition traditional(XmlElement data, String kind) {
        XmlElement option = europeanOption(data);
        draft.paysIn(data.get("Currency"));
        List<XmlElement> members = data.get("Underlyings").all("Underlying");
        return ImportedPosition.of(OreTerms.side(option) * data.get("Notional").positive(), kind)
                .with("underlyings", members.stream().map(terms::member).toList())
                .with("weights", members.stream().map(OreBaskets::weight).toList())
                .with("strike", OreTerms.strike(data))
                .with("expiry", terms.expiry(data));
    }

    private static XmlElement europeanOption(XmlElement data) {
        XmlElement option = data.get("OptionData");
        option.choice("Style", "European");
        option.passOver("PayOffAtExpiry");
        return option;
    }

    private static double weight(XmlElement underlying) {
        return underlying.given("Weight").map(XmlElement::number).orElse(1.0);
    }

    private static String payoff(String type, XmlElement holder, String right) {
        if (type.startsWith("Best")) {
            holder.passOver(right);
            return "best-of-or-cash";
        }
        return OreTerms.right(holder.get(right)) + (type.startsWith("Max") ? "-on-max" : "-on-min");
    }
}
