"""The head of the hash chain in the public API."""

from typing import Any

from rest_framework import serializers

from approvals.selectors.chain import chain_head
from core.api import routers
from core.public.api import PageQuery, PublicList


class ChainHeadSerializer(serializers.Serializer[Any]):
    head = serializers.CharField(help_text="SHA-256, in hexadecimal.")


class ChainHeadViewSet(PublicList):
    """One record. Keep it: `fairfloat verify --all --head HASH` shows that nothing before it has changed since."""

    summary = "Head of the hash chain"
    query_class = PageQuery
    serializer_class = ChainHeadSerializer
    find = staticmethod(lambda: [{"head": chain_head()}])


def register() -> None:
    """Add the head of the hash chain to the public API."""
    routers.public.register("chain", ChainHeadViewSet, "chain")
