"""Every read of market data."""
