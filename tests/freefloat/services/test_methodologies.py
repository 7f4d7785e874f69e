from datetime import date, timedelta

import pytest

from approvals import services as workflow
from approvals.models.enums import Verdict
from core.validation.errors import Refused
from freefloat.selectors.methodologies import version_on
from freefloat.services.methodologies import copy_methodology
from freefloat.workflows.methodologies import versions
from tests.freefloat import ledger


def approve(version, analyst, approver):
    submission = workflow.submit(version.proposal, analyst)
    workflow.decide(submission, approver, workflow.DecisionData(Verdict.APPROVE))


def test_a_copy_with_other_options_gives_another_figure(analyst, approver):
    alfa = ledger.share("ALFA", issued=1000)
    ledger.register(alfa, {"FOUNDER": 600, "PARTNER": 80})
    draft = copy_methodology(ledger.methodology().versions.get(), analyst, "own", "Своя")

    approve(versions.amend(draft, analyst, {"large_stake": 10}), analyst, approver)

    assert str(ledger.calculated(alfa, analyst, "petersburg").figure) == "0.3200"
    assert str(ledger.calculated(alfa, analyst, "own").figure) == "0.4000"


def test_a_new_version_applies_from_its_day_and_cannot_be_backdated(analyst, approver):
    petersburg = ledger.methodology()
    draft = versions.draft(petersburg.versions.get(), analyst)
    today = draft.proposal.today()

    with pytest.raises(Refused, match="too late"):
        approve(versions.amend(draft, analyst, {"effective_from": today}), analyst, approver)
    approve(versions.amend(draft, analyst, {"effective_from": today + timedelta(days=1)}), analyst, approver)

    assert [version_on(petersburg, day).number for day in (date.min, today, today + timedelta(days=1))] == [1, 1, 2]
