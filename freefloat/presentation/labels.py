"""Labels for the values that pages show, the public ones included."""

from freefloat.engine.rules import Segment
from freefloat.models.labels import SEGMENTS
from market.engine.enums import ListingLevel, SecurityType
from market.models.labels import LEVELS, SECURITY_TYPES


def segment_label(segment: Segment) -> str:
    return str(SEGMENTS[segment])


def security_type_label(security_type: SecurityType) -> str:
    return str(SECURITY_TYPES[security_type])


def level_label(level: ListingLevel) -> str:
    return str(LEVELS[level])
