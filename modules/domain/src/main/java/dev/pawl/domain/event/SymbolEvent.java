package dev.pawl.domain.event;

/** News of one underlying. */
public sealed interface SymbolEvent extends MarketEvent
        permits Underlying, Tick, Fixing, Volatility, Dividends, CorporateAction {
    String symbol();
}
