import json
from concurrent.futures import ThreadPoolExecutor
from io import StringIO
from threading import Barrier

import pytest
from django.core.management import CommandError, call_command
from django.db import connection, transaction
from django.utils import translation

from approvals import services as workflow
from approvals.models import Link, Proposal
from approvals.selectors import chain_checks
from approvals.selectors.bundles import BUNDLED_TABLES
from approvals.selectors.chain import CHAINED_TABLES, chain_head
from approvals.services.attachments import attach
from audit.models import Trail
from core.admin import admin_url
from core.engine import documents
from core.evidence.verification import check
from core.importers import Source
from core.jobs import runner
from core.models import Job
from freefloat.models import Coefficient
from indices.models import Base, Value
from tests.api import Api
from tests.cast import employee
from tests.freefloat import ledger
from tests.proof import world
from valuation.models import Nav, Valuation

# For each table, a change to one row, and what makes a copy of a row pass the unique constraints.
FORGERIES = {
    "approvals_bundle": ("digests = '1:'", {}),
    "approvals_proposal": ("approved_on = approved_on - 1", {"submission_id": None}),
    "approvals_submission": ("preparers = '{}'", {}),
    "approvals_step": ("created_at = created_at - interval '1 microsecond'", {"submission_id": None}),
    "approvals_disclosure": ("disclosed_on = disclosed_on - 1", {"proposal_id": 10**9}),
    "approvals_submitteddocument": ("sha256 = 'other'", {}),
    "freefloat_coefficient": ("value = 0.99", {"assessment_id": 10**9}),
    "indices_base": ("first_day = first_day + 1", {}),
    "indices_constituent": ("factor = factor + 1", {"security_id": 10**9}),
    "indices_announcement": ("topic = 'other'", {"base_id": None, "public_id": "other"}),
    "indices_value": ("value = value + 0.01", {"date": "2030-01-01"}),
    "valuation_valuationrun": ("market = market || ' '", {"date": "2030-01-01"}),
    "valuation_valuation": ("value = value + 1", {"number": 9}),
    "valuation_nav": ("value = value + 1", {"proposal_id": 10**9}),
}


def verify(*arguments):
    output = StringIO()
    call_command("verify", *arguments, stdout=output)
    return output.getvalue()


def found_after(sql, *parameters, look=chain_checks.all_faults):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL session_replication_role = replica")  # no trigger fires
        cursor.execute(sql, parameters or None)
        found = "\n".join(map(str, look()))
        transaction.set_rollback(True)
    return found


def assert_forgeries_are_found(app):
    world.commit()
    assert "Every row and figure agrees" in verify("--all")
    tables = (BUNDLED_TABLES[name] if each.bundled_whole else each for name, each in CHAINED_TABLES.items())
    for source in (each for each in tables if each.model._meta.app_label.startswith(app) and each.rows()):
        table, pk = source.model._meta.db_table, source.rows().last().pk
        change, unique = FORGERIES[table]
        if source.model is Nav:
            unique = {"proposal_id": Proposal.objects.filter(nav=None).exclude(approved_on=None).last().pk}
        copy = f"INSERT INTO {table} SELECT (jsonb_populate_record(t, %s::jsonb)).* FROM {table} t WHERE id = {pk}"
        own = {"look": lambda source=source: chain_checks.altered_rows(source)}

        altered = found_after(f"UPDATE {table} SET {change} WHERE id = {pk}", **own)
        assert altered == f"{table} {pk}: The row was altered."
        assert "was deleted" in found_after(f"DELETE FROM {table} WHERE id = {pk}", **own), table
        assert "was inserted" in found_after(copy, json.dumps({"id": 10**9, **unique}), **own), table


def formats_downloaded(client, user, figures, resource):
    client.force_login(user)
    formats = set()
    for figure in figures:
        url = admin_url(figure, "evidence")
        assert url in client.get(admin_url(figure), follow=True).text
        document = client.get(url).text
        assert Api(user).http.get(f"/api/v1/{resource}/{figure.pk}/evidence/").text == document
        checked = check(document)
        assert checked.problems == []
        formats.add(checked.format.name.removeprefix("fairfloat.").removesuffix("/1"))
    return formats


def test_coefficients_and_decisions_are_proved(client, analyst, approver, publisher, auditor, accountant):
    world.coefficients(analyst, approver, publisher)
    register = ledger.register(ledger.share("DOCUMENTED"), {"OWNER": 600})
    attach(register, analyst, Source.of_bytes("list.pdf", b"The registrar's list"))
    ledger.approved(register.security, analyst, approver)

    assert_forgeries_are_found(("approvals", "freefloat"))
    assert "free: stored" in found_after("UPDATE freefloat_coefficient SET free = free + 1")
    assert "does not have this hash" in found_after("UPDATE approvals_evidence SET document = document || ' '")
    assert "evidence is missing" in found_after("DELETE FROM approvals_evidence")
    assert "status does not follow" in found_after("UPDATE approvals_proposal SET status = 'superseded'")
    assert formats_downloaded(client, auditor, Coefficient.objects.all(), "coefficients") == {"freefloat", "recorded"}
    client.force_login(accountant)
    assert client.get(admin_url(Coefficient.objects.first(), "evidence")).status_code == 403


