"""Statements, the fund overview and the words about operations."""
