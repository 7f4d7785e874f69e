"""Pension indices: their definitions, bases, reviews and values."""

from fairfloat import renamed

renamed.install()
