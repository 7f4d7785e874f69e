"""What expert inputs and appraisals share. Each is approved, and is the same for every portfolio [1.3]."""

from typing import Any, ClassVar, Self, TypeVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from approvals.models import Proposed
from approvals.models.enums import APPROVED_STATUSES
from core.models import Audited, Loaded
from market.models import Security

J = TypeVar("J", bound="Judgement")


class JudgementQuerySet(models.QuerySet[J]):
    def standing(self) -> Self:
        """Keep those that are approved and not superseded."""
        return self.filter(proposal__status__in=APPROVED_STATUSES)


class Judgement(Audited, Proposed, Loaded):
    """An expert input or an appraisal. Two that are approved and not superseded never agree in all of `KEY`."""

    KEY: ClassVar[tuple[str, ...]]

    security = models.ForeignKey(
        Security, models.PROTECT, verbose_name=_("security"), null=True, blank=True, related_name="+"
    )
    date = models.DateField(_("date"))

    objects = JudgementQuerySet.as_manager()

    class Meta:
        abstract = True

    @classmethod
    def stated_names(cls) -> list[str]:
        """Return the names of the fields that its author gives."""
        return [field.name for field in cls._meta.fields if field.name not in ("id", "proposal", "load")]

    def stated(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.stated_names()}

    def title(self) -> str:
        """Return its title, which is the same in every language, since its proposal stores it."""
        return f"{self.subject_code()} · {self.date:%d.%m.%Y}"

    def subject_code(self) -> str:
        raise NotImplementedError

    @property
    def bears_on_securities(self) -> bool:
        """Say whether it can change a security's fair value. The others bear on NAV alone."""
        raise NotImplementedError
