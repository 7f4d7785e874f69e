"""What the daily tasks would have stored. To save time, it is copied from one portfolio's NAV and its fair values."""

from django.db.models import Model

from approvals.models import Proposal
from benchmarks.exchange import unchecked
from market.engine.calendar import Calendar
from valuation.models import Nav, Valuation

VALUED_DAYS = 3

_EVERY_SECURITY = """
(SELECT *, row_number() OVER (ORDER BY id) - 1 AS place FROM valuation_valuation) model
JOIN market_security security ON security.id %% %(models)s = place, unnest(%(days)s::date[]) day
ORDER BY day, security.id ON CONFLICT DO NOTHING
"""
_EVERY_PORTFOLIO = """
approvals_proposal model, valuation_portfolio portfolio, unnest(%(days)s::date[]) day
WHERE model.id = %(proposal)s AND (portfolio.id, day) <> (%(portfolio)s, %(last)s) ORDER BY day, portfolio.id
"""
_EVERY_PROPOSAL = """
valuation_nav model, approvals_proposal proposal JOIN valuation_portfolio portfolio ON code = split_part(title, ' ', 1)
WHERE proposal.kind = 'nav' AND proposal.id <> %(proposal)s
"""


def store_days(nav: Nav) -> None:
    """Store fair values for a few days, and NAVs for a year, all approved but the last day's."""
    last = nav.date
    days = list(Calendar().trading_days(last.replace(year=last.year - 1), last))
    given = {"days": days, "eve": days[-2], "last": last, "proposal": nav.proposal_id, "portfolio": nav.portfolio_id}
    valued = {"days": days[-VALUED_DAYS:], "models": Valuation.objects.count()}
    _copy(Valuation, _EVERY_SECURITY, valued, security_id="security.id", date="day")
    _copy(
        Proposal,
        _EVERY_PORTFOLIO,
        given,
        title="code || to_char(day, ' · DD.MM.YYYY')",
        status="CASE WHEN day < %(last)s THEN 'approved' ELSE 'draft' END",
        approved_on="nullif(day, %(last)s)",
    )
    _copy(
        Nav,
        _EVERY_PROPOSAL,
        given,
        proposal_id="proposal.id",
        portfolio_id="portfolio.id",
        date="coalesce(approved_on, %(last)s)",
        document="CASE WHEN approved_on < %(eve)s THEN '' ELSE document END",  # no page that is timed reads older ones
        valuations="CASE WHEN approved_on < %(eve)s THEN '{}' ELSE valuations END",
    )


def _copy(model: type[Model], source: str, given: object, **changed: str) -> None:
    """Copy a row of a model once for each row of a source, whose SQL calls the original `model`."""
    columns = [str(field.column) for field in model._meta.concrete_fields if not field.primary_key]
    values = ", ".join(changed.get(column, f"model.{column}") for column in columns)
    insert = f"INSERT INTO {model._meta.db_table} ({', '.join(columns)}) SELECT {values} FROM {source}"  # noqa: S608
    with unchecked() as cursor:
        cursor.execute(insert, given)
        cursor.execute(f"ANALYZE {model._meta.db_table}")
