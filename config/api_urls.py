"""The routes under /api/v1/. They are registered here, and not at start-up, so that no command imports the views."""

from django.urls import include, path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from approvals.api import routes as approvals
from audit.api import routes as audit
from core.api import routers
from core.api import routes as core
from core.api.me import MeViewSet
from core.api.tables import TableViewSet
from fairfloat.renamed.discovery import discover
from freefloat.api import routes as freefloat
from indices.api import routes as indices
from market.api import routes as market
from valuation.api import routes as valuation

for routes in (core, market, approvals, freefloat, indices, valuation, audit):
    routes.register()
discover("api.routes", "api.public")

app_name = "api"
urlpatterns = [
    path("", RedirectView.as_view(pattern_name="api:docs")),
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
    path("public/", include((routers.public.urls, "public"))),
    path("me/", MeViewSet.as_view({"get": "retrieve"}), name="me"),
    path("tables/", TableViewSet.as_view({"get": "list"}), name="tables"),
    path("tables/<slug:name>.<slug:extension>", TableViewSet.as_view({"get": "export"}), name="table"),
    *routers.staff.urls,
]
