"""The valuation rules in words and as a file, and the warnings about a version."""
