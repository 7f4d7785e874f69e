import json
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from core.admin import admin_url
from core.jobs import runner
from indices.models import Trial
from market.models import Indicator
from tests.api import Api
from tests.indices import ledger
from tests.indices.selectors.test_backtests import printed

pytestmark = pytest.mark.django_db

SIZES = """security,issuer,price,quantity,kind
A,Alder,6,100,bank
B,Birch,2,100,company
C,Cedar,1.99,100,company
D,Dogwood,0.01,100,company
"""


@pytest.fixture
def weights(tmp_path):
    def run(*options, table=SIZES):
        (file := tmp_path / "sizes.csv").write_text(table)
        return json.loads(printed("weights", str(file), "--json", *options))

    return run


@pytest.fixture
def published():
    """EPSI as the rules give it, but for one day a kopeck higher."""
    ledger.market()
    for day, close in ledger.approved_bases()["EPSI"].closes.items():
        error = Decimal("0.01") if day == ledger.FIRST_DAY else 0
        Indicator.objects.create(code="THEIRS", date=day, value=close.value + error)


def started(client, analyst, tool, **typed):
    client.force_login(analyst)
    url = client.post(admin_url(Trial, tool), typed).url
    job = Trial.objects.get().job
    assert client.get(url).url.startswith(admin_url(job))
    runner.run(job.pk)
    return url


def test_weights_have_no_floor_unless_asked(weights):
    assert weights("--cap", "50")["A"]["factor"] == "0.6666667"
    assert weights("--cap", "50")["D"]["factor"] == "1.0000000"
    assert weights("--cap", "50", "--floor", "0.5")["D"]["factor"] is None
    assert weights("--cap", "50", "--bank-cap", "20")["A"]["factor"] == "0.1666667"


@pytest.mark.parametrize(
    ("options", "table", "cause"),
    [
        (["--cap", "10"], SIZES, "too few issuers"),
        (["--cap", "50"], "ticker,size\nA,1", "needs these columns: .*issuer; price"),
        (["--cap", "0"], SIZES, "above 0"),
        (["--cap", "50"], SIZES.replace("6,", "0,"), "row 2, column “price”"),
        (["--cap", "50"], SIZES.replace("B,", "A,"), "another value"),
        (["--cap", "50", "--bank-cap", "20"], SIZES.replace("bank", ""), "issuer's kind"),
    ],
)
def test_weights_refuse_bad_input(weights, options, table, cause):
    with pytest.raises(CommandError, match=cause):
        weights(*options, table=table)


def test_a_replay_is_compared_with_a_published_series(published):
    differences = json.loads(printed("replay", "EPSI", "--against", "THEIRS", "--json"))["EPSI"]["differences"]
    assert {day: gap for day, gap in differences.items() if Decimal(gap)} == {"2025-06-20": "-0.01"}
    assert "Days that differ: 1, first on 2025-06-20" in printed("replay", "EPSI", "--against", "THEIRS")
    with pytest.raises(CommandError, match="has no values"):
        printed("replay", "EPSI", "--against", "NOBODYS")


def test_a_replay_in_the_admin(client, analyst, published):
    url = started(client, analyst, "replay", index=ledger.index().pk, against="THEIRS")
    assert "Days that differ: 1" in client.get(url).text
    assert ",-0.01," in client.get(url, {"as": "csv"}).text
    assert f"{ledger.OPENING},1000.00," in client.get(url, {"as": "csv"}).text
    assert "EPSI · Equity" in client.get(admin_url(Trial, "replay")).text


def test_a_backtest_in_the_admin_says_where_it_stopped(client, analyst):
    ledger.market()
    client.force_login(analyst)
    offered = client.get(admin_url(Trial, "backtest")).context["form"].initial
    assert offered == {"first": date(2024, 6, 27), "last": ledger.LAST_QUOTED}
    page = client.get(started(client, analyst, "backtest", first=ledger.OPENING, last=date(2025, 6, 30)))
    assert len(page.context["spec"].series) == 6
    assert page.context["page"][-1][0] == ledger.LAST_QUOTED
    assert "EPSI stopped early" in page.text


def test_a_mistake_is_told_on_the_form_and_starts_no_job(client, analyst):
    def answer(tool, **typed):
        return client.post(admin_url(Trial, tool), typed).text

    client.force_login(analyst)
    assert "cannot end before" in answer("backtest", first="2025-06-17", last="2025-06-16")
    assert "The next one is 16 Jun 2025" in answer("backtest", first="2025-06-15", last="2025-06-20")
    assert "No indicator has the code" in answer("replay", index=ledger.index().pk, against="IMOX")
    assert "too few issuers" in answer("weights", file=SimpleUploadedFile("sizes.csv", SIZES.encode()), cap="10")
    assert not Trial.objects.exists()


def test_a_refused_cap_does_not_cost_the_file(client, analyst):
    client.force_login(analyst)
    url = admin_url(Trial, "weights")
    refused = client.post(url, {"file": SimpleUploadedFile("sizes.csv", SIZES.encode()), "cap": "10"})
    assert "sizes.csv is kept as you sent it" in refused.text

    client.post(url, {"kept": refused.context["form"].kept["sha256"], "cap": "50"})

    assert Trial.objects.get().subject == "sizes.csv, 50%"


def test_weights_in_the_admin_and_the_api(client, analyst):
    url = started(client, analyst, "weights", file=SimpleUploadedFile("sizes.csv", SIZES.encode()), cap="50")
    assert "Alder would weigh 60%" in client.get(url).text
    assert "sizes.csv" in client.get(admin_url(Trial)).text
    api, upload = Api(analyst), {"file": SimpleUploadedFile("sizes.csv", SIZES.encode()), "cap": "40"}
    trial = api.http.post("/api/v1/index-trials/weights/", upload, format="multipart").json()
    runner.run(trial["job"])
    assert api.get(f"index-trials/{trial['id']}")["findings"]["rows"][0]["factor"] == "0.4444444"
