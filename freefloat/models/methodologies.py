"""Free-float methodologies and their dated versions."""

from decimal import Decimal
from typing import Any

import pgtrigger
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from approvals.models import Version
from approvals.models.triggers import editable_only
from approvals.models.versions import version_constraints
from core.db.constraints import check
from core.models import Audited, Named
from core.presentation import formatting
from freefloat.models.options import CountingOptions, ScopeOptions, TimetableOptions


class Methodology(Audited, Named):
    code = models.SlugField(_("code"), unique=True)

    class Meta:
        verbose_name = _("free-float methodology")
        verbose_name_plural = _("free-float methodologies")
        ordering = ["code"]
        default_permissions = ["view"]
        # Evidence names a methodology by its code.
        triggers = [pgtrigger.ReadOnly(name="code_is_final", fields=["code"])]


class MethodologyVersion(Version, CountingOptions, ScopeOptions, TimetableOptions):
    OF = "methodology"

    methodology = models.ForeignKey(Methodology, models.PROTECT, verbose_name=_("methodology"), related_name="versions")

    class Meta:
        verbose_name = _("methodology version")
        verbose_name_plural = _("methodology versions")
        ordering = ["methodology", "-number"]
        default_permissions = ["view"]
        permissions = [("prepare_methodologyversion", "Can prepare a version of a free-float methodology")]
        constraints = [
            *version_constraints("methodology"),
            check(
                "methodology_keep_rule",
                Q(keep_above=None) ^ Q(keep_within__isnull=False),
                _("Give both figures of the rule for keeping an old value, or neither."),
            ),
        ]
        triggers = [editable_only()]

    def shown(self, coefficient: Decimal | None) -> str:
        """Return a coefficient in the form that this version publishes it, losing no digit of one that has more."""
        exponent: Any = coefficient.normalize().as_tuple().exponent if coefficient else 0
        places = max(self.places, -exponent)
        if self.shown_as_percent:
            return formatting.percent(coefficient, places - 2)
        return formatting.number(coefficient, places)
