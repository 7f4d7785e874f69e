from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.models.audited import Audited
from core.models.user import User


class SavedLayout(Audited):
    """How files with certain headings are read. `core.importers.layouts.layout.Layout` explains the choices."""

    MAX_NAME = 100

    name = models.CharField(pgettext_lazy("layout", "name"), max_length=MAX_NAME)
    # None for one that the staff share. Any other reads only its owner's files.
    owner = models.ForeignKey(
        User, models.PROTECT, verbose_name=_("private to"), null=True, blank=True, editable=False, related_name="+"
    )
    version = models.PositiveIntegerField(_("version"), default=1, editable=False)
    table = models.CharField(_("table"), max_length=50)
    columns = models.JSONField(_("headings"), default=dict)
    values = models.JSONField(_("values for all rows"), default=dict, blank=True)
    asked = models.JSONField(_("asked with each file"), default=list, blank=True)
    words = models.JSONField(_("translated words"), default=dict, blank=True)
    scales = models.JSONField(_("units of figures"), default=dict, blank=True)
    skip_unknown = models.BooleanField(_("leave out rows about what is not on record"), default=False)

    class Meta:
        verbose_name = _("file layout")
        verbose_name_plural = _("file layouts")
        ordering = ["name", "pk"]
        permissions = [
            ("share_savedlayout", "Can use and keep the staff's layouts"),
            ("view_every_savedlayout", "Can view everyone's layouts"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["owner", "name"], nulls_distinct=False, name="one_layout_a_name")
        ]

    def __str__(self) -> str:
        return self.name
