"""From loaded tables to the command's output. The figures are those of `engine/facts.py`."""

import json
from dataclasses import replace
from datetime import date
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from market.models import Security
from tests.files import load_texts
from tests.valuation.engine.facts import DAY, FLAT_8, INDICATORS, RULES, D, ago, trading_days
from valuation.selectors.fair_value.pricing import Pricing

pytestmark = pytest.mark.django_db

QUOTES = "date,security,market_price2,last_bid,last_offer,trades,turnover"
INPUTS = "security,date,input,value,source,until"
CURVE = "date,b1,b2,b3,t1," + ",".join(f"g{number}" for number in range(1, 10))


def load(**tables):
    result = load_texts(**{name: "\n".join(lines) for name, lines in tables.items()})
    assert result.saved, [str(fault) for fault in result.faults]


def active(code, price, day=DAY):
    return f"{day},{code},{price},{price},{price},10,500000"


def prices(day=DAY):
    priced = Pricing(day).value(Security.objects.select_related("issuer"))
    return {each.security.code: (each.result.type, each.result.value) for each in priced}


def fairvalue(*arguments, day=DAY):
    call_command("fairvalue", "--date", str(day), *arguments, stdout=(printed := StringIO()))
    return printed.getvalue()


@pytest.fixture(autouse=True)
def yard(monkeypatch):
    """SHARE trades at 120, BOND has a model price of 1000, and NEW has nothing."""
    monkeypatch.setattr("core.management.base.terminal_language", lambda: "en")
    days = trading_days(count=30)
    load(
        entities=["code,name,kind", "YARD,Верфь,company"],
        securities=[
            "code,name,issuer,type,face",
            "SHARE,Верфь ао,YARD,ordinary,",
            "NEW,Верфь ао 2,YARD,ordinary,",
            "BOND,Верфь БО-1,YARD,corporate_bond,1000",
        ],
        cashflows=["security,date,start,rate,principal", f"BOND,2022-09-15,{DAY},10,", "BOND,2023-09-15,,10,1000"],
        ratings=["entity,agency,from,rating", "YARD,acra,2020-01-01,A(RU)"],
        quotes=[QUOTES, *(active("SHARE", 120 if day == DAY else 100, day) for day in days)],
        curve=[CURVE, f"{ago(3)},{FLAT_8},0,0,1" + ",0" * 9],
        indicators=["date,code,value", *(f"{day},{c},{v}" for day in days[-20:] for c, v in INDICATORS.items())],
    )


def test_the_engines_tests_use_the_shipped_rules():
    assert replace(Pricing(DAY).day.rules, version=RULES.version) == RULES


def test_the_command_as_json():
    found = json.loads(fairvalue("--json"))
    assert found["spreads"]["II"] == {"min": "150", "median": "400", "max": "650"}
    assert {code: (each["type"], each["value"]) for code, each in found["securities"].items()} == {
        "SHARE": ("1.A", "120.00000000"),
        "BOND": ("2.C", "1000.00000000"),
        "NEW": (None, None),
    }
    assert found["securities"]["NEW"]["reason"] == (
        "The exchange's history of NEW is not loaded for trading days from 2021-09-01 to 2021-09-15. Load it."
    )

    unloaded = json.loads(fairvalue("--json", "BOND", day=date(2021, 9, 16)))
    assert unloaded["spreads"]["I"]["reason"] == "RUGBITR3Y has no value for 2021-09-16."
    assert list(unloaded["securities"]) == ["BOND"]
    assert unloaded["securities"]["BOND"]["reason"] == "No quotes are loaded for the trading day 2021-09-16."


def test_the_command_as_a_table():
    brief, explained = (" ".join(fairvalue("BOND", *flags).split()) for flags in ((), ("--explain",)))
    assert "BOND 2.C 1,000.00000000 RUB" in brief
    assert "III 350 600 850" in brief
    assert ("NSD gives no price" in brief, "NSD gives no price" in explained) == (False, True)
    with pytest.raises(CommandError, match="NOSUCH"):
        fairvalue("NOSUCH")


def test_a_rouble_bond_marked_as_external_takes_the_vendor_of_algorithm_two():
    terms = "code,name,issuer,type,external", "BOND,Россия-2023,YARD,{},{}"
    load(vendor_prices=["date,security,source,price", f"{DAY},BOND,NSD,98", f"{DAY},BOND,BGN,97"])
    for external, value in (("", 980), ("yes", 970)):
        load(securities=[terms[0], terms[1].format("federal_bond", external)])
        assert prices()["BOND"] == ("2.B", value)
    assert not load_texts(securities="\n".join(terms).format("corporate_bond", "yes")).saved


def test_a_floater_is_loaded_with_its_multiplier():
    load(
        securities=["code,name,issuer,type,coupon_index,coupon_multiplier", "BOND,БО-1,YARD,corporate_bond,KEY_RATE,2"],
        cashflows=["security,date,rate", "BOND,2023-09-15,"],
    )
    assert prices()["BOND"] == ("2.C", D("1024.7934"))  # 100 / 1.1 + 1130 / 1.1²


