"""The public API of the disclosed valuation rules."""

from core.api import routers
from core.public.api import PageQuery, PublicList
from core.public.versions import PublicVersionSerializer
from valuation.public import disclosed


class ValuationRulesViewSet(PublicList):
    """Each disclosed version in words: past, in force and coming."""

    summary = "Valuation rules"
    query_class = PageQuery
    serializer_class = PublicVersionSerializer
    find = staticmethod(disclosed.versions)


def register() -> None:
    """Add the endpoints of the public API."""
    routers.public.register("valuation/rules", ValuationRulesViewSet, "valuation-rules")
