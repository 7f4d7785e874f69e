"""The public API of disclosed coefficients and methodologies."""

from core.api import routers
from core.public.api import PublicList
from core.public.versions import PublicVersionSerializer
from freefloat.public import disclosed, serializers


class CoefficientViewSet(PublicList):
    """The latest disclosed value of each security under each methodology, by code. With `on`, as of that day."""

    summary = "Current free-float coefficients"
    query_class = serializers.CurrentQuery
    serializer_class = serializers.PublicValueSerializer
    find = staticmethod(disclosed.current)


class DisclosureViewSet(PublicList):
    """The last to be disclosed comes first, and superseded values stay.

    Give `security` for one security's history, or `since` to fetch what is new.
    """

    summary = "Every disclosed free-float coefficient"
    query_class = serializers.DisclosureQuery
    serializer_class = serializers.PublicValueSerializer
    find = staticmethod(disclosed.disclosures)


class VersionViewSet(PublicList):
    """Each disclosed version in words: past, in force and coming."""

    summary = "Free-float methodologies"
    query_class = serializers.VersionQuery
    serializer_class = PublicVersionSerializer
    find = staticmethod(disclosed.versions)


def register() -> None:
    """Add the endpoints of the public API."""
    routers.public.register("free-float/coefficients", CoefficientViewSet, "coefficient")
    routers.public.register("free-float/disclosures", DisclosureViewSet, "coefficient-disclosure")
    routers.public.register("free-float/methodologies", VersionViewSet, "methodology-version")
