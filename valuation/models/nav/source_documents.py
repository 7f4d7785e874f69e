"""The documents that people name or attach as the ground for an operation."""

from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from core.db.constraints import check
from core.models import Audited, Loaded
from valuation.models.nav.operations import Operation


class SourceDocument(Audited, Loaded):
    """A document named for an operation, with its file in `load` if one was attached."""

    operation = models.ForeignKey(Operation, models.CASCADE, verbose_name=_("operation"), related_name="+")
    title = models.CharField(_("document"), max_length=255)

    class Meta:
        verbose_name = _("source document")
        verbose_name_plural = _("source documents")
        ordering = ["id"]
        default_permissions = ["view"]
        constraints = [check("source_document_title", ~Q(title=""))]

    def __str__(self) -> str:
        return self.title
