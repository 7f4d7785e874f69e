"""The admin's pages for indices."""

from indices.admin import bases, changes, definitions, holds, restatements, reviews, trials, values  # noqa: F401
