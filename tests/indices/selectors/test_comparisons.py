import json
from datetime import date
from decimal import Decimal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from indices.engine.reviews import old_base_on
from indices.models import Index, Trial
from indices.selectors import comparisons, inputs
from indices.selectors.definitions import default_options, first_version
from indices.services.definitions import copy_index
from indices.workflows.definitions import versions
from market.models import Indicator
from tests.indices import ledger
from tests.indices.selectors.test_backtests import market, printed  # noqa: F401
from tests.indices.services.test_trials import started
from tests.indices.workflows.test_definitions import draft, shipped

pytestmark = pytest.mark.django_db

PERIOD = ("--from", ledger.OPENING, "--to", ledger.LAST_QUOTED)


def test_no_draft_and_no_later_index_is_left_out(analyst):
    draft(analyst, issuer_cap=Decimal(20))
    copy_index(shipped(), analyst, code="TRY", name="A trial", opening_date=date(2026, 1, 12), opening_value=1)
    for code, options in (("LATER", "EPSI"), ("LOADED", "common")):
        index = Index.objects.create(code=code, name=code, formula="divisor", opening_date=date.max, opening_value=1)
        versions.install(first_version(index, default_options()[options] | {"effective_from": date(2026, 1, 12)}))

    runs = json.loads(printed("backtest", *PERIOD, "--json"))

    assert runs["TRY"]["values"] == runs["LATER"]["values"] == runs["EPSI"]["values"] != runs["EPSI:2"]["values"]
    assert "not approved" in runs["TRY"]["remark"]
    assert "only from 2026-01-12" in runs["LATER"]["remark"]
    assert "No base is in force" in runs["LOADED"]["reason"]
    own = runs["EPSI:2"]["statistics"]
    assert Decimal(own["total_return"]) == Decimal(runs["EPSI:2"]["values"]["2025-06-27"]) / 1000 - 1
    assert (own["benchmark"], Decimal(own["tracking_error"]) > 0) == ("EPSI", True)


def test_turnover_is_half_the_change_in_weights_at_the_close_before_a_new_base():
    found = comparisons.compare(ledger.OPENING, ledger.LAST_QUOTED, indices=[ledger.index("RUPAI")])
    bases, eve = found.runs["EPSI"].bases.values, date(2025, 6, 19)
    definition = inputs.definitions_of([ledger.index()])["EPSI"]
    prices = inputs.market_of_bases(bases, [definition], eve, eve)
    old, new = (old_base_on(eve, base, prices, definition.on(eve)).weights() for base in bases)

    assert set(found.runs) == {"EPSI", "BPSI", "BPSIG", "RUPAI"}
    assert (
        0
        < found.statistics["EPSI"].turnover
        == pytest.approx(sum(abs(new[c] - old[c]) for c in old) / 2, abs=Decimal("1e-9"))
    )
    assert found.statistics["BPSIG"].turnover == 0 < found.statistics["RUPAI"].turnover


def test_the_admin_sets_a_draft_beside_an_indicator(client, analyst):
    version = draft(analyst, issuer_cap=Decimal(20))
    for day, value in json.loads(printed("backtest", *PERIOD, "--index", "EPSI", "--json"))["EPSI"]["values"].items():
        Indicator.objects.create(code="EPSI", date=day, value=Decimal(value) * 3)

    typed = {"first": ledger.OPENING, "last": ledger.LAST_QUOTED, "drafts": [version.pk], "against": "EPSI"}
    assert "Tracking error" in client.get(started(client, analyst, "backtest", **typed)).text
    findings = Trial.objects.get().findings()
    assert findings.columns == ["date", "EPSI", "EPSI:2", "[EPSI]"]
    assert findings.rows[-1][1] == findings.rows[-1][3]
    assert dict(findings.statistics)["EPSI"].tracking_error == 0


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--draft", "EPSI:1"], "no draft"),
        (["--against", "NONE"], "needs two values"),
        (["--against", "NONE", "--benchmark", "EPSI"], "not with both"),
    ],
)
def test_a_bad_choice_is_refused(words, cause):
    with pytest.raises(CommandError, match=cause):
        printed("backtest", *PERIOD, *words)


def test_a_run_that_stops_at_a_gap_prints_what_it_has():
    ledger.approved_bases()
    for words in (["replay", "EPSI"], ["backtest", "--from", str(ledger.OPENING)]):
        table, data = StringIO(), StringIO()
        for output, flags in ((table, []), (data, ["--json"])):
            with pytest.raises(CommandError, match="No quotes are loaded"):
                call_command(*words, "--to", "2025-07-01", *flags, stdout=output)
        own = json.loads(data.getvalue())["EPSI"]
        assert (max(own["values"]), "2025-06-30" in own["reason"]) == ("2025-06-27", True)
        assert "2025-06-27" in table.getvalue()
