"""A year of the fund's stored figures. To save time, they are copied from three NAVs that were really struck."""

from datetime import date

from approvals import services as workflow
from approvals.models import Proposal, Step, Submission, SubmittedInputs
from approvals.models.enums import Verdict
from benchmarks.rows import repeat_rows, unchecked
from core.importers import Source
from core.models import User
from core.presentation.spreadsheets import to_xlsx
from market.engine.calendar import Calendar, days_between
from market.models import FactChange
from valuation.engine.nav.days import is_nav_day
from valuation.engine.reconciliation import compared_lines
from valuation.importers.reconciliation.statement import sheet_of
from valuation.importers.reconciliation.uploads import receive
from valuation.models import LimitCheck, LimitCheckpoint, Nav, NavCheckpoint, Portfolio, Sender, Valuation
from valuation.services.freshness import mark_day
from valuation.services.nav.navs import strike_day

VALUED_DAYS = 3

_EVERY_SECURITY = """
(SELECT *, row_number() OVER (ORDER BY id) - 1 AS place FROM valuation_valuation WHERE date = %(last)s) model
JOIN market_security security ON security.id %% %(models)s = place, unnest(%(days)s::date[]) day
ORDER BY day, security.id ON CONFLICT DO NOTHING
"""
_EVERY_PORTFOLIO = """
approvals_proposal model, valuation_portfolio portfolio, unnest(%(days)s::date[]) day
WHERE model.id = %(proposal)s AND portfolio.id <= %(last_portfolio)s
AND NOT EXISTS (SELECT FROM valuation_nav WHERE portfolio_id = portfolio.id AND date = day) ORDER BY day, portfolio.id
"""
_COPIES = "(SELECT * FROM approvals_proposal WHERE id > %(before)s) copy"
_NAVS = f"""
valuation_nav model, {_COPIES} JOIN valuation_portfolio portfolio ON code = split_part(title, ' ', 1)
WHERE model.id = %(nav)s ORDER BY copy.id
"""
_OF_NAV = "{} model, valuation_nav copy WHERE model.nav_id = %(nav)s AND copy.proposal_id > %(before)s"
_OF_PROPOSAL = f"{{}} model, {_COPIES} WHERE model.proposal_id = %(proposal)s ORDER BY copy.id, model.id"
_INPUTS = f"""
approvals_submittedinputs model JOIN approvals_submission ON approvals_submission.id = submission_id, {_COPIES}
WHERE proposal_id = %(proposal)s AND (copy.approved_on IS NULL OR copy.approved_on = %(date)s)
"""
_LINK_SUBMISSIONS = """
UPDATE approvals_proposal SET submission_id = submission.id
FROM approvals_submission submission WHERE proposal_id = approvals_proposal.id AND proposal_id > %(before)s
"""
# To save disk, only the NAVs of the last three days have their documents.
# A page that reads another fails on the blank, and so is never timed on less than it would really read.
_RECENT = "CASE WHEN approved_on < %(date)s - 3 THEN {blank} ELSE {column} END"


def strike_models(eve: date, day: date, accountant: User, approver: User) -> tuple[Nav, Nav, Nav]:
    """Return an approved NAV of the day before, and the day's submitted NAV and draft, all checked against limits."""
    portfolio, other = Portfolio.objects.order_by("-pk")[:2]
    (approved,) = strike_day(eve, accountant, [portfolio])
    workflow.decide(workflow.submit(approved.proposal, accountant), approver, workflow.DecisionData(Verdict.APPROVE))
    submitted, draft = strike_day(day, accountant, [other, portfolio])
    workflow.submit(submitted.proposal, accountant)
    theirs = to_xlsx(sheet_of(compared_lines(draft.evidence.result.lines), portfolio.code, day))
    receive(portfolio, day, Sender.DEPOSITORY, Source.of_bytes("theirs.xlsx", theirs), accountant)
    return approved, submitted, draft


def store_days(approved: Nav, submitted: Nav, draft: Nav) -> None:
    """Store every fair value for a few days, and every NAV for a year, all approved but the last day's.

    Half of those are submitted.
    """
    last, position = draft.date, FactChange.objects.position()
    days = list(Calendar().trading_days(last.replace(year=last.year - 1), last))
    valued = {"days": days[-VALUED_DAYS:], "last": last, "models": Valuation.objects.filter(date=last).count()}
    repeat_rows(Valuation, _EVERY_SECURITY, valued, security_id="security.id", date="day")
    for day in days[-VALUED_DAYS:]:
        mark_day(day, position)
    ids = sorted(Portfolio.objects.values_list("pk", flat=True))
    _repeat_nav(approved, [day for day in days_between(days[0], approved.date) if is_nav_day(day, Calendar())], ids[-1])
    _repeat_nav(submitted, [last], ids[len(ids) // 2])
    _repeat_nav(draft, [last], ids[-1])
    NavCheckpoint.objects.filter(position__lt=position).update(position=position)
    LimitCheckpoint.objects.update_or_create(pk=1, defaults={"position": position})


def _repeat_nav(nav: Nav, days: list[date], last_portfolio: int) -> None:
    """Copy a NAV to the portfolios that have none on these days, with its proposal, trail and checks of limits."""
    given = {
        "days": days,
        "date": nav.date,
        "nav": nav.pk,
        "proposal": nav.proposal_id,
        "last_portfolio": last_portfolio,
    }
    given |= {"before": Proposal.objects.latest("pk").pk}
    repeat_rows(
        Proposal,
        _EVERY_PORTFOLIO,
        given,
        title="code || to_char(day, ' · DD.MM.YYYY')",
        approved_on="CASE WHEN model.approved_on IS NOT NULL THEN day END",
        submission_id="NULL",
    )
    repeat_rows(
        Nav,
        _NAVS,
        given,
        proposal_id="copy.id",
        portfolio_id="portfolio.id",
        portfolio_name="portfolio.name",
        date="coalesce(approved_on, %(date)s)",
        document=_RECENT.format(blank="''", column="document"),
        valuations=_RECENT.format(blank="'{}'", column="valuations"),
    )
    repeat_rows(NavCheckpoint, _OF_NAV.format("valuation_navcheckpoint"), given, nav_id="copy.id")
    repeat_rows(LimitCheck, _OF_NAV.format("valuation_limitcheck"), given, nav_id="copy.id")
    repeat_rows(Submission, _OF_PROPOSAL.format("approvals_submission"), given, proposal_id="copy.id")
    with unchecked() as cursor:
        cursor.execute(_LINK_SUBMISSIONS, given)
    repeat_rows(SubmittedInputs, _INPUTS, given, submission_id="copy.submission_id")
    steps = _OF_PROPOSAL.format("approvals_step")
    repeat_rows(Step, steps, given, proposal_id="copy.id", submission_id="copy.submission_id")
