"""Sends a figure's evidence as a file.

Its model has `evidence_file()`, and the page or endpoint checks who may see it.
"""

from django.http import Http404, HttpResponse

from core.evidence.formats import EvidenceFile
from core.presentation.spreadsheets import attachment


def download(file: EvidenceFile) -> HttpResponse:
    if not file.document:
        raise Http404
    return attachment(file.document.encode(), "json", file.name)
