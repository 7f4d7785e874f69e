"""No change to any column of a record that is meant to be final goes unnoticed.

The tables and columns are read from the database, so a new one cannot be missed.
"""

from pathlib import Path
from tempfile import TemporaryDirectory

import pgtrigger
import pytest
from django.apps import apps
from django.test import override_settings

from approvals.models import Link, Proposal
from approvals.selectors.bundles import BUNDLED_TABLES
from approvals.selectors.chain import CHAINED_TABLES
from approvals.selectors.chain_checks import LINKS, all_audits, all_faults
from approvals.selectors.proposal_types import PROPOSAL_TYPES, type_of
from approvals.selectors.subject_checks import subject_models
from approvals.services import chain
from approvals.verification import attachments, statuses, subjects, submitted_files
from core.models import User
from market.models import Security
from tests.proof import world
from tests.proof.forging import alterations, drop_constraints, made_up, with_triggers_off
from tests.shared import once_for_the_module
from tests.upgrade.databases import sql
from valuation.models import BalanceSeal, ExpertInput, Nav, OpeningBalance, Operation
from valuation.verification import net_asset_values

pytestmark = pytest.mark.sweep

# Tables that a trigger guards, and why they are outside the chain.
EXEMPT_TABLES = {
    "approvals_alert": "a message, which is acknowledged and resolved later; no figure rests on it",
    "core_load": "its counts are completed later; what it loaded is in the history",
    "core_token": "it is used and revoked later",
    "freefloat_answer": "an issuer's draft; what is accepted of it becomes a register, with a history",
    "freefloat_methodology": "its names may change, and its history is chained",
    "indices_hold": "it is released later; the value that it held back is chained",
    "indices_index": "its names may change, and its history is chained",
}
OF_FILES = (attachments, submitted_files)  # the files went with their folder
EXEMPT_COLUMNS = {"approvals_link.id": "nothing refers to it: a link is known by its number"}

# Columns that a subject's document does not state. Only the chain holds them, from the approval on.
_OF_VERSIONS = {"based_on_id"}
NOT_IN_EVIDENCE = {
    "amendment": {"subject", "tables", "records", "marks"},
    "freefloat": {"occasion", "review_id"},
    "freefloat_methodology": _OF_VERSIONS,
    "index_version": _OF_VERSIONS,
    "policy_version": _OF_VERSIONS,
    "index_change": {"reason", "index_id"},
    "index_review": {
        "month",
        "version_id",
        "constituents",
        "problem",
        "undecided",
        "calculated_by_id",
        "calculated_at",
    },
    "index_restatement": {"index_codes", "reason"},
    "nav": {
        "version_id",
        "portfolio_id",
        "kind",
        "problems",
        "struck_at",
        "valuations",
        "portfolio_name",
        "manager_name",
        "manager_id",
    },
}


@once_for_the_module
def records():
    with TemporaryDirectory() as folder, override_settings(MEDIA_ROOT=Path(folder)):
        world.every_type_approved()
        world.commit()
        assert list(map(str, all_faults())) == []
    drop_constraints()


def guarded_models():
    """Those with a trigger that may refuse an update."""
    found = sql("""
        SELECT DISTINCT relname::text FROM pg_trigger JOIN pg_class ON tgrelid = pg_class.oid
        WHERE relnamespace = current_schema()::regnamespace AND NOT tgisinternal AND tgtype & 18 = 18
    """)
    models = {model._meta.db_table: model for model in apps.get_models() if not model._meta.proxy}
    return {table: models[table] for (table,) in sorted(found)}


