package dev.pawl.domain.event;

/** An update to market data or to a limit. Every shard sees every one. */
public sealed interface MarketEvent extends Event permits SymbolEvent, Rates, Correlation, RiskLimit {}
