"""Finds the approved reviews whose quantities of shares no longer follow from the data, as after a late split."""

from datetime import date

from core.engine.decimals import rounded
from core.engine.notes import Note
from indices.models import Base
from indices.selectors import inputs
from market.engine.enums import SHARE_TYPES


def miscounts(since: date = date.min) -> list[tuple[Base, Note]]:
    """Return a note for each share that a standing regular base, counted on or after a day, has in another number.

    No restatement puts that right, since it takes the bases as they were approved.
    """
    standing = Base.objects.filter(counted_on__gte=since).standing().select_related("index")
    regular = [each for each in standing if each.occasion == Base.Occasion.REGULAR]
    if not regular:
        return []
    bases, last = inputs.engine_bases(regular), max(each.counted_on for each in regular)
    papers = inputs.market_of_bases(bases.values(), (), last, last).papers
    found = []
    for base in regular:
        for member in bases[base.pk].members:
            paper = papers[member.code]
            counted = paper.quantity(base.counted_on) if paper.type in SHARE_TYPES else None
            if counted is not None and (new := rounded(counted, 0)) != (old := rounded(member.quantity, 0)):
                named = {"index": base.index.code, "security": member.code}
                found.append((base, Note.of("base_miscounted", date=base.first_day, old=old, new=new, **named)))
    return found
