"""The public page of the valuation rules."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from core.public.versions import version_or_404
from valuation.public import disclosed


@require_safe
def rules(request: HttpRequest, code: str = "", number: int | None = None) -> HttpResponse:
    versions = [each for each in disclosed.versions() if code in ("", each.methodology.code)]
    context = {"version": version_or_404(versions, number), "versions": versions}
    return render(request, "public/valuation/rules.html", context)
