"""The routes of the admin, the API and the public site."""

from django.conf.urls.i18n import i18n_patterns
from django.contrib import admin
from django.urls import include, path

from approvals.admin.calendar import CalendarPage, feed
from approvals.public.chain import head_page
from core.admin.autocomplete import AutocompleteView
from core.admin.manual import ManualView
from core.admin.one_time_codes import CodeView
from core.public.views import home

urlpatterns = [
    path("admin/autocomplete/", admin.site.admin_view(AutocompleteView.as_view(admin_site=admin.site))),
    path("admin/code/", admin.site.admin_view(CodeView.as_view()), name="code"),
    path("admin/manual/", admin.site.admin_view(ManualView.as_view()), name="manual"),
    path("admin/manual/<slug:page>/", admin.site.admin_view(ManualView.as_view()), name="manual_page"),
    path("admin/calendar/", admin.site.admin_view(CalendarPage.as_view()), name="calendar"),
    path("admin/", admin.site.urls),
    path("api/v1/", include("config.api_urls")),
    path("calendar/<slug:secret>.ics", feed, name="calendar_feed"),
    path("i18n/", include("django.conf.urls.i18n")),
    # The public site. Its language is in the address, so that a link reads the same for whoever it is sent to.
    *i18n_patterns(
        path("", home, name="home"),
        path("chain/", head_page, name="chain"),
        path("free-float/", include("freefloat.public.urls")),
        path("valuation-rules/", include("valuation.public.urls")),
        path("", include("indices.public.urls")),
    ),
]