def final_row(model):
    """The last final row of a table. An empty one gets a made-up row."""
    label = model._meta.label_lower
    table = BUNDLED_TABLES.get(label) or CHAINED_TABLES.get(label)
    if table is None:
        return model._base_manager.order_by("pk").last()
    if not table.rows():
        given = {}
        if owner := getattr(table, "proposal", "").removesuffix("proposal").removesuffix("__"):
            given[f"{owner}_id"] = final_row(table.subject).pk
        guards = [f"{model._meta.label}:{each.name}" for each in model._meta.triggers if each.when == pgtrigger.Before]
        with pgtrigger.ignore(*guards):
            row = made_up(model, **given)
        if label in CHAINED_TABLES:
            chain.append([row])
        if model is OpeningBalance:
            row.history.bulk_history_create([row])
            BalanceSeal.objects.get_or_create(balance=row, defaults={"nav": final_row(Nav)})
            chain.append_bundle(table.rows())
    return table.rows().last()


def unnoticed(model, pk, audits):
    def faults():
        return (str(fault) for audit in audits for fault in audit())

    assert list(faults()) == []
    for column, change in alterations(model, pk):
        with with_triggers_off():
            sql(change)
            is_noticed = any(faults())
        if not is_noticed:
            yield column


def test_a_change_to_any_column_of_any_final_row_is_found(db):
    guarded = guarded_models()
    assert guarded.keys() >= {*EXEMPT_TABLES, "valuation_operation", "core_historicaluser", "valuation_ratinggroup"}
    missed = set()
    for table, model in guarded.items():
        if table not in EXEMPT_TABLES:
            pk = final_row(model).pk
            world.commit()
            own = [each for each in all_audits() if getattr(each, "model", None) is model and each not in OF_FILES]
            missed |= {f"{table}.{column}" for column in unnoticed(model, pk, [LINKS] if model is Link else own)}
    assert missed == EXEMPT_COLUMNS.keys()


def test_each_type_of_proposal_is_compared_with_its_evidence_apart_from_the_chain(db):
    """So a change is found too if it was made before the approval, or before the upgrade."""
    missed = {}
    for name in (name for name, kind in PROPOSAL_TYPES.items() if kind.model in subject_models()):
        proposal = Proposal.objects.filter(kind=name).exclude(approved_on=None).exclude(submission=None).latest("pk")
        subject = type_of(proposal).subject(proposal)
        audits = [lambda proposal=proposal: subjects.check(proposal.submissions.all()), net_asset_values]
        if columns := set(unnoticed(type(subject), subject.pk, audits)) - {"id", "load_id"}:
            missed[name] = columns
    assert missed == NOT_IN_EVIDENCE


@pytest.mark.parametrize("model", [Operation, ExpertInput, User.history.model])
def test_a_row_that_is_deleted_or_slipped_in_is_found_even_after_migrating_again(db, model):
    table, key, pk = model._meta.db_table, model._meta.pk.column, final_row(model).pk
    with with_triggers_off():
        sql(f"UPDATE {table} SET {key} = 9000 WHERE {key} = {pk}")
        sql(f"UPDATE valuation_seal SET operation_id = 9000 WHERE operation_id = {pk}")
        chain.append_older_rows()
        found = list(map(str, BUNDLED_TABLES[model._meta.label_lower]()))
    assert f"{table} {pk}: The row is in the chain, but was deleted or is no longer approved." in found
    assert f"{table} 9000: The row was inserted outside the chain." in found


def test_a_column_that_an_upgrade_adds_is_chained_in_old_rows(db):
    table = BUNDLED_TABLES["valuation.expertinput"]
    pk = table.rows().last().pk
    with with_triggers_off():
        table.bundles().delete()
        object.__setattr__(table, "left_out", ("value",))
        try:
            chain.append_older_rows()
        finally:
            object.__setattr__(table, "left_out", ())
        chain.append_older_rows()
        assert list(unnoticed(ExpertInput, pk, [table])) == []


def test_a_new_code_is_no_fault(db):
    for security in Security.objects.filter(pk__in=Security.history.values("id")):
        security.code += "-NEW"
        security.save()
    world.commit()

    assert list(subjects()) == []


def test_an_entry_under_the_approval_of_something_else_is_found(db):
    entry = final_row(ExpertInput)
    entry.pk, entry.proposal = None, final_row(Nav).proposal
    entry.save(force_insert=True)
    world.commit()

    assert [each.problem for each in statuses()] == ["It rests on the approval of something else."]
