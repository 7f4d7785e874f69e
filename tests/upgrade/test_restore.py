"""The backup that the first release made is restored, upgraded and worked on. `make_backup.py` says what it holds."""

from io import StringIO
from pathlib import Path

import pytest
import time_machine
from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.test import override_settings

from approvals import services as workflow
from approvals.models import Evidence, Link, Proposal, Step
from approvals.models.enums import APPROVED_STATUSES, Stage, Status, Verdict
from approvals.selectors.proposal_types import facts_have_changed
from approvals.services.packs import download_pack
from approvals.services.signing_keys import key_in_use
from core.backup import database, restore
from core.engine import documents
from core.jobs import runner
from core.models import Job, User
from indices.models import Value
from market.models import Entity
from tests.cast import person
from tests.proof.packs import verified
from tests.upgrade import surface
from tests.upgrade.databases import empty_database, sql
from tests.upgrade.make_backup import MOMENT
from tests.valuation import fund
from valuation.models import Nav, NavDiscrepancy, Valuation

BACKUP = Path(__file__).parent / "backups/0.1.0.zip"
HEAD = "736156188770926bab8baa4d424a4567f539b6c127e9506b2bc6bcd0784d708f"
WAITING = [
    "nav",
    "expert_input",
    "appraisal",
    "policy_version",
    "freefloat",
    "freefloat_methodology",
    "index_restatement",
    "index_review",
    "index_change",
    "index_version",
]
YES = workflow.DecisionData(Verdict.APPROVE)


@pytest.fixture(scope="module", autouse=True)
def restored(django_db_setup, django_db_blocker, tmp_path_factory):
    """Each test rolls back to this, on the day of the backup."""
    files = override_settings(MEDIA_ROOT=tmp_path_factory.mktemp("files"))
    with django_db_blocker.unblock(), files, time_machine.travel(MOMENT), empty_database():
        manifest = restore(BACKUP)
        connection.check_constraints()
        with django_db_blocker.block():
            yield manifest


def verify():
    connection.check_constraints()  # links join the chain on commit
    call_command("verify", "--all", "--head", HEAD, stdout=(said := StringIO()))
    assert "Every row and figure agrees with the chain." in said.getvalue()


def test_every_row_is_back_under_todays_schema_and_guards(db, restored):
    executor = MigrationExecutor(connection)
    assert not executor.migration_plan(executor.loader.graph.leaf_nodes())
    counts = {name: database.count(name) for name in restored.tables}
    grown = {name for name, table in restored.tables.items() if counts[name] != table.rows}
    assert grown <= {"django_content_type", "auth_permission", "auth_group", "auth_group_permissions", "approvals_link"}
    assert Link.objects.get(hash=HEAD).number == restored.tables["approvals_link"].rows
    assert Nav.objects.get(proposal__status=Status.APPROVED).value == 1_000_425
    with pytest.raises(DatabaseError, match="PL/pgSQL"):
        Value.objects.update(value=1)


def test_every_stored_document_is_written_again_byte_for_byte(db):
    stored = [each.document for model in (Evidence, Value, Valuation, Nav) for each in model.objects.all()]
    assert len(stored) > 20
    for document in filter(None, stored):
        assert documents.dumps(surface.read(document)) == document


def test_the_old_figures_have_packs(db, tmp_path):
    reader, path = person("reader", "auditor"), tmp_path / "pack.zip"
    approved = Proposal.objects.exclude(approved_on=None).exclude(submission=None)
    for record in (*approved, Value.objects.exclude(document="").latest("pk")):
        path.write_bytes(download_pack(record, reader).getvalue())
        assert "is verified" in verified(path, key_in_use().public_key)


def test_the_roles_are_those_of_a_new_installation(db):
    query = """
        SELECT role.name, app_label, codename FROM {0}.auth_group role
        JOIN {0}.auth_group_permissions ON group_id = role.id JOIN {0}.auth_permission may ON permission_id = may.id
        JOIN {0}.django_content_type kind ON content_type_id = kind.id
    """
    assert set(sql(query.format("spare"))) == set(sql(query.format("public")))


def test_what_waited_is_approved_with_no_facts_changed(db):
    approver, secretary = User.objects.get(username="approver"), User.objects.get(username="secretary")
    waiting = list(Proposal.objects.filter(status=Status.SUBMITTED).order_by("pk"))
    assert [each.kind for each in waiting] == WAITING
    assert [each.kind for each in waiting if facts_have_changed(each.submission)] == []

    for proposal in waiting:
        if proposal.stage != Stage.PERSON:
            workflow.record_minutes(proposal.submission, secretary, YES, "1", proposal.today())
            proposal.refresh_from_db()
        if proposal.status == Status.SUBMITTED:
            workflow.decide(proposal.submission, approver, YES)
            proposal.refresh_from_db()
        assert proposal.status in APPROVED_STATUSES, proposal.kind

    assert not Step.objects.filter(facts_changed=True).exists()
    verify()


def test_the_queued_jobs_run_and_find_the_old_figures_unchanged(db):
    assert Job.objects.filter(status=Job.Status.QUEUED).count() == 14
    stored = Valuation.objects.filter(security__code__in=["BOND", "SHARE"], date__in=[fund.DAY, fund.NEXT])
    before = set(stored.all())

    while job := Job.objects.filter(finished_at=None).order_by("pk").first():
        runner.run(job.pk)
        connection.check_constraints()

    assert list(Job.objects.exclude(status=Job.Status.DONE).values_list("name", "log")) == []
    assert set(stored.all()) == before, "the same facts gave a fair value a new version"
    assert not NavDiscrepancy.objects.exists()
    assert Nav.objects.get(portfolio__code="SOUTH", date=fund.DAY).value == 1_000_425
    assert Entity.objects.get(code="UPLOADED").name == "Пристань"
