"""Stored net asset values, each with its evidence."""

from functools import cached_property
from typing import Self

import pgtrigger
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from approvals.models import Proposed
from approvals.models.enums import APPROVED_STATUSES, EDITABLE, Status
from approvals.models.triggers import editable_only
from core.db.fields import ExactField
from core.engine import documents
from core.evidence.formats import EvidenceFile
from core.models.document_field import DocumentField
from core.presentation.formatting import day
from valuation.engine.nav.evidence import NavEvidence
from valuation.models.portfolios import Manager, Pool, Portfolio
from valuation.models.rules import PolicyVersion

# A rejected or superseded proposal never comes back, so it is enough to guard the way in.
ONE_STANDS = pgtrigger.Trigger(
    name="one_stands",
    when=pgtrigger.Before,
    operation=pgtrigger.Insert,
    func="""
        PERFORM pg_advisory_xact_lock(hashtextextended(concat('nav', NEW.portfolio_id, to_json(NEW.date)), 0));
        IF EXISTS (
            SELECT FROM valuation_nav n JOIN approvals_proposal p ON p.id = n.proposal_id
            WHERE n.portfolio_id = NEW.portfolio_id AND n.date = NEW.date
            AND p.status NOT IN ('rejected', 'superseded')
            AND p.id IS DISTINCT FROM (SELECT corrects_id FROM approvals_proposal WHERE id = NEW.proposal_id)
        ) THEN RAISE EXCEPTION 'a portfolio has one NAV for a date, and only a restatement replaces it'; END IF;
        RETURN NEW;
    """,
)


class NavQuerySet(models.QuerySet["Nav"]):
    def standing(self) -> Self:
        return self.filter(proposal__status__in=APPROVED_STATUSES)

    def editable(self) -> Self:
        return self.filter(proposal__status__in=EDITABLE)

    def current(self) -> Self:
        """Keep one NAV for each portfolio and date: the approved one, or else the one on its way.

        A restatement under way is left out.
        """
        live = self.exclude(proposal__status__in=(Status.REJECTED, Status.SUPERSEDED))
        return live.exclude(proposal__corrects__status__in=APPROVED_STATUSES)

    def for_lists(self) -> Self:
        return self.select_related("portfolio", "proposal").defer("document", "valuations")


class Nav(Proposed):
    """One portfolio's net asset value on a date. A draft is struck again in place; a restatement is a new row."""

    portfolio = models.ForeignKey(Portfolio, models.PROTECT, verbose_name=_("portfolio"), related_name="navs")
    date = models.DateField(_("date"), db_index=True)
    version = models.ForeignKey(PolicyVersion, models.PROTECT, verbose_name=_("valuation rules"), related_name="+")
    assets = ExactField(_("assets"), null=True, blank=True)
    liabilities = ExactField(_("liabilities"), null=True, blank=True)
    value = ExactField(_("net asset value"), null=True, blank=True)
    problems = models.PositiveIntegerField(_("problems reported"), default=0)
    struck_at = models.DateTimeField(_("calculated"))
    document = DocumentField(_("evidence"))
    # The id of the stored fair value behind each security's line, by the security's code.
    valuations = models.JSONField(_("fair values"), default=dict)
    # The heading: whose statement it is, as that was on record for its date when it was struck.
    kind = models.CharField(pgettext_lazy("portfolio", "kind"), max_length=10, choices=Pool, default="")
    manager = models.ForeignKey(
        Manager, models.PROTECT, verbose_name=_("management company"), null=True, blank=True, related_name="+"
    )
    portfolio_name = models.CharField(_("portfolio"), max_length=300, default="")
    manager_name = models.CharField(_("management company"), max_length=300, blank=True, default="")

    is_stale: bool  # from `selectors.freshness`

    objects = NavQuerySet.as_manager()

    class Meta:
        verbose_name = _("net asset value")
        verbose_name_plural = _("net asset values")
        ordering = ["-date", "portfolio__code", "-id"]
        default_permissions = ["view"]
        permissions = [("prepare_nav", "Can strike a net asset value")]
        triggers = [
            editable_only(),
            ONE_STANDS,
            pgtrigger.ReadOnly(name="stays_in_place", fields=["portfolio", "date", "proposal"]),
        ]

    def __str__(self) -> str:
        return f"{self.portfolio_name or self.portfolio} · {day(self.date)}"

    def take_heading(self, portfolio: Portfolio) -> bool:
        """Head a draft with its portfolio's name and terms, and say whether that changed anything."""
        terms, before = portfolio.terms_on(self.date), self._heading()
        self.kind, self.manager, self.portfolio_name = terms.kind, terms.manager, portfolio.name
        self.manager_name = terms.manager.name if terms.manager else ""
        return self._heading() != before

    def _heading(self) -> tuple[object, ...]:
        return self.kind, self.manager_id, self.portfolio_name, self.manager_name

    @cached_property
    def evidence(self) -> NavEvidence:
        return documents.loads(self.document, NavEvidence)

    def evidence_file(self) -> EvidenceFile:
        return EvidenceFile(f"nav-{self.portfolio.code}-{self.date}", self.document)
