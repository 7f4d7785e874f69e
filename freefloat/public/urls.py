from django.urls import path, re_path
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from core.public.queries import CODE, EXTENSION
from core.public.site import MenuLink, SiteSection, add_section
from freefloat.public import disclosed, views
from freefloat.public.feeds import DisclosureFeed

app_name = "freefloat"
urlpatterns = [
    path("", views.coefficients, name="list"),
    re_path(rf"^coefficients{EXTENSION}\Z", views.coefficients, name="list_download"),
    re_path(rf"^securities/{CODE}/\Z", views.security, name="security"),
    re_path(rf"^securities/{CODE}/history{EXTENSION}\Z", views.history, name="history_download"),
    path("methodologies/", views.methodologies, name="methodologies"),
    path("methodologies/<slug:code>/", views.methodology, name="methodology"),
    path("methodologies/<slug:code>/<int:number>/", views.methodology, name="version"),
    path("feed.atom", require_safe(DisclosureFeed()), name="feed"),
]

add_section(
    SiteSection(
        _("Free-float coefficients"),
        _("The part of each share issue that is in free float, with its history and the rules that it is found by."),
        [
            MenuLink(_("Free-float coefficients"), "freefloat:list"),
            MenuLink(_("Free-float methodologies"), "freefloat:methodologies"),
        ],
        order=10,
        template="public/freefloat/latest.html",
        preview=lambda: disclosed.disclosures()[:8],
    )
)
