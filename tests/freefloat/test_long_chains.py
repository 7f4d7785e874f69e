"""A long chain of control is stored step by step, and read and shown whole."""

import copy
import json
from itertools import pairwise
from random import Random

import pytest

from approvals import services as workflow
from approvals.models.enums import Verdict
from approvals.selectors.proposal_types import type_of
from core.admin import admin_url
from core.engine import documents
from core.evidence.verification import check
from fairfloat.freefloat import coefficient
from freefloat.engine.evidence import FORMAT, PACKED_FORMAT, Evidence, evidence_from_facts
from freefloat.engine.packing import from_document, to_document
from freefloat.services import assessments
from freefloat.workflows import assessments as proposal_type
from tests.api import Api
from tests.freefloat import ledger
from tests.freefloat.engine.facts import facts, link, version

HOLDERS = [f"H{number:02}" for number in range(13)]


def evidence_of(holders, relations):
    return evidence_from_facts(
        facts(dict.fromkeys(holders, 5), ";".join(relations)), version("petersburg").rules(), "any", 1
    )


def in_a_row(holders):
    return evidence_of(holders, [f"{upper} controls {lower}" for upper, lower in pairwise(["state:S", *holders])])


def test_evidence_without_a_long_chain_is_written_as_ever():
    evidence = in_a_row(HOLDERS[:10])

    assert to_document(evidence) == documents.dumps(evidence)
    assert json.loads(to_document(in_a_row(HOLDERS[:11])))["format"] == PACKED_FORMAT


def test_a_long_chain_reads_as_a_tuple():
    evidence = in_a_row(HOLDERS)
    chain = evidence.result.holders[-1].chain
    whole = tuple(link(upper, "controls", lower) for upper, lower in pairwise(["state:S", *HOLDERS]))[::-1]

    assert (chain, len(chain), chain[0], chain[-2:], hash(chain)) == (whole, 13, whole[0], whole[-2:], hash(whole))
    assert chain != whole[::-1]
    assert type(copy.deepcopy(chain)) is type(coefficient(evidence.facts, evidence.rules).holders[-1].chain) is tuple


def test_both_versions_say_the_same_and_verify():
    chance = Random(2)
    for _ in range(15):
        codes, relations = ["state:S", "ISSUER"], []
        for number in range(40):
            relations.append(f"{chance.choice(codes[-2:])} {chance.choice(['controls', '60'])} C{number}")
            codes.append(f"C{number}")
        relations += [f"ISSUER controls {chance.choice(codes[2:])}", "state:S controls C0", "state:S controls C1"]
        evidence = evidence_of(chance.sample(codes[2:], 20), dict.fromkeys(relations))
        first, second = documents.dumps(evidence), to_document(evidence)

        assert second != first
        assert documents.dumps(from_document(second)) == first
        assert to_document(from_document(first)) == second
        assert check(first).problems == check(second).problems == []


def test_a_packed_document_is_never_taken_for_one_with_empty_chains():
    with pytest.raises(Exception, match="While structuring Evidence"):
        documents.loads(to_document(in_a_row(HOLDERS)), Evidence)


def test_an_altered_step_is_reported():
    data = json.loads(to_document(in_a_row(HOLDERS)))
    data["steps"][5]["onward"] = 0

    assert check(json.dumps(data)).problems == ["$.steps[5].onward: stated 0, recalculated 4"]


@pytest.fixture
def security(db):
    ledger.entity("STATE", "state")
    for upper, lower in pairwise(["STATE", *HOLDERS]):
        ledger.relate(upper, "controls", lower)
    ledger.register(share := ledger.share(), {HOLDERS[-1]: 40})
    return share


def test_the_page_and_the_api_show_the_whole_chain(client, security, analyst, approver):
    assessment = ledger.approved(security, analyst, approver)
    client.force_login(analyst)

    assert check(assessment.proposal.submission.evidence.document).format.name == PACKED_FORMAT
    assert "H05 controls H06" in client.get(admin_url(assessment)).text
    (holder,) = Api(analyst).get(f"assessments/{assessment.pk}/result")["holders"]
    assert [each["object"] for each in holder["chain"]] == HOLDERS[::-1]


@pytest.mark.parametrize("was_submitted", [False, True])
def test_work_begun_under_the_first_version_goes_on(security, analyst, approver, monkeypatch, was_submitted):
    with monkeypatch.context() as release:
        for module in (assessments, proposal_type):
            release.setattr(module, "to_document", documents.dumps)
        assessment = (ledger.submitted if was_submitted else ledger.calculated)(security, analyst)
    if not was_submitted:
        workflow.submit(assessment.proposal, analyst)
    proposal = ledger.reread(assessment).proposal

    assert check(proposal.submission.evidence.document).format.name == FORMAT
    assert not type_of(proposal).facts_have_changed(assessment, proposal.submission)
    workflow.decide(proposal.submission, approver, workflow.DecisionData(Verdict.APPROVE))
