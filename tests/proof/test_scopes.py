"""A check of the records in parts: of some dates, from a signed head, and in several processes."""

from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import transaction
from django.utils import timezone

from approvals.models import Link
from approvals.selectors.audits import EVERYTHING, TableAudit
from approvals.selectors.chain_checks import LINKS, all_audits
from approvals.selectors.check_parts import check_part, parts_of
from approvals.services.signed_heads import sign_head
from audit.models import Trail
from core.admin import admin_url
from core.jobs import runner
from core.models import Job
from tests.freefloat import ledger
from tests.proof import world
from tests.proof.forging import with_triggers_off
from tests.upgrade.databases import sql
from tests.valuation import flow, fund
from valuation.services.nav import navs

RECALCULATED = 'value: stored "7"'
ALTERED = "The row was altered."


def report(*arguments, forged="SELECT 1"):
    said = StringIO()
    with with_triggers_off():
        sql(forged)
        try:
            call_command("verify", "--all", *map(str, arguments), stdout=said)
        except CommandError as error:
            said.write(str(error))
    return said.getvalue()


def forging(day):
    return f"UPDATE valuation_valuation SET value = 7 WHERE date = '{day}'"


@pytest.fixture
def signed(settings, tmp_path, accountant, approver):
    """A NAV, the signed head, and the next day's NAV."""
    settings.FAIRFLOAT_HOME = tmp_path
    north = world.fund_figures(accountant, approver)["NORTH"]
    world.commit()
    head = sign_head()
    flow.decide(navs.strike_day(fund.NEXT, None, [north]), accountant, approver)
    world.commit()
    return head


@pytest.mark.sweep
def test_dates_narrow_the_recalculation_but_not_the_hashes(signed):
    period = ("--from", fund.NEXT, "--to", fund.NEXT)
    inside, outside = report(*period, forged=forging(fund.NEXT)), report(*period, forged=forging(fund.DAY))
    assert RECALCULATED in inside
    assert RECALCULATED not in outside
    assert ALTERED in outside
    assert "does not have this hash" in report(*period, forged="UPDATE approvals_evidence SET document = '{}'")
    sound = report(*period)
    assert f"before {fund.NEXT} were not worked out again" in sound
    assert "All that was checked agrees" in sound
    assert "cannot end before" in report("--from", fund.NEXT, "--to", fund.DAY)


@pytest.mark.sweep
def test_a_check_goes_on_from_a_signed_head(signed):
    later = report("--after", signed.day, forged=forging(fund.NEXT))
    assert RECALCULATED in later
    assert ALTERED in later
    earlier = report("--after", signed.head, forged=forging(fund.DAY))
    assert "were not checked again" in earlier
    assert "Not verified" not in earlier
    assert "was deleted" in report(
        "--after", signed.day, forged=f"DELETE FROM valuation_nav WHERE date = '{fund.NEXT}'"
    )
    moved = f"""
        UPDATE approvals_link SET hash = CASE hash WHEN '{signed.head}' THEN '' ELSE '{signed.head}' END
        WHERE hash = '{signed.head}' OR number = (SELECT max(number) FROM approvals_link)
    """
    assert "chain is broken" in report("--after", signed.day, forged=moved)
    assert "no signed head" in report("--after", signed.day - timedelta(days=1))


@pytest.mark.sweep
def test_the_page_offers_the_same(client, auditor, signed):
    client.force_login(auditor)
    world.commit()
    url = admin_url(Trail, "verify")

    page = client.post(url, {"since": fund.NEXT, "after": signed.day})
    runner.run(Job.objects.latest("pk").pk)

    said = client.get(page.url).text
    assert "were not checked again" in said
    assert "were not worked out again" in said
    assert "no signed head" in client.post(url, {"after": timezone.localdate() + timedelta(days=1)}).text
    assert "cannot end before" in client.post(url, {"since": fund.NEXT, "until": fund.DAY}).text


def test_small_parts_find_what_one_large_part_does(monkeypatch, analyst, approver, publisher):
    def found():
        return sorted(fault for part in parts_of(all_audits(), EVERYTHING) for fault in check_part(part))

    world.coefficients(analyst, approver, publisher)
    world.commit()
    with with_triggers_off():
        sql("""
            DELETE FROM approvals_step WHERE id % 5 = 0; DELETE FROM approvals_link WHERE number % 50 = 0;
            DELETE FROM valuation_historicalratinggroup WHERE history_id % 2 = 0
        """)
        whole = found()
        monkeypatch.setattr(TableAudit, "rows_in_a_part", 2)
        monkeypatch.setattr(type(LINKS), "rows_in_a_part", 7)
        assert len(parts_of([LINKS], EVERYTHING)) == Link.objects.count() // 7 + 1
        assert found() == whole
    assert len(whole) > 5


@pytest.mark.sweep
@pytest.mark.django_db(transaction=True)
def test_processes_share_the_parts():
    forged = ledger.entity("FORGED").history.get().pk
    with transaction.atomic():
        sql("SET LOCAL session_replication_role = replica; UPDATE market_historicalentity SET name = 'Other'")

    with pytest.raises(CommandError, match="Problems found: 1"):
        call_command("verify", "--all", "--workers", "2", stdout=(said := StringIO()))

    assert f"market_historicalentity {forged}: {ALTERED}" in said.getvalue()
