"""Stores fair values, and raises their alerts."""
