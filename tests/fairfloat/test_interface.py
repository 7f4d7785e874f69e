import json
import os
import subprocess
import sys
from dataclasses import replace
from datetime import date
from decimal import Decimal as D
from pathlib import Path

import pytest

from core.engine import documents
from fairfloat import freefloat, indices, market, valuation
from freefloat.models import MethodologyVersion
from indices.models import IndexVersion
from valuation.defaults.rule_sets import default_set
from valuation.models import PolicyVersion
from valuation.services.rules.adoption import record_adoption

ROOT = Path(__file__).parents[2]
DAY = date(2026, 9, 30)
MANUAL = """
import doctest, sys
failed, tried = doctest.testfile("docs/development/python.md", module_relative=False, encoding="utf-8")
assert tried > 15 and not failed
assert not {"django", "psycopg", "celery"} & sys.modules.keys()
"""


def installed():
    first = PolicyVersion.objects.get().rules()
    adopted, _is_new = record_adoption(default_set("national-scale"), date(2023, 7, 1), "")
    rules = {
        "freefloat": {each.methodology.code: each.rules() for each in MethodologyVersion.objects.order_by("pk")},
        "indices": {each.index.code: each.rules() for each in IndexVersion.objects.order_by("pk")},
        "valuation": {"national-scale": adopted.rules(), "2019": first},
    }
    return {
        subject: {name: json.loads(documents.dumps(each)) for name, each in named.items()}
        for subject, named in rules.items()
    }


def test_the_manuals_examples_run_without_django():
    bare = {name: value for name, value in os.environ.items() if not name.startswith(("DJANGO", "DATABASE"))}
    done = subprocess.run([sys.executable, "-c", MANUAL], cwd=ROOT, env=bare, capture_output=True, text=True)

    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.django_db
def test_the_default_rules_are_those_of_a_new_installation(tmp_path):
    expected = installed()
    (fresh := tmp_path / "default_rules.json").write_text(json.dumps(expected, indent=1, ensure_ascii=False) + "\n")

    shipped = json.loads((ROOT / "fairfloat/default_rules.json").read_text(encoding="utf-8"))
    assert shipped == expected, f"The defaults have changed: copy {fresh} into fairfloat/."


def test_unknown_rules_are_refused_with_those_that_there_are():
    with pytest.raises(LookupError, match="national-scale, 2019"):
        valuation.default_rules("2020")


@pytest.mark.parametrize(
    ("module", "sample"),
    [(freefloat, "freefloat-1.json"), (indices, "index-value-1.json"), (valuation, "fairvalue-1.json")],
)
def test_rules_are_read_from_released_evidence(module, sample):
    text = (ROOT / "tests/proof/samples" / sample).read_text(encoding="utf-8")

    rules = module.rules_from_evidence(text)

    assert isinstance(rules, module.Rules)
    assert documents.still_says(documents.dumps(rules), json.dumps(json.loads(text)["rules"]))


def test_a_composite_follows_its_parts():
    eve, rules = date(2026, 9, 29), indices.default_rules("RUPAI")
    runs = {
        code: indices.Run({eve: indices.Close(eve, D(1000)), DAY: indices.Close(DAY, D(1010))})
        for code in ("EPSI", "BPSI", "BPSIG")
    }
    days = indices.Market(market.Calendar(), {}, frozenset({eve, DAY}))

    assert indices.composite(days, rules, indices.Close(eve, D(2000)), runs, DAY).last.value == D("2020.00")


def test_a_bond_with_part_of_a_schedule_has_no_value():
    coupons = [
        market.Payment(date(2027, 6, 30), coupon=D(50), principal=D(1000)),
        market.Payment(date(2026, 12, 30), start=date(2026, 6, 30), coupon=D(50)),
    ]
    days = tuple(date(2026, 9, number) for number in range(1, 31) if date(2026, 9, number).weekday() < 5)
    curve = market.Curve(DAY, D(1200), D(0), D(0), D(1))
    shared = valuation.Market(DAY, {market.HOME_VENUE: days}, market.ExchangeRates(DAY), curve=curve)

    def valued(payments):
        facts = valuation.Facts(
            "OFZ", market.SecurityType.FEDERAL_BOND, bond=market.Bond("OFZ", D(1000), tuple(payments))
        )
        return valuation.fair_value(facts, shared, valuation.default_rules("national-scale"))

    assert 900 < valued(coupons).value < 1100
    half_repaid = valued([replace(coupons[0], principal=D(500)), coupons[1]])
    assert (half_repaid.value, half_repaid.stop.code) == (None, "principal_differs")
