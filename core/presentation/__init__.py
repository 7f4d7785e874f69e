"""Formats numbers, dates, reasons, charts and spreadsheets for people."""
