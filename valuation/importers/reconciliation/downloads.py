"""Statements as downloads, for the admin and the API alike."""

import io

from django.http import FileResponse, HttpResponse

from core.presentation.spreadsheets import download
from valuation.engine.reconciliation import compared_lines
from valuation.importers.reconciliation.statement import sheet_of
from valuation.models import Nav, Reconciliation


def our_file(nav: Nav) -> HttpResponse:
    """Return a complete NAV's lines, in the layout that a reconciliation reads."""
    code = nav.portfolio.code
    return download(
        sheet_of(compared_lines(nav.evidence.result.lines), code, nav.date), "xlsx", f"lines-{code}-{nav.date}"
    )


def sent_file(reconciliation: Reconciliation) -> FileResponse:
    content, name = io.BytesIO(reconciliation.content), "".join(filter(str.isprintable, reconciliation.name))
    return FileResponse(content, as_attachment=True, filename=name, content_type="application/octet-stream")
