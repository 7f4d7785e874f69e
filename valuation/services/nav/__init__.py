"""Writes for net asset value: operations, striking, and late corrections."""
