"""Whatever needs a document whose shared part is gone says so, and saves nothing."""

import pytest

from approvals import services as workflow
from approvals.models import Submission
from core.admin import admin_url
from core.models import SharedPart
from core.models.document_field import DamagedDocument, part_in
from tests.api import Api
from tests.proof import world
from tests.upgrade.databases import sql
from tests.valuation import fund
from valuation.models import Nav, Valuation
from valuation.services.nav.navs import strike_day

REFUSAL = "The stored document cannot be unpacked"


def lose_parts(rows, field):
    parts = list(rows.values_list(part_in(field), flat=True))
    world.commit()
    sql("SET LOCAL session_replication_role = replica")
    assert SharedPart.objects.filter(sha256__in=parts).delete()[0]
    sql("SET LOCAL session_replication_role = DEFAULT")


def test_its_page_its_endpoint_and_its_pack_refuse(client, accountant, approver, auditor, caplog):
    world.fund_figures(accountant, approver)
    nav, value, api = Nav.objects.get(), Valuation.objects.get(security__code="SHARE"), Api(auditor)
    evidence = nav.proposal.submission.evidence_id
    client.force_login(auditor)

    lose_parts(Valuation.objects.all(), "facts_document")
    assert client.get(admin_url(nav, "evidence")).status_code == 200
    assert REFUSAL in api.get(f"navs/{nav.pk}/pack", expect=409)["detail"]  # it holds the fair values too

    lose_parts(Nav.objects.all(), "document")
    for address in (admin_url(record, page) for record in (nav, value) for page in ("change", "evidence")):
        page = client.get(address)
        assert (page.status_code, REFUSAL in page.text) == (409, True), address
    assert "A stored document is damaged" in caplog.messages
    for record in (nav, value):
        assert REFUSAL in client.get(admin_url(record, "pack"), follow=True).text
    for path in (f"navs/{nav.pk}/pack", f"fair-values/{value.pk}/evidence", f"evidence/{evidence}"):
        assert REFUSAL in api.get(path, expect=409)["detail"], path


def test_a_nav_is_not_submitted_on_a_damaged_fair_value(accountant):
    portfolios = fund.load_fund()
    fund.invest("NORTH")
    [nav] = strike_day(fund.DAY, None, [portfolios["NORTH"]])
    lose_parts(Valuation.objects.all(), "facts_document")
    submitted = Submission.objects.count()

    with pytest.raises(DamagedDocument):
        workflow.submit(nav.proposal, accountant)
    assert Submission.objects.count() == submitted