def test_an_index_linked_coupon_is_on_the_face_at_its_periods_start():
    load(
        securities=["code,name,issuer,type,face,index_linked", "LINKER,ОФЗ-ИН,YARD,federal_bond,1000,yes"],
        cashflows=["security,date,start,rate,principal", "LINKER,2022-03-01,2021-03-01,10,1000"],
        indexed_faces=["security,date,face", "LINKER,2021-03-01,1100", f"LINKER,{DAY},1200"],
        indicators=["date,code,value", f"{DAY},OFZ52001_YIELD,3"],
    )
    (priced,) = Pricing(DAY).value(Security.objects.filter(code="LINKER"))
    assert priced.result.workings.projection.flows[0].coupon == 110


def test_all_four_substitutes():
    load(
        securities=[
            "code,name,issuer,type,currency,represents,shares_per_receipt",
            "GDR,ГДР,YARD,receipt,USD,SHARE,4",
            *(f"{code},{code},YARD,ordinary,RUB,," for code in ("PLACED", "SWAPPED", "OLD", "HEIR")),
        ],
        fx=["date,currency,per,rate", f"{DAY},USD,1,80"],
        quotes=[QUOTES, active("OLD", 90, ago(3))],
        expert_inputs=[
            INPUTS,
            f"NEW,{ago(3)},additional_issue,,SHARE,",
            f"PLACED,{ago(3)},placement,55,,",
            f"SWAPPED,{ago(3)},conversion,3,SHARE,",
            f"HEIR,{ago(3)},conversion,2,OLD,",
        ],
    )
    found = json.loads(fairvalue("--json", "NEW", "GDR", "PLACED", "SWAPPED", "HEIR"))["securities"]
    assert {each["type"] for each in found.values()} == {"2.B"}
    assert {code: D(each["value"]) for code, each in found.items()} == {
        "NEW": 120,
        "GDR": 6,  # 120 × 4 / 80
        "PLACED": 55,
        "SWAPPED": 40,  # 120 / 3
        "HEIR": 45,  # 90 / 2, as OLD no longer trades
    }


def test_the_latest_input_of_each_kind_holds_until_it_ends():
    load(
        expert_inputs=[
            INPUTS,
            f"BOND,{ago(9)},group,III,,",
            f"BOND,{ago(5)},group,II,,",
            f"BOND,{ago(5)},premium,100,,{DAY}",
            "NEW,2015-01-01,value,7,,",
        ],
        appraisals=["security,date,value,qualified", f"NEW,{DAY},9,no"],
    )
    assert prices() == {"SHARE": ("1.A", 120), "BOND": ("2.C", D("966.1990")), "NEW": ("3.C", 7)}


def test_a_banks_subordinated_bond_warns_until_the_fund_approves_its_premium():
    def warnings():
        (priced,) = Pricing(DAY).value(Security.objects.filter(code="BOND").select_related("issuer"))
        return [note.code for note in priced.result.warnings]

    load(securities=["code,name,issuer,type,face,subordinated", "BOND,Верфь БО-1,YARD,corporate_bond,1000,yes"])
    assert warnings() == []
    load(entities=["code,name,kind", "YARD,Верфь,bank"])
    assert (warnings(), prices()["BOND"]) == (["no_premium"], ("2.C", 1000))
    load(expert_inputs=[INPUTS, f"BOND,{DAY},premium,0,,"])
    assert warnings() == []


def test_negotiated_deals_do_not_make_a_market_active():
    load(quotes=[f"{QUOTES},negotiated_turnover", f"{DAY},NEW,5,5,5,10,499999,1000000"])
    assert prices()["NEW"] == ("2.A", 5)


def test_a_default_impairs_all_of_the_issuers_securities():
    load(events=["type,entity,date", f"default,YARD,{DAY}"])
    assert prices() == {"SHARE": ("1.A", 120), "BOND": ("3.C", 0), "NEW": ("3.C", 0)}


def test_data_dated_later_changes_nothing():
    before, later = fairvalue("--explain"), date(2021, 9, 16)
    load(
        quotes=[QUOTES, active("BOND", 99, later), active("NEW", 5, later)],
        vendor_prices=["date,security,source,price", f"{later},BOND,NSD,99"],
        curve=[CURVE, f"{later},2000,0,0,1" + ",0" * 9],
        indicators=["date,code,value", *(f"{later},{code},20" for code in INDICATORS)],
        ratings=["entity,agency,from,rating", f"YARD,acra,{later},withdrawn"],
        events=["type,entity,security,date,value", f"bankrupt,YARD,,{later},", f"split,,SHARE,{later},10"],
        appraisals=["security,date,value", f"NEW,{later},9"],
        expert_inputs=[INPUTS, f"BOND,{later},spread,900,,", f"NEW,{later},additional_issue,,SHARE,"],
    )
    assert fairvalue("--explain") == before


def test_more_securities_take_no_more_queries(django_assert_num_queries):
    with CaptureQueriesContext(connection) as few:
        prices()
    count, codes = len(few), [f"B{number}" for number in range(10)]
    load(
        securities=["code,name,issuer,type,face", *(f"{code},{code},YARD,corporate_bond,1000" for code in codes)],
        cashflows=["security,date,start,rate,principal", *(f"{code},2022-09-15,{DAY},10,1000" for code in codes)],
        quotes=[QUOTES, *(active(code, 100) for code in codes)],
        expert_inputs=[INPUTS, *(f"{code},{DAY},premium,10,," for code in codes)],
    )
    with django_assert_num_queries(count):
        assert prices()["B9"] == ("1.A", 1000)
