"""The tables and columns that apps declare."""
