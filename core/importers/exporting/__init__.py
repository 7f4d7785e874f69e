"""Exporting tables, and downloading the files that were loaded."""
