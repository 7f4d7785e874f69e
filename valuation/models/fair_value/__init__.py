"""Stored fair values, and the judgements that they rest on."""
