"""Stored fair values. A correction adds a row beside the old one."""

import datetime
from decimal import Decimal
from functools import cached_property
from typing import Self

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Exists, F, Func, Max, OuterRef, Q, Subquery
from django.db.models.functions import Abs, Cast
from django.db.models.lookups import GreaterThan, LessThanOrEqual
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from core.db.constraints import append_only, check
from core.db.fields import ExactField, choices_of
from core.engine import documents
from core.engine.decimals import ratio
from core.evidence.formats import EvidenceFile
from core.models.document_field import DocumentField
from core.presentation.formatting import day
from market.models import Security
from valuation.engine.fair_value.bond_yield import BondYield, bond_yield
from valuation.engine.fair_value.evidence import FORMAT, Evidence
from valuation.engine.fair_value.facts import Facts
from valuation.engine.fair_value.result import FairValue
from valuation.models import labels
from valuation.models.fair_value.runs import ValuationRun
from valuation.models.rules import version_in_force

LEVELS = [(1, _("Level 1")), (2, _("Level 2")), (3, _("Level 3"))]
# How far back a value is sought to compare with. It spans two month ends.
COMPARED_WITHIN = datetime.timedelta(days=45)


class Concern(models.TextChoices):
    """Why a valuation is an exception, the gravest first."""

    NO_VALUE = "no_value", pgettext_lazy("exception", "No value")
    INADEQUATE = "inadequate", pgettext_lazy("exception", "Failed adequacy test")
    LEVEL = "level", pgettext_lazy("exception", "Change of level")
    MOVE = "move", pgettext_lazy("exception", "Large move")
    WARNING = "warning", pgettext_lazy("exception", "Warning")


class _Item(Func):
    """An item of an array, counted from 1. It is null beyond the array's end."""

    template = "(%(expressions)s]"
    arg_joiner = ")["


class ValuationQuerySet(models.QuerySet["Valuation"]):
    def current(self) -> Self:
        """Keep those that no correction has replaced."""
        return self.filter(~_replaced())

    def with_replaced(self) -> Self:
        return self.annotate(is_replaced=_replaced())

    def with_rules_replaced(self) -> Self:
        """Mark those for whose date other rules have been adopted since."""
        return self.annotate(rules_replaced=~Q(run__version=version_in_force()))

    def light(self) -> Self:
        """Fetch the security and leave out the documents, for lists."""
        return self.select_related("security").defer("facts_document", "result_document")

    def with_yields(self) -> Self:
        """Fetch the security, the documents and each run once, for lists that show `bond_yield`."""
        return self.select_related("security").defer(None).prefetch_related("run")

    def with_previous(self) -> Self:
        """Annotate each with the security's current valuation of the last recent date on which it had a value."""
        earlier = Valuation.objects.filter(security=OuterRef("security"), date__lt=OuterRef("date"))
        recent = earlier.filter(date__gte=Cast(OuterRef("date") - COMPARED_WITHIN, models.DateField()))
        last = recent.current().exclude(value=None).order_by("-date", "-number")
        return self.annotate(
            **{f"previous_{name}": Subquery(last.values(name)[:1]) for name in ("date", "value", "level")},
            comparable_value=_comparable(F("previous_date"), F),
            large_move=F("run__version__large_move"),
            currency_bonds_at_home=F("run__version__currency_bonds_at_home"),
        )

    def concerning(self, *concerns: Concern) -> Self:
        """Keep those with any of these concerns. It needs `with_previous`."""
        move = Abs(F("comparable_value") - F("previous_value")) * 100
        conditions = {
            Concern.NO_VALUE: Q(value=None),
            Concern.INADEQUATE: Q(failed_adequacy=True),
            Concern.LEVEL: Q(level__lt=F("previous_level")) | Q(level__gt=F("previous_level")),
            Concern.MOVE: Q(GreaterThan(move, F("previous_value") * F("large_move"))),
            Concern.WARNING: Q(warned=True),
        }
        return self.filter(Q(*(conditions[each] for each in concerns), _connector=Q.OR))

    def without_plainly_calm(self, day: datetime.date) -> Self:
        """Keep this day's, less those that are unmarked and much as on the date valued before."""
        return self.filter(Q(failed_adequacy=True) | Q(warned=True) | Q(pk__in=self.unsteady(day)), date=day)

    def unsteady(self, day: datetime.date) -> Self:
        """Keep this day's, less those whose value and level are much as on the date valued before.

        It takes one join. What is left still needs `with_previous`, which is too slow for every security of a large
        exchange.
        """
        recent = Valuation.objects.filter(date__lt=day, date__gte=day - COMPARED_WITHIN)
        before = recent.current().filter(date=recent.aggregate(last=Max("date"))["last"] or datetime.date.min)
        move = Abs(_comparable(F("date"), OuterRef) - F("value")) * 100
        alike = before.filter(
            LessThanOrEqual(move, F("value") * OuterRef("run__version__large_move")),
            security=OuterRef("security"),
            level=OuterRef("level"),
        )
        return self.filter(~Exists(alike), date=day)


