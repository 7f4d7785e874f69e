"""Extraordinary changes to the indices."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposed
from approvals.models.triggers import editable_only
from core.db.constraints import check, one_of
from core.db.fields import ExactField, RatioField, choices_of
from core.engine import documents
from core.models import Audited
from core.presentation.formatting import day
from indices.engine.corporate_actions import OF_ANY_SECURITY, OF_BONDS_ONLY, ActionType, CorporateAction, fields_of
from indices.engine.impact_preview import Preview
from indices.models.definitions import Index
from indices.models.labels import ACTION_TYPES
from market.engine.enums import BOND_TYPES
from market.models import Security

DETAILS = ("index", "security", "other", "decided_on", "ratio", "until", "quantity", "other_quantity")


class Change(Audited, Proposed):
    """A corporate action, or a decision of the exchange, between reviews. The rules give its treatment."""

    happening = models.CharField(_("what happened"), max_length=20, choices=choices_of(ACTION_TYPES))
    index = models.ForeignKey(Index, models.PROTECT, verbose_name=_("index"), null=True, blank=True, related_name="+")
    security = models.ForeignKey(
        Security, models.PROTECT, verbose_name=_("security"), null=True, blank=True, related_name="+"
    )
    other = models.ForeignKey(
        Security,
        models.PROTECT,
        verbose_name=_("share of the other company"),
        null=True,
        blank=True,
        related_name="+",
        help_text=_("The other side of the merger or accession. Leave it blank if that company is in no index."),
    )
    date = models.DateField(_("takes effect on"))
    decided_on = models.DateField(
        _("decided on"),
        null=True,
        blank=True,
        help_text=_("New factors use the prices of the trading day before it. Blank: the eve of taking effect."),
    )
    ratio = RatioField(_("new shares per old one"), null=True, blank=True)
    until = models.DateField(
        _("market prices resume on"),
        null=True,
        blank=True,
        help_text=_("If it is not known yet, leave it blank, and enter the completion of the reorganisation later."),
    )
    quantity = ExactField(_("new quantity, net of treasury shares"), null=True, blank=True)
    other_quantity = ExactField(_("new quantity of the other company"), null=True, blank=True)
    reason = models.TextField(_("grounds"), help_text=_("The issuer's notice or the decision. It is not made public."))

    class Meta:
        verbose_name = _("extraordinary change")
        verbose_name_plural = _("extraordinary changes")
        ordering = ["-date", "-id"]
        default_permissions = ["view"]
        permissions = [("prepare_change", "Can propose an extraordinary change")]
        constraints = [
            one_of("change_happening", "happening", ActionType),
            check("change_until", Q(until__gt=F("date")), _("It must end after the day that it starts.")),
            check("change_decided", Q(decided_on__lte=F("date")), _("It cannot take effect before it is decided.")),
            check(
                "change_figures",
                Q(ratio__gt=0, quantity__gt=0, other_quantity__gt=0),
                _("The value must be above zero."),
            ),
        ]
        triggers = [editable_only()]

    def __str__(self) -> str:
        return f"{self.get_happening_display()} · {self.subject} · {day(self.date)}"

    @property
    def subject(self) -> str:
        named = self.security or self.index
        return named.code if named else ""

    def clean(self) -> None:
        if self.happening in ACTION_TYPES and (faults := dict(self._faults(ActionType(self.happening)))):
            raise ValidationError(faults)

    def occurrence(self) -> CorporateAction:
        """Return the change as the engine takes it."""
        return CorporateAction(
            ActionType(self.happening),
            self.subject,
            self.date,
            self.decided_on,
            self.ratio,
            self.until,
            self.quantity,
            self.other.code if self.other else None,
            self.other_quantity,
        )

    def submitted_preview(self) -> Preview | None:
        """Return the impact preview that was submitted, or None while the change is with its author."""
        submission = None if self.proposal.is_editable else self.proposal.submission
        return documents.loads(submission.evidence.document, Preview) if submission else None

    def _faults(self, happening: ActionType) -> Iterator[tuple[str, Any]]:
        needed = {
            "index": True,
            "security": True,
            "ratio": True,
            "quantity": self.until is not None or happening == ActionType.COMPLETION,
            "other_quantity": self.until is not None and self.other is not None,
            "until": self.quantity is not None or self.other_quantity is not None,
            "other": self.other_quantity is not None,
        }
        for name in DETAILS:
            is_given = getattr(self, name) is not None
            if name not in fields_of(happening) and is_given:
                yield name, _("This does not apply to this type of change.")
            elif name in fields_of(happening) and needed.get(name) and not is_given:
                yield name, _("This field is required.")
        for name, security in (("security", self.security), ("other", self.other)):
            is_of_bonds = happening in OF_BONDS_ONLY
            if security and happening not in OF_ANY_SECURITY and (security.type in BOND_TYPES) != is_of_bonds:
                yield name, _("This can happen only to a bond.") if is_of_bonds else _("This applies only to shares.")
        if self.other and self.other == self.security:
            yield "other", _("Choose a share of another company.")
        if self.index and self.index.is_composite:
            yield "index", _("A composite has no weight factors.")
        if self.ratio and happening == ActionType.SPLIT and self.ratio <= 1:
            yield "ratio", _("A split's ratio is above 1: one share into ten is 10.")
        if self.ratio and happening == ActionType.CONSOLIDATION and self.ratio >= 1:
            yield "ratio", _("A consolidation's ratio is below 1: ten shares into one is 0.1.")
