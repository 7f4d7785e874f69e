"""Receives bank statements, and posts their payments."""
