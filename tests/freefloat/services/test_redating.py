from datetime import date
from decimal import Decimal

import pytest

from core.validation.errors import Refused
from freefloat.engine.facts import Decision
from freefloat.services import assessments
from market.models import Event
from tests.freefloat import ledger


def test_a_deduction_is_not_carried_across_a_split(analyst):
    security = ledger.share()
    ledger.entity("FUND", "investment_fund")
    ledger.register(security, {"FUND": 200})
    Event.objects.create(type="split", security=security, date=date(2025, 7, 2), value=10)
    assessment = ledger.calculated(security, analyst)
    assessments.judge(assessment, analyst, {"FUND": Decision(Decimal(200), "Locked up")})

    assessments.redate(assessment, analyst, date(2025, 7, 1))
    with pytest.raises(Refused, match="split"):
        assessments.redate(assessment, analyst, date(2025, 7, 2))
    assessments.judge(assessment, analyst, {"FUND": None})
    assessments.redate(assessment, analyst, date(2025, 7, 2))
    assert ledger.reread(assessment).date == date(2025, 7, 2)
