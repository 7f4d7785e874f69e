"""The admin pages of free float."""

from freefloat.admin import assessments, coefficients, listing, methodologies, registers, reviews, suggestions  # noqa: F401
