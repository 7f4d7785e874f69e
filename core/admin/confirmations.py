"""Holds a form's write back until the person has confirmed each warning about it."""

from collections.abc import Iterable

from django.db.models import Model
from django.http import HttpRequest
from django.utils.translation import gettext as _

from core.presentation import formatting
from core.validation.errors import Refused
from core.validation.warnings import RecordWarning, warnings_about


def confirm_warnings(request: HttpRequest, records: Iterable[Model], *, named: bool = False) -> None:
    """Refuse, and so undo, the saving of these records unless every warning about them is ticked.

    A tick sends back the warning's words, so it covers no other warning, nor the same one about another value.
    The form shows `request.warnings`, through "core/ui/warnings.html". If `named`, each starts with its record.
    """
    ticked = request.POST.getlist("warning_seen")
    shown = {text: text in ticked for text in (_text(each, named) for each in warnings_about(records))}
    if not all(shown.values()):
        request.warnings = shown  # type: ignore[attr-defined]
        raise Refused(_("Nothing is saved yet. Correct the form, or tick each warning to confirm that all is right."))


def _text(warning: RecordWarning, named: bool) -> str:
    value = getattr(warning.record, warning.field)
    text = f"{warning.label} ({formatting.value_text(value)}): {warning.message}" if value else str(warning)
    text = f"{warning.record} · {text}" if named else text
    return " ".join(text.splitlines())  # a browser would send a line break back changed
