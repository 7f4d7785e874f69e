"""Reads what changed in records, and what loads replaced."""
