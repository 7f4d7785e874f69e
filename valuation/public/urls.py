from django.urls import path
from django.utils.translation import gettext_lazy as _

from core.public.site import MenuLink, SiteSection, add_section
from valuation.public import views

app_name = "valuation"
urlpatterns = [
    path("", views.rules, name="rules"),
    path("<slug:code>/<int:number>/", views.rules, name="version"),
]

add_section(
    SiteSection(
        _("Valuation rules"),
        _("How the fund finds the fair value of its securities: the rules in force, and every disclosed version."),
        [MenuLink(_("Valuation rules"), "valuation:rules")],
        order=30,
    )
)
