from audit.api.public_site import PublicSiteViewSet
from audit.api.trail import TrailViewSet
from core.api.routers import staff


def register() -> None:
    """Add the endpoints of the staff API."""
    staff.register("trail", TrailViewSet, "trail")
    staff.register("published", PublicSiteViewSet, "published")
