"""What a security's terms and schedule lack."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from core.formatting import worded
from core.notes import CannotCalculate
from market.bonds import Bond, arithmetic_of
from market.health.findings import Finding, Kind
from market.models import Security
from market.wholeness import checked
from market.wordings import NOTES


def of_security(security: Security, bond: Bond | None, day: date) -> Iterator[Finding]:
    if security.is_incomplete:
        lacks = {"issuer": not security.issuer_id, "type": not security.type, "face": security.is_bond and not bond}
        names = [str(getattr(Security, name).field.verbose_name) for name, lacking in lacks.items() if lacking]
        text = _("Not given: %(fields)s.") % {"fields": ", ".join(names)}
        yield Finding(Kind.INCOMPLETE, security.code, text, security=security)
    for fault in _faults(bond, day) if bond else ():
        yield Finding(Kind.SCHEDULE, security.code, fault, security=security)


def _faults(bond: Bond, day: date) -> Iterator[str]:
    bond = checked(bond)
    notes = [flaw.note for flaw in bond.flaws]
    try:
        with arithmetic_of(bond.code):
            bond.accrued(day)
    except CannotCalculate as why:
        if bond.payments and why.note not in notes:
            notes.append(why.note)
    return (worded(note, NOTES) for note in notes)
