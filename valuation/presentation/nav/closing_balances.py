"""A NAV's closing position, as the rows of a file of opening balances."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from io import BytesIO
from typing import Any

from django.http import FileResponse, Http404
from django.utils.translation import gettext as _

from core.engine.notes import CannotCalculate
from core.importers.exporting.export import CONTENT_TYPES, write_rows
from core.importers.schema.tables import table_named
from core.validation.errors import Refused
from valuation.engine.nav.balances import BalanceItem, StatedBalance
from valuation.engine.nav.moving_out import closing_balances
from valuation.models import Nav
from valuation.presentation.messages import note_text

TABLE = "opening_balances"


def closing_file(navs: Sequence[Nav], extension: str) -> bytes:
    """Return a file that loads as opening balances. Each NAV gives what its own evidence holds."""
    table, stream = table_named(TABLE), BytesIO()
    records = [record for nav in navs for record in _records(nav)]
    write_rows(table, ([record[name] for name in table.lookups] for record in records), stream, extension)
    return stream.getvalue()


def download(nav: Nav, extension: str) -> FileResponse:
    if extension not in CONTENT_TYPES:
        raise Http404
    content, name = BytesIO(closing_file([nav], extension)), f"{TABLE}-{nav.portfolio.code}-{nav.date}.{extension}"
    return FileResponse(content, as_attachment=True, filename=name, content_type=CONTENT_TYPES[extension])


def _records(nav: Nav) -> Iterator[dict[str, Any]]:
    evidence = nav.evidence
    try:
        balances = closing_balances(evidence.books, nav.date, evidence.rules, evidence.result)
    except CannotCalculate as stop:
        said = _("The position of %(nav)s cannot be stated as balances.") % {"nav": nav}
        raise Refused(f"{said} {note_text(stop.note)}") from stop
    for each in balances:
        yield asdict(each) | {
            "portfolio": evidence.books.portfolio,
            "item": each.item.value,
            "measure": each.measure and each.measure.value,
            "subordinated": each.subordinated or None,
            "property": each.estate,
            "note": _note(each),
        }


def _note(balance: StatedBalance) -> str:
    has_no_cost = balance.item in (BalanceItem.SECURITY, BalanceItem.PROPERTY) and balance.opened is None
    return _("The amount is its value in this NAV, not its cost.") if has_no_cost else ""
