"""The admin's theme, as Unfold's settings."""

from django.templatetags.static import static

_BLUE = {
    "50": "#eff6ff",
    "100": "#dbeafe",
    "200": "#bfdbfe",
    "300": "#93c5fd",
    "400": "#7db4fb",
    "500": "#4f93f7",
    "600": "#1d5fd1",
    "700": "#1a4fae",
    "800": "#1b428b",
    "900": "#1b386e",
    "950": "#142445",
}

UNFOLD = {
    "SITE_TITLE": "Fairfloat",
    "SITE_HEADER": "Fairfloat",
    "SITE_SYMBOL": "donut_small",
    "SITE_FAVICONS": [{"rel": "icon", "type": "image/svg+xml", "href": lambda request: static("core/icon.svg")}],
    "LOGIN": {"form": "core.security.forms.SignInForm"},
    "SHOW_LANGUAGES": True,
    "ENVIRONMENT": "demo.notices.admin_label",
    "COLORS": {"primary": _BLUE},
    "STYLES": [lambda request: static("core/ui.css"), lambda request: static("core/admin.css")],
    "SCRIPTS": [lambda request: static("core/charts.js")],
    "DASHBOARD_CALLBACK": "approvals.admin.home.home_context",
    "ACCOUNT": {"navigation": "core.web.navigation.account_links"},
    "SIDEBAR": {"navigation": "core.web.navigation.sidebar"},
}
