"""Reads for net asset value: its inputs, its schedule, and the checks of operations."""
