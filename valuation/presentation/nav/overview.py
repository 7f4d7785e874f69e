"""The fund on a date: savings and reserves, portfolio by portfolio, as far as one user may see them."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from approvals.models.enums import APPROVED_STATUSES, OPEN
from core.engine.decimals import ZERO, exact
from core.models import Job, User
from valuation.models import Nav, NavDiscrepancy, Pool, Portfolio
from valuation.presentation.messages import note_text
from valuation.selectors.access import sees_every_portfolio
from valuation.selectors.freshness import navs_with_staleness
from valuation.selectors.nav.schedule import STRIKE, failures_of, first_operations


@dataclass(frozen=True)
class PortfolioStatus:
    """Where one portfolio's NAV stands on a date.

    `nav` is the approved one, or else the one on its way. `job` is the last that struck it, unless that is done.
    """

    portfolio: Portfolio
    nav: Nav | None
    restatement: Nav | None
    differs: bool
    job: Job | None
    date: date

    @property
    def name(self) -> str:
        return self.nav.portfolio_name if self.nav else self.portfolio.name

    @property
    def kind(self) -> str:
        """The total in which it counts: the one that its statement names, even if that has been corrected since."""
        return self.nav.kind if self.nav else self.portfolio.terms_on(self.date).kind

    @property
    def manager(self) -> str | None:
        if self.nav:
            return self.nav.manager_name or None
        manager = self.portfolio.terms_on(self.date).manager
        return manager.name if manager else None

    @property
    def failure(self) -> str:
        """Return the reason why the job did not strike this portfolio.

        It covers many, and may have failed for only some.
        """
        if self.job is None:
            return ""
        return failures_of(self.job, self.date).get(self.portfolio.pk, "")

    @property
    def is_approved(self) -> bool:
        return self.nav is not None and self.nav.proposal.status in APPROVED_STATUSES

    @property
    def is_stale(self) -> bool:
        """Whether data have changed since a NAV that is not approved yet was struck."""
        return self.nav is not None and self.nav.is_stale and not self.is_approved

    @property
    def missing(self) -> list[str]:
        if self.nav is None or self.nav.value is not None:
            return []
        return [note_text(note) for note in self.nav.evidence.result.missing]


@dataclass(frozen=True)
class PoolTotal:
    """The total of pension savings or of pension reserves. Each figure is None while any portfolio lacks it."""

    pool: Pool
    parts: list[PortfolioStatus]

    @property
    def assets(self) -> Decimal | None:
        return self._sum("assets")

    @property
    def liabilities(self) -> Decimal | None:
        return self._sum("liabilities")

    @property
    def value(self) -> Decimal | None:
        return self._sum("value")

    @property
    def is_approved(self) -> bool:
        return all(part.is_approved for part in self.parts)

    @property
    def is_stale(self) -> bool:
        return any(part.is_stale for part in self.parts)

    @exact
    def _sum(self, name: str) -> Decimal | None:
        figures = [getattr(part.nav, name) if part.nav else None for part in self.parts]
        return None if None in figures else sum(filter(None, figures), ZERO)


@dataclass(frozen=True)
class Overview:
    """The fund's totals on a date. Unless `is_whole_fund`, they are of the user's own portfolios."""

    date: date
    totals: list[PoolTotal]
    is_whole_fund: bool

    @property
    def parts(self) -> list[PortfolioStatus]:
        return [part for total in self.totals for part in total.parts]


def overview(day: date, user: User) -> Overview:
    """Return the fund on a date as a user may see it. A portfolio counts from its first operation."""
    portfolios = list(Portfolio.objects.seen_by(user, day).with_terms())
    of_day = Nav.objects.filter(date=day, portfolio__in=portfolios).for_lists().select_related("proposal__submission")
    of_day = navs_with_staleness(of_day)
    navs = {nav.portfolio_id: nav for nav in of_day.current()}
    restating = of_day.filter(proposal__status__in=OPEN, proposal__corrects__isnull=False)
    restatements = {nav.portfolio_id: nav for nav in restating}
    differing = set(NavDiscrepancy.objects.seen_by(user).filter(nav__date=day).values_list("nav__portfolio", flat=True))
    begun = {pk for pk, opening in first_operations(portfolios).items() if opening.first <= day}
    jobs = _unsettled_jobs(day)
    parts = [
        PortfolioStatus(
            each, navs.get(each.pk), restatements.get(each.pk), each.pk in differing, jobs.get(each.pk), day
        )
        for each in portfolios
        if each.pk in begun or each.pk in navs
    ]
    parts.sort(key=lambda part: part.manager or "")
    totals = (PoolTotal(pool, [part for part in parts if part.kind == pool]) for pool in Pool)
    return Overview(day, [total for total in totals if total.parts], sees_every_portfolio(user))


def _unsettled_jobs(day: date) -> dict[int, Job]:
    last: dict[int, Job | None] = {}
    for job in Job.objects.filter(name=STRIKE, arguments__days__has_key=day.isoformat()).order_by("pk"):
        asked = job.arguments["days"][day.isoformat()]
        last |= dict.fromkeys(asked)
        if job.status != Job.Status.DONE:
            last |= dict.fromkeys(failures_of(job, day) if job.result else asked, job)
    return {pk: job for pk, job in last.items() if job}
