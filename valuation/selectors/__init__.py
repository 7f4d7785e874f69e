"""Reads what the engines need for one date. More records cost no more queries."""
