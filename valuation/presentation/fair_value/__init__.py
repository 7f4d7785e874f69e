"""Explanations of fair values, on pages and in workbooks."""
