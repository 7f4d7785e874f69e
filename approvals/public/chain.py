"""The public page of the hash chain.

It gives the head alone, since even the chain's length would measure the fund's activity.
"""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from approvals.selectors.chain import chain_head


@require_safe
def head_page(request: HttpRequest) -> HttpResponse:
    return render(request, "public/approvals/chain.html", {"head": chain_head()})