def test_bases_and_values_are_proved(client, analyst, secretary, approver, auditor):
    world.index_figures(analyst, secretary, approver)

    assert_forgeries_are_found("indices")
    found = found_after("UPDATE indices_constituent SET factor = 7; UPDATE indices_value SET value = 7")
    assert 'constituents[0].factor: stored "7"' in found
    assert 'value: stored "7"' in found
    bases = Base.objects.order_by("proposal__kind").distinct("proposal__kind")
    formats = formats_downloaded(client, auditor, bases, "index-bases")
    assert formats == {"recorded", "index-base", "index-change", "index-exclusion"}
    values = Value.objects.filter(index__code="EPSI")
    assert formats_downloaded(client, auditor, values, "index-values") == {"recorded", "index-value"}


def test_fair_values_and_navs_are_proved(client, accountant, approver):
    portfolios = world.fund_figures(accountant, approver)

    assert_forgeries_are_found("valuation")
    found = found_after("UPDATE valuation_nav SET assets = 7; UPDATE valuation_valuation SET value = 7")
    assert 'assets: stored "7"' in found
    assert 'value: stored "7"' in found
    facts = Valuation.objects.last().facts_document
    assert "digest: stored" in found_after("UPDATE valuation_valuation SET facts_document = %s", facts + " ")
    assert formats_downloaded(client, accountant, Valuation.objects.all()[:1], "fair-values") == {"fairvalue"}
    assert formats_downloaded(client, accountant, Nav.objects.all(), "navs") == {"nav"}
    rival, nav = employee("south", portfolios["SOUTH"].manager), Nav.objects.get()
    client.force_login(rival)
    assert client.get(admin_url(nav, "evidence")).status_code == 404
    Api(rival).get(f"navs/{nav.pk}/evidence", 404)


def test_a_published_head_exposes_a_chain_that_was_cut_or_rewritten(client, analyst, approver, publisher):
    world.coefficients(analyst, approver, publisher)
    world.commit()
    (published,) = client.get("/api/v1/public/chain/").json()["results"]
    head, last = published.pop("head"), Link.objects.latest("number")
    assert published == {}
    assert head in client.get("/en/chain/").text
    workflow.open_proposal("nav", "A later one", None)
    world.commit()

    assert f"is link {last.number} " in verify("--head", head)
    assert "chain is broken" in found_after("DELETE FROM approvals_link WHERE number = 2")
    assert "chain is broken" in found_after(
        "UPDATE approvals_link SET digest = %s WHERE number = 2", documents.digest("")
    )
    with pytest.raises(CommandError, match="Problems found: 1"):
        found_after("DELETE FROM approvals_link WHERE number >= %s", last.number, look=lambda: verify("--head", head))


def test_the_auditor_checks_the_records_in_the_browser(client, analyst, approver, publisher, auditor):
    def check_with(head):
        page = client.post(admin_url(Trail, "verify"), {"head": head})
        runner.run(Job.objects.latest("pk").pk)
        return client.get(page.url).text

    world.coefficients(analyst, approver, publisher)
    client.force_login(auditor)
    world.commit()

    assert "Every row and figure agrees" in check_with(f" {chain_head().upper()} ")
    assert "64 characters" in client.post(admin_url(Trail, "verify"), {"head": "abc"}).text
    assert "Problems found: 1." in check_with("0" * 64)
    forged = found_after("UPDATE freefloat_coefficient SET value = 0.99", look=lambda: [check_with("")])
    assert "The row was altered." in forged
    assert "agrees" not in forged


def test_links_hold_in_any_time_zone_and_language(settings, analyst, approver, publisher):
    world.coefficients(analyst, approver, publisher)
    world.commit()
    settings.TIME_ZONE = "Asia/Kamchatka"
    with translation.override("ru"):
        assert list(chain_checks.all_faults()) == []


@pytest.mark.django_db(transaction=True)
def test_twenty_commits_at_once_make_one_chain():
    before, together = Link.objects.count(), Barrier(20, timeout=60)

    def decide(number):
        try:
            with transaction.atomic():
                workflow.record_approved("nav", str(number), world.TUESDAY, "Minutes")
                together.wait()  # all have appended, so none has waited for another
                transaction.set_rollback(number == 0)
        finally:
            connection.close()

    with ThreadPoolExecutor(20) as pool:
        list(pool.map(decide, range(20)))

    assert f"Links: {before + 19 * 3}." in verify("--all")
