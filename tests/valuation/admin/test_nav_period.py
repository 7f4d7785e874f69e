from datetime import date

import pytest
from django.contrib.auth.models import Permission

from approvals.admin import batches
from approvals.models.enums import Status
from approvals.models.roles import Role
from core.admin import admin_url
from core.models import Job
from core.validation.errors import Refused
from market.models import Quote
from market.presentation.health import check_health
from market.selectors.health import ProblemType
from tests.api import Api
from tests.cast import person
from tests.files import load_texts
from tests.shared import once_for_the_module
from tests.valuation.flow import decide, work_off
from tests.valuation.fund import DAY, FIRST, NEXT, invest, load_fund, operate
from valuation.models import Nav, Portfolio
from valuation.selectors.fair_value.pricing import Pricing
from valuation.services.nav import navs, schedule

pytestmark = pytest.mark.django_db

SATURDAY, SUNDAY, MONDAY = (date(2024, 3, day) for day in (16, 17, 18))


@once_for_the_module
def invested():
    load_fund()
    invest("NORTH")
    operate("SOUTH", NEXT, "contribution", 500)


@pytest.fixture
def fund():
    return Portfolio.objects.in_bulk(field_name="code")


def struck():
    return [(nav.date.day, nav.portfolio.code) for nav in Nav.objects.order_by("pk")]


def test_a_period_is_struck_in_order_and_leads_to_its_drafts(fund, client, accountant, approver, monkeypatch):
    decide(navs.strike_day(DAY, None, [fund["NORTH"]]), accountant, approver)
    steps = []
    monkeypatch.setattr(schedule, "report_progress", lambda job, *step: steps.append(step))
    client.force_login(accountant)

    job = client.post(admin_url(Nav, "strike_period"), {"first": DAY, "last": MONDAY}).url
    work_off()

    assert struck() == [(14, "NORTH"), (15, "NORTH"), (15, "SOUTH"), (18, "NORTH"), (18, "SOUTH")]
    assert steps == [(1, 3), (2, 3)]

    monkeypatch.setattr(batches, "PER_PAGE", 3)
    batch = client.get(job).url
    page = client.get(batch)
    assert "More follow in the next batch: 1." in page.text
    page = client.post(batch, {"action": "submit", "items": list(page.context["view"].ready)}, follow=True)
    client.post(page.redirect_chain[-1][0], {"action": "submit", "items": list(page.context["view"].ready)})
    assert Nav.objects.filter(proposal__status=Status.SUBMITTED).count() == 4


def test_only_the_chosen_portfolios_are_struck_and_offered(fund, client, accountant):
    navs.strike_day(NEXT, None, [fund["NORTH"]])
    Quote.objects.filter(date=MONDAY).delete()  # which a portfolio of cash does not need
    client.force_login(accountant)

    job = client.post(admin_url(Nav, "strike_period"), {"first": DAY, "last": MONDAY, "portfolios": fund["SOUTH"].pk})
    work_off()

    assert struck() == [(15, "NORTH"), (15, "SOUTH"), (18, "SOUTH")]
    assert len(client.get(job.url, follow=True).context["view"].ready) == 2


def test_a_period_that_cannot_be_struck_says_why(fund, accountant):
    Quote.objects.filter(date=NEXT).delete()
    for first, last, why in (
        (NEXT, DAY, "after the last"),
        (DAY, date(2099, 1, 1), "has not come yet"),
        (date(2024, 1, 1), date(2024, 4, 2), "at most a quarter"),
        (SATURDAY, SUNDAY, "has neither"),
        (date(2024, 1, 1), date(2024, 1, 31), "None of these portfolios"),
        (FIRST, MONDAY, "wait for the exchange's quotes: 1"),
    ):
        with pytest.raises(Refused, match=why):
            schedule.start_period(first, last, accountant)
    assert not Job.objects.exists()


def test_negotiated_turnover_alone_does_not_make_a_day_quoted(fund, accountant):
    code = Quote.objects.filter(date=NEXT).first().security.code
    Quote.objects.filter(date=NEXT).delete()
    assert load_texts(quotes=f"date,security,negotiated_turnover\n{NEXT},{code},1000").saved

    with pytest.raises(Refused, match="wait for the exchange's quotes: 1"):
        schedule.start_period(FIRST, MONDAY, accountant)
    assert NEXT in Pricing(NEXT).day.market.unquoted
    assert [finding.days for finding in check_health(NEXT, NEXT).by_kind()[ProblemType.QUOTES]] == [[NEXT]]


def test_a_portfolio_that_one_may_not_see_is_not_offered(fund, client):
    outsider = person("outsider", Role.MANAGER)
    outsider.user_permissions.add(Permission.objects.get(codename=navs.PREPARE.partition(".")[2]))
    client.force_login(outsider)

    assert "NORTH" not in client.get(admin_url(Nav, "strike_period")).text
    Api(outsider).post("navs/strike-period", 400, first=DAY, last=NEXT, portfolios=["NORTH"])


def test_a_day_that_fails_stops_no_other_and_shows_on_its_overview(fund, accountant, monkeypatch):
    def strike_all(portfolios, pricing, *rest, real=navs.strike_all):
        if pricing.day.date == DAY:
            raise Refused("Not today.")
        return real(portfolios, pricing, *rest)

    monkeypatch.setattr(navs, "strike_all", strike_all)
    api = Api(accountant)
    api.post("navs/strike-period", 400, first=DAY, last=NEXT, portfolios=["NOWHERE"])
    job = api.post("navs/strike-period", 202, first=DAY, last=NEXT, portfolios=["NORTH"])
    work_off()

    assert struck() == [(15, "NORTH")]
    assert "2024: Not today." in api.get(f"jobs/{job['id']}")["log"]
    failures = [api.get("navs/overview", date=day)["totals"][0]["parts"][0]["failure"] for day in (DAY, NEXT)]
    assert failures == ["Not today.", ""]
