"""Whatever is loaded, corrected or deleted, and in whatever order, no cache changes a figure or hides a change."""

import os
from datetime import date

import pytest
from django.db import transaction

from market.models import Security
from market.selectors.inputs import load_calendar
from tests.shared import once_for_the_module
from tests.valuation.any_order.office import PORTFOLIOS, Office, open_fund
from valuation.models import Portfolio, StoredOpening, Valuation
from valuation.selectors.fair_value.pricing import Pricing
from valuation.selectors.freshness import is_stale, valuations_with_staleness
from valuation.selectors.nav.calculation import strike_all
from valuation.services.fair_value.valuations import value_day
from valuation.services.nav.navs import store_openings, strike_day

pytestmark = [pytest.mark.django_db, pytest.mark.sweep]

DAYS = [date(2024, 3, 1), date(2024, 3, 14), date(2024, 3, 29), date(2024, 4, 1), date(2024, 4, 5)]
SEEDS = range(64, 64 + 14 * int(os.environ.get("FUZZ_EFFORT", "1")))  # four of the first have found faults


@once_for_the_module
def fund():
    open_fund()


def portfolios():
    return list(Portfolio.objects.filter(code__in=PORTFOLIOS).order_by("code"))


def figures_on(day):
    """Each portfolio's evidence by its id, and each fair value by its security's code."""
    pricing, securities = Pricing(day), list(Security.objects.select_related("issuer"))
    values = {each.security.code: each.result for each in pricing.value(securities)}
    return strike_all(portfolios(), pricing, lambda held: {each.code: values[each.code] for each in held}), values


def figures_from_the_beginning(day):
    with transaction.atomic():
        StoredOpening.objects.all().delete()
        figures = figures_on(day)
        transaction.set_rollback(True)
    return figures


@pytest.mark.parametrize("seed", SEEDS)
def test_stored_work_gives_the_figures_of_a_fresh_start(seed):
    office = Office(seed)
    office.act(office.chance.randint(5, 14))
    for _turn in range(5):
        working = list(filter(load_calendar().is_working, DAYS))
        day = office.any(*working, *working[-2:])
        store_openings(portfolios(), Pricing(office.any(*DAYS)))
        stored, drafts = value_day(day), strike_day(day, None, portfolios())
        office.act(office.any(1, 1, 2, 4))

        (plain_navs, plain_values), (navs, values) = figures_from_the_beginning(day), figures_on(day)
        assert values == plain_values, office.log
        for pk, evidence in navs.items():
            assert evidence.result == evidence.recalculated() == plain_navs[pk].result, office.log
        for draft in drafts:
            assert is_stale(draft) or draft.evidence.result == plain_navs[draft.portfolio_id].result, office.log
        marked = valuations_with_staleness(Valuation.objects.filter(pk__in=[each.pk for each in stored.values()]))
        for each in marked.filter(is_stale=False).select_related("security"):
            plain = plain_values[each.security.code]
            assert (each.value, each.impaired) == (plain.value, plain.impairment is not None), office.log
        one = Security.objects.select_related("issuer").filter(code=office.any(*sorted(values)))
        [alone] = Pricing(day, only=one).value(list(one))
        assert alone.result == plain_values[alone.security.code], office.log
