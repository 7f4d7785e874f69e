"""Documents that are stored as differences from shared parts are proved like any other."""

import pytest

from approvals.models import Evidence, Link
from approvals.selectors.chain_checks import all_faults
from approvals.services import chain
from approvals.services.packs import download_pack
from core.engine import documents
from core.models import SharedPart
from core.models.document_field import part_in
from core.validation.errors import Refused
from tests.proof import world
from tests.proof.forging import with_triggers_off
from tests.upgrade.databases import sql
from valuation.models import Nav, Valuation


@pytest.fixture
def nav(accountant, approver):
    world.fund_figures(accountant, approver)
    world.commit()
    return Nav.objects.get()


def faults_after(*statements):
    with with_triggers_off():
        sql("ALTER TABLE core_sharedpart DROP CONSTRAINT shared_part_has_its_hash")
        for each in statements:
            sql(each)
        return list(map(str, all_faults()))


def test_a_forged_or_missing_part_is_found_with_each_figure_that_rests_on_it(nav):
    value = Valuation.objects.annotate(part=part_in("facts_document")).first()
    of_nav = Nav.objects.values_list(part_in("document"), flat=True).get()
    evidence = nav.proposal.submission.evidence
    assert Evidence.objects.values_list(part_in("document"), flat=True).get(pk=evidence.pk) == of_nav
    assert documents.digest(nav.document) == evidence.pk
    damage = "The stored document cannot be unpacked: it or a shared part was altered or deleted."

    part = SharedPart.objects.get(sha256=value.part)
    others = f"SELECT content FROM core_sharedpart WHERE sha256 = '{of_nav}'"
    assert faults_after(f"UPDATE core_sharedpart SET content = ({others}) WHERE id = {part.pk}") == [
        f"core_sharedpart {part.pk}: The row was altered.",
        f"valuation_valuation {value.pk}: {damage}",
    ]
    found = faults_after(f"DELETE FROM core_sharedpart WHERE sha256 = '{of_nav}'")
    assert {f"valuation_nav {nav.pk}: {damage}", f"approvals_evidence {evidence.pk}: {damage}"} < set(found)


def test_a_fair_value_joins_the_chain_only_when_it_is_appended_and_a_plain_one_has_a_link_too(nav):
    value = Valuation.objects.first()
    value.pk, value.number = None, 2
    value.save()
    assert list(map(str, all_faults())) == [f"valuation_valuation {value.pk}: The row was inserted outside the chain."]
    chain.append([value])

    value.pk, value.number, value.result_document = None, 3, "".join(value.result_document)
    value.save()
    chain.append([value])
    world.commit()
    assert list(all_faults()) == []
    assert [each.row_id for each in Link.objects.filter(source="valuation.valuation")] == [value.pk]


@pytest.mark.parametrize("column", ["facts_document", "result_document"])
def test_a_fair_value_that_was_given_anothers_sound_document_gets_no_pack(nav, auditor, column):
    value, other = Valuation.objects.order_by("pk")
    assert download_pack(value, auditor)
    with with_triggers_off():
        others = f"SELECT {column} FROM valuation_valuation WHERE id = {other.pk}"
        sql(f"UPDATE valuation_valuation SET {column} = ({others}) WHERE id = {value.pk}")
        with pytest.raises(Refused, match="differs from the hash chain"):
            download_pack(Valuation.objects.get(pk=value.pk), auditor)
