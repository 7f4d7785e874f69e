"""The public is told the head and nothing else: even the chain's length would measure the fund's activity."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe
from rest_framework import serializers

from approvals.selectors.chain import chain_head
from core.public.api import PageQuery, PublicList


@require_safe
def head_page(request: HttpRequest) -> HttpResponse:
    return render(request, "public/approvals/chain.html", {"head": chain_head()})


class ChainHeadSerializer(serializers.Serializer[Any]):
    head = serializers.CharField(help_text="SHA-256, in hexadecimal.")


class ChainHeadViewSet(PublicList):
    """One record. Keep it: `fairfloat verify --all --head HASH` shows that nothing before it has changed since."""

    summary = "Head of the hash chain"
    query_class = PageQuery
    serializer_class = ChainHeadSerializer
    find = staticmethod(lambda: [{"head": chain_head()}])
