"""Gathers what fair values rest on, and runs the engine on it."""