def _comparable(since: F, column: type[F]) -> Func:
    changes_before = Func(since, column("held_changes"), function="width_bucket", output_field=models.IntegerField())
    return _Item(column("held_worth"), changes_before + 1, output_field=ExactField())


def _replaced() -> Exists:
    same = Valuation.objects.filter(security=OuterRef("security"), date=OuterRef("date"))
    return Exists(same.filter(number__gt=OuterRef("number")))


class Valuation(models.Model):
    """The fair value of one unit of a security on a date.

    `digest` is the SHA-256 of `document`; `fingerprint` tells a change.
    """

    run = models.ForeignKey(ValuationRun, models.PROTECT, verbose_name=_("valuation run"), related_name="valuations")
    security = models.ForeignKey(
        Security, models.PROTECT, verbose_name=_("security"), related_name="valuations", db_index=False
    )
    date = models.DateField(_("date"), db_index=True)
    number = models.PositiveSmallIntegerField(_("version"), default=1)
    type = models.CharField(_("type"), max_length=3, choices=choices_of(labels.PRICE_TYPES), blank=True)
    level = models.PositiveSmallIntegerField(pgettext_lazy("IFRS 13", "level"), choices=LEVELS, null=True, blank=True)
    value = ExactField(_("fair value"), null=True, blank=True)
    currency = models.CharField(_("currency"), max_length=3)
    failed_adequacy = models.BooleanField(_("failed the adequacy test"), default=False)
    impaired = models.BooleanField(_("impaired"), default=False)
    warned = models.BooleanField(_("has warnings"), default=False)
    held_changes = ArrayField(models.DateField(), default=list, blank=True)  # these two as in `moves.HeldValue`
    held_worth = ArrayField(ExactField(), default=list, blank=True)
    facts_document = DocumentField(blank=True)  # blank if the facts could not be gathered
    result_document = DocumentField()
    digest = models.CharField("SHA-256", max_length=64, blank=True)
    fingerprint = models.CharField(max_length=64)
    actor = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, verbose_name=_("valued by"), null=True, blank=True, related_name="+"
    )
    created_at = models.DateTimeField(_("valued at"), default=timezone.now)

    is_stale: bool  # from `selectors.freshness`
    is_replaced: bool  # from `with_replaced`
    rules_replaced: bool  # from `with_rules_replaced`
    previous_date: datetime.date | None  # these six from `with_previous`
    previous_value: Decimal | None
    previous_level: int | None
    comparable_value: Decimal | None  # with the splits and payments since the previous date undone
    large_move: Decimal
    currency_bonds_at_home: bool

    objects = ValuationQuerySet.as_manager()

    class Meta:
        verbose_name = _("fair value")
        verbose_name_plural = _("fair values")
        default_permissions = ["view"]
        permissions = [("prepare_valuation", "Can start the valuation of securities")]
        constraints = [
            models.UniqueConstraint(fields=["security", "date", "number"], name="valuation_once"),
            check(
                "valuation_typed",
                Q(value=None, type="", level=None) | Q(~Q(type=""), value__isnull=False, level__isnull=False),
            ),
        ]
        triggers = [append_only()]

    def __str__(self) -> str:
        return f"{self.security.code} · {day(self.date)}"

    @cached_property
    def result(self) -> FairValue:
        return documents.loads(self.result_document, FairValue)

    @cached_property
    def bond_yield(self) -> BondYield:
        """Return the yield and duration, from the evidence, so that a value stored by any release has them.

        A list needs `with_yields`.
        """
        facts = documents.loads(self.facts_document, Facts) if self.facts_document else None
        return bond_yield(facts, self.result, self.run.market_day) if facts and facts.is_bond else BondYield()

    @property
    def document(self) -> str:
        """Return the whole evidence as canonical JSON, put together from its stored parts.

        It is blank without facts.
        """
        if not self.facts_document:
            return ""
        return (
            f'{{"facts":{self.facts_document},"format":"{FORMAT}","market":{self.run.market},'
            f'"result":{self.result_document},"rules":{self.run.rules}}}'
        )

    def evidence_file(self) -> EvidenceFile:
        return EvidenceFile(f"fair-value-{self.security.code}-{self.date}-v{self.number}", self.document)

    def evidence(self) -> Evidence | None:
        return documents.loads(self.document, Evidence) if self.facts_document else None

    @property
    def move(self) -> Decimal | None:
        """Return the change from the previous value, in percent. It needs `with_previous`."""
        if self.comparable_value is None or not self.previous_value:
            return None
        return ratio(100 * (self.comparable_value - self.previous_value), self.previous_value, 2)

    @property
    def concerns(self) -> list[Concern]:
        """Return why it is an exception, as `concerning` finds it. It needs `with_previous`."""
        now, before = self.comparable_value, self.previous_value
        compared = self.value is not None and before is not None
        found = {
            Concern.NO_VALUE: self.value is None,
            Concern.INADEQUATE: self.failed_adequacy,
            Concern.LEVEL: compared and self.level != self.previous_level,
            Concern.MOVE: now is not None and before is not None and abs(now - before) * 100 > before * self.large_move,
            Concern.WARNING: self.warned,
        }
        return [concern for concern, holds in found.items() if holds]
