"""Which of a day's fair values need a person's attention, and why."""

from datetime import date

from django.db.models import Q

from valuation.models import Concern, Valuation

_MARKED = {
    (True, False): [Concern.INADEQUATE],
    (False, True): [Concern.WARNING],
    (True, True): [Concern.INADEQUATE, Concern.WARNING],
}


def concerns_on(day: date) -> dict[int, list[Concern]]:
    """Return the concerns of each current value that has any, by its id: the gravest first, and then by code.

    Only the few that have moved are compared with their past. The rest have no concern but their own marks.
    """
    valued = Valuation.objects.filter(date=day).current()
    marked = valued.filter(Q(failed_adequacy=True) | Q(warned=True))
    rows = marked.values_list("pk", "security__code", "failed_adequacy", "warned")
    found = {pk: (code, _MARKED[failed, warned]) for pk, code, failed, warned in rows}
    for each in valued.unsteady(day).with_previous().light():
        if concerns := each.concerns:
            found[each.pk] = each.security.code, concerns
    gravity = {concern: place for place, concern in enumerate(Concern)}
    ranked = sorted((gravity[own[0]], code, pk) for pk, (code, own) in found.items())
    return {pk: found[pk][1] for _gravity, _code, pk in ranked}
