"""The auditor's pages."""

from django.contrib import admin
from django.urls import URLPattern

from audit.admin.public_site import PublicSitePage
from audit.admin.trail import TrailPage, WorkbookPage
from audit.admin.verification import VerifyPage
from audit.models import Trail
from core.admin import ReadOnlyAdmin, Route


@admin.register(Trail)
class TrailAdmin(ReadOnlyAdmin):
    routes = [
        Route("", TrailPage, "changelist"),
        Route("trail.xlsx", WorkbookPage, "workbook"),
        Route("published/", PublicSitePage, "published"),
        Route("verify/", VerifyPage, "verify"),
    ]

    def get_urls(self) -> list[URLPattern]:
        """Return the routes, without Django's pages for one record."""
        return super().get_urls()[: len(self.routes)]
