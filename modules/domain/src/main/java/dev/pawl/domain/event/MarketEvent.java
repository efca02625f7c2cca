package dev.pawl.domain.event;

/** News of the market. Every shard sees every one. */
public sealed interface MarketEvent extends Event permits SymbolEvent, Rates, Correlation {}
