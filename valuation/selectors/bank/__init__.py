"""Reads bank statements against the books."""
