package dev.pawl.domain.event;

/** A market event about one underlying. */
public sealed interface SymbolEvent extends MarketEvent
        permits Underlying, Tick, Fixing, Volatility, Dividends, ModelChoice, CorporateAction {
    String symbol();
}
