"""The staff API of market and reference data."""
