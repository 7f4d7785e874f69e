"""Market and reference data: entities, securities, the calendar, quotes, the curve, ratings and corporate actions."""

from fairfloat import renamed

renamed.install()
