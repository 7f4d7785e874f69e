"""The pages of a methodology, which lead to its versions, whichever app it belongs to."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django.contrib import admin
from django.db.models import Model, OuterRef, QuerySet, Subquery
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from approvals.admin.versions import NewVersionPage
from approvals.models import Version
from approvals.workflows.versions import VersionProposalType
from core.admin import Button, Page, ReadOnlyAdmin, admin_url, number_column

IN_FORCE = number_column("in_force", _("version in force"))


class MethodologyPage(Page):
    template_name = "approvals/methodology.html"

    @cached_property
    def source(self) -> Version:
        """Return the version that a draft starts from.

        It is the approved one that starts last, so that no coming change is undone.
        """
        source: Version = self.object.versions.approved().latest_first().first() or self.object.versions.first()
        return source

    def preparing_buttons(self) -> Sequence[Button]:
        return [Button(NewVersionPage.title, admin_url(self.source, "next"), "add", "primary")]

    def get_buttons(self) -> Sequence[Button]:
        return self.preparing_buttons() if self.actor.has_perm(self.model_admin.kind.prepare_permission) else []

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        versions = self.object.versions
        current = versions.in_force(timezone.localdate()).select_related("body").first()
        return super().get_context_data(
            current=current,
            sections=current and self.model_admin.admin_site.get_model_admin(versions.model).describe(current),
            versions=[(version, admin_url(version)) for version in versions.select_related("proposal")],
            **kwargs,
        )


class MethodologiesAdmin(ReadOnlyAdmin):
    kind: VersionProposalType[Any]
    search_fields = ["code", "name", "name_en"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        model = self.kind.model
        current = model.objects.filter(**{model.OF: OuterRef("pk")}).in_force(timezone.localdate())
        return super().get_queryset(request).annotate(in_force=Subquery(current.values("number")))

    @admin.display(description=_("name"))
    def title(self, methodology: Model) -> str:
        return str(methodology)
