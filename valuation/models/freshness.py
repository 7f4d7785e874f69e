"""Which of the app's tables are facts, and how far into the journal of their changes each stored figure has read."""

from django.db import models

from approvals.models.enums import APPROVED_STATUSES
from market.models.changes import track_records
from valuation.models.fair_value.appraisals import Appraisal
from valuation.models.fair_value.expert_inputs import ExpertInput
from valuation.models.nav.balances import OpeningBalance
from valuation.models.nav.navs import Nav
from valuation.models.nav.operations import Operation
from valuation.models.portfolios import Estate, Portfolio
from valuation.models.rules import PolicyVersion
from valuation.models.terms import FormerTerms


class NavCheckpoint(models.Model):
    """The journal's position when a NAV was last struck, or checked for late corrections.

    `edition` is that of the engine's rulings then, so that a corrected ruling has every NAV checked again.
    """

    nav = models.OneToOneField(Nav, models.CASCADE, primary_key=True, related_name="checkpoint")
    position = models.BigIntegerField(db_index=True)
    edition = models.PositiveSmallIntegerField(db_index=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.nav)


class ValuationCheckpoint(models.Model):
    """The journal's position when a day's securities were last valued."""

    date = models.DateField(unique=True)
    position = models.BigIntegerField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.date)


class LimitCheckpoint(models.Model):
    """The journal's position when the NAVs were last checked against their limits again. There is one row."""

    position = models.BigIntegerField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.position)


# These triggers see what is loaded as approved elsewhere. An approval here is entered by its type of proposal.
_APPROVED = f"""EXISTS (
    SELECT FROM approvals_proposal
    WHERE id = (version ->> 'proposal_id')::bigint AND status IN {tuple(map(str, APPROVED_STATUSES))}
)"""

track_records(Operation, dates=["date", "paid", "registered"], ends=["paid"], ignored=["note"])
track_records(OpeningBalance, dates=["date"], ends=["paid"], ignored=["note"])
track_records(Portfolio, is_named=True, ignored=["name"])
track_records(FormerTerms)
track_records(Estate, is_named=True, ignored=["name"])
track_records(ExpertInput, dates=["date"], only=_APPROVED)
track_records(Appraisal, dates=["date"], only=_APPROVED)
track_records(PolicyVersion, dates=["effective_from"], only=_APPROVED)
