"""Exact arithmetic, dates, notes and canonical documents, free of Django."""
