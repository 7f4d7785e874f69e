"""The kit that every app's admin is built from.

Base classes are in `base` and `audited`, custom pages in `pages`, forms in `core.web.forms`, sidebar entries in
`core.web.navigation`, and the parts of a page in the `ui` and `charts` template tags.
"""

from core.admin import devices, loads, tokens  # noqa: F401
from core.admin.audited import AuditedAdmin, AuditedInline
from core.admin.base import ModelAdmin, ReadOnlyAdmin, ReadOnlyInline, Route
from core.admin.columns import badge, link, number_column
from core.admin.file_pages import FileForm, FilePage
from core.admin.jobs import job_url
from core.admin.long_reports import LongReportPage
from core.admin.pages import FormPage, Page
from core.web.links import Button, admin_url

__all__ = [
    "AuditedAdmin",
    "AuditedInline",
    "Button",
    "FileForm",
    "FilePage",
    "FormPage",
    "LongReportPage",
    "ModelAdmin",
    "Page",
    "ReadOnlyAdmin",
    "ReadOnlyInline",
    "Route",
    "admin_url",
    "badge",
    "job_url",
    "link",
    "number_column",
]
