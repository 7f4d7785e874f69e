"""Weight factors for a table of one's own."""

from collections.abc import Sequence
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from core.db.option_fields import optional_fraction
from core.engine.notes import CannotCalculate
from core.validation.errors import Refused
from indices.engine.capping import SecuritySize, Weighing, weights_from_sizes
from indices.engine.rules import Caps
from indices.models.messages import note_text


def weigh(sizes: Sequence[SecuritySize], cap: Decimal, bank_cap: Decimal | None, floor: Decimal | None) -> Weighing:
    """Return the weight factors for these sizes, or refuse. The limits are in percent."""
    limits = (cap, bank_cap, floor)
    if not all(limit is None or 0 < limit <= 100 for limit in limits):
        raise Refused(_("A cap or a floor is a percentage above 0 and at most 100."))
    issuer, banks, least = map(optional_fraction, limits)
    try:
        return weights_from_sizes(sizes, Caps(issuer, banks, least))
    except CannotCalculate as problem:
        raise Refused(note_text(problem.note)) from problem
