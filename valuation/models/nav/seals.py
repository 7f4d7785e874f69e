"""The record of which operations approved NAVs have used."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from core.db.constraints import append_only
from valuation.models.nav.navs import Nav
from valuation.models.nav.operations import Operation


class Seal(models.Model):
    """The first approved NAV that used an operation. From then on the operation is reversed rather than edited."""

    operation = models.OneToOneField(Operation, models.PROTECT, verbose_name=_("operation"), primary_key=True)
    nav = models.ForeignKey(Nav, models.PROTECT, verbose_name=_("net asset value"), related_name="seals")

    class Meta:
        verbose_name = _("use in an approved NAV")
        verbose_name_plural = _("uses in approved NAVs")
        default_permissions = ()
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.operation} · {self.nav}"
