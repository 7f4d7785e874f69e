"""The formats of dates in each language."""
