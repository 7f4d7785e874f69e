from audit.api.public_site import PublishedViewSet
from audit.api.trail import TrailViewSet
from core.api.routers import staff

staff.register("trail", TrailViewSet, "trail")
staff.register("published", PublishedViewSet, "published")
