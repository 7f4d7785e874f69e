"""Trades as the exchange and brokers report them."""
