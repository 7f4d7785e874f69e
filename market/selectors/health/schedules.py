"""What a security's terms and schedule lack."""

from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext as _

from core.engine.notes import CannotCalculate
from core.presentation.formatting import format_note
from market.engine.bonds import Bond, arithmetic_of
from market.engine.schedule_checks import checked
from market.models import Security
from market.presentation.messages import NOTES
from market.selectors.health.report import DataProblem, ProblemType


def of_security(security: Security, bond: Bond | None, day: date) -> Iterator[DataProblem]:
    if security.is_incomplete:
        lacks = {"issuer": not security.issuer_id, "type": not security.type, "face": security.is_bond and not bond}
        names = [str(getattr(Security, name).field.verbose_name) for name, lacking in lacks.items() if lacking]
        text = _("Not given: %(fields)s.") % {"fields": ", ".join(names)}
        yield DataProblem(ProblemType.INCOMPLETE, security.code, text, security=security)
    for fault in _faults(bond, day) if bond else ():
        yield DataProblem(ProblemType.SCHEDULE, security.code, fault, security=security)


def _faults(bond: Bond, day: date) -> Iterator[str]:
    bond = checked(bond)
    notes = [flaw.note for flaw in bond.flaws]
    try:
        with arithmetic_of(bond.code):
            bond.accrued(day)
    except CannotCalculate as why:
        if bond.payments and why.note not in notes:
            notes.append(why.note)
    return (format_note(note, NOTES) for note in notes)
