import json
from datetime import date

import pytest
import time_machine
from django.core.management import call_command
from django.utils import timezone

from approvals import services as workflow
from approvals.models.enums import Verdict
from tests.files import load_texts, places
from tests.shared import once_for_the_module
from tests.valuation.fund import COUPON, DAY, FIRST, LAST, NEXT, amend_rules, invest, load_fund, operate, struck
from tests.valuation.stored import load
from valuation.engine.nav.movement import movement
from valuation.models import Operation, PolicyVersion, Portfolio
from valuation.selectors.fair_value.pricing import Pricing
from valuation.services.nav.navs import store_openings
from valuation.workflows.rules import versions

pytestmark = pytest.mark.django_db


@once_for_the_module
def fund():
    load_fund()


def values(portfolio, day=DAY):
    return {line.key: line.value for line in struck(portfolio, day).result.lines}


def test_a_portfolio_is_struck_from_its_own_operations():
    invest("NORTH")
    operate("SOUTH", FIRST, "contribution", 5)
    assert struck("NORTH", FIRST).result.nav == 1_000_000
    assert values("NORTH") == {
        "cash::RUB": 695_375,
        "security:BOND:fair_value": 100_050,
        "security:SHARE:fair_value": 200_000,
        f"coupon:BOND:{COUPON}": 5000,
    }
    assert [struck(code).result.nav for code in ("NORTH", "SOUTH", "OWN")] == [1_000_425, 5, 0]


def test_a_coupon_overdue_in_one_portfolio_impairs_the_issuer_in_all_until_it_comes():
    invest("NORTH")
    invest("SOUTH")
    operate("SOUTH", COUPON, "income", 5000, security="BOND")
    operate("NORTH", date(2024, 4, 2), "income", 5000, security="BOND")
    days = [date(2024, 3, 26), date(2024, 3, 27), date(2024, 4, 1), date(2024, 4, 2)]
    assert [struck("SOUTH", day).books.party("MILL").impaired for day in days] == [False, True, True, False]
    assert [values("NORTH", day).get(f"coupon:BOND:{COUPON}") for day in days] == [5000, 0, 0, None]


def test_tax_withheld_is_a_debt_from_the_record_date_until_the_net_dividend_comes():
    invest("NORTH")
    before, shares = values("NORTH"), struck("NORTH").result.lines[2].quantity
    load(events=f"type,security,date,value,withheld\ndividend,SHARE,{DAY},10,13")
    assert values("NORTH") == before | {f"dividend:SHARE:{DAY}": shares * 10, f"tax:SHARE:{DAY}": shares * 13 / 10}
    assert struck("NORTH").result.liabilities == shares * 13 / 10
    assert values("NORTH", date(2024, 4, 2))[f"tax:SHARE:{DAY}"] == shares * 13 / 10  # from an opening

    operate("NORTH", NEXT, "income", shares * 87 / 10, security="SHARE")
    assert not any(f"SHARE:{DAY}" in key for key in values("NORTH", NEXT))


def test_the_rules_may_recognise_a_foreign_dividend_and_its_tax_on_the_ex_date():
    invest("NORTH")
    load(
        entities="code,name,kind,country\nYARD,Верфь,company,KZ",
        events=f"type,security,date,value,withheld,ex_date\ndividend,SHARE,{NEXT},10,10,{DAY}",
    )
    before = values("NORTH")
    amend_rules(foreign_dividends="ex_date")
    assert f"dividend:SHARE:{NEXT}" not in before
    assert values("NORTH") == before | {f"dividend:SHARE:{NEXT}": 10_000, f"tax:SHARE:{NEXT}": 1000}


def test_a_deposit_certificate_is_a_banks_and_has_a_line_of_its_own():
    terms = "code,name,issuer,type,face\nCD,Сертификат,{},депозитный сертификат,1000000"
    assert places(load_texts(securities=terms.format("MILL")).faults) == [(2, "issuer", "MILL")]
    load(
        securities=terms.format("BANK"),
        cashflows=f"security,date,start,rate,principal\nCD,2025-03-14,{DAY},9.83,1000000",
    )
    operate("OWN", DAY, "delivery_in", 1_000_000, security="CD", quantity=1)
    (line,) = struck("OWN").result.lines
    # The curve gives 8.33%, and the bank's group 150 points more.
    assert (line.item, line.type, line.value) == ("deposit_certificate", "2.C", 1_000_000)


def test_a_subordinated_deposit_takes_the_premium_approved_for_its_bank_in_every_portfolio():
    def deposits(day=DAY):
        return [values(code, day)[f"operation:{code}"] for code in ("NORTH", "SOUTH", "OWN")]

    terms = {"counterparty": "BANK", "rate": 0, "due": date(2025, 3, 14), "measure": "fair_value"}
    for code, subordinated in (("NORTH", "yes"), ("SOUTH", "да"), ("OWN", "")):
        operate(code, FIRST, "deposit", 120, id=code, subordinated=subordinated, **terms)
    plain, later = deposits(), deposits(NEXT)
    premium = f"entity,date,input,value,until\n{{}},{DAY},deposit_premium,1017,{NEXT}"

    assert places(load_texts(expert_inputs=premium.format("MILL")).faults) == [(2, "entity", "MILL")]
    load(expert_inputs=premium.format("BANK"))

    assert deposits() == [100, 100, plain[2]]  # at 8.33% + 150 points + 1,017 points
    assert deposits(NEXT) == later


def test_the_rules_choose_cost_or_fair_value_for_subsidiaries_and_for_associates():
    def shares(day=LAST):
        return {key: value for key, value in values("OWN", day).items() if key.startswith("security:SHARE")}

    load(
        entities="code,name,kind\nFUND,Фонд,pension_fund",
        relations=f"subject,relation,object,from\nFUND,controls,MILL,\nMILL,influences,YARD,\nMILL,controls,YARD,{NEXT}",
    )
    operate("OWN", FIRST, "delivery_in", 1500, security="SHARE", quantity=10)
    operate("OWN", FIRST, "delivery_in", 1, security="BOND", quantity=1)
    operate("OWN", DAY, "delivery_out", 0, security="SHARE", quantity=2)
    store_openings(Portfolio.objects.all(), Pricing(LAST))
    at_fair_value, at_cost = {"security:SHARE:fair_value": 1600}, {"security:SHARE:cost": 1200}

    amend_rules(fund="FUND", subsidiaries="cost")
    assert (shares(DAY), shares()) == (at_fair_value, at_cost)
    assert "security:BOND:fair_value" in values("OWN")
    amend_rules(subsidiaries="fair_value", associates="cost")
    assert (shares(DAY), shares()) == (at_cost, at_fair_value)

    operate("OWN", DAY, "buy", 2, security="SHARE", quantity=1, currency="USD")
    assert [note.code for note in struck("OWN").result.missing] == ["cost_in_other_currency"]


def test_the_rules_set_the_decimals_of_accrued_interest_amortised_cost_and_lines():
    operate("OWN", FIRST, "deposit", 1000, rate=10, due=LAST, id="D")
    operate("OWN", FIRST, "delivery_in", 0, security="BOND", quantity=1000)
    load(cashflows="security,date,coupon\nBOND,2024-09-28,50.12")

    def figures():
        deposit, bond = struck("OWN").result.lines[1:3]
        return str(deposit.amount), str(deposit.value), str(bond.accrued)

    assert figures() == ("1004.63", "1004.63", "0.50")
    amend_rules(flow_places=4, amortised_places=3, line_places=0)
    assert figures() == ("1004.633", "1005", "0.5012")
    before, after = struck("OWN"), struck("OWN", NEXT)
    assert movement(before, after, after.books.operations).total() == after.result.nav - before.result.nav


def test_a_deposit_keeps_the_decimals_of_interest_that_were_in_force_when_it_began(accountant, approver):
    operate("OWN", FIRST, "deposit", 1000, rate=10, due=NEXT, paid=NEXT)  # 18 days earn 4.918
    operate("SOUTH", COUPON, "deposit", 1000, rate=10, due=NEXT, paid=NEXT)  # 3 days earn 0.820
    store_openings(Portfolio.objects.all(), Pricing(LAST))
    assert [str(struck(code, LAST).result.nav) for code in ("OWN", "SOUTH")] == ["4.92", "0.82"]

    with time_machine.travel("2024-02-01 12:00 +03:00"):
        version = versions.draft(PolicyVersion.objects.get(), accountant)
        PolicyVersion.objects.filter(pk=version.pk).update(effective_from=COUPON, interest_places=0)
        workflow.decide(workflow.submit(version.proposal, accountant), approver, workflow.DecisionData(Verdict.APPROVE))

    assert [str(struck(code, LAST).result.nav) for code in ("OWN", "SOUTH")] == ["4.92", "1.00"]


@pytest.mark.parametrize(("day", "warns"), [(DAY, False), (date(2060, 3, 1), True)])
def test_the_command_warns_of_a_year_whose_calendar_is_unknown(day, warns, capsys):
    call_command("nav", f"--date={day}", "--json")
    printed = capsys.readouterr()
    assert json.loads(printed.out)
    assert ("2060: The transfers of days off" in printed.err) == warns


def test_real_estate_passes_on_the_earlier_of_handover_and_registration():
    operate("OWN", LAST, "property_buy", 9, property="OFFICE", registered=FIRST, paid=FIRST)
    assert [list(values("OWN", day)) for day in (DAY, LAST)] == [["cash::RUB", "property:OFFICE"]] * 2


def test_a_reversed_operation_counts_on_no_date():
    operate("OWN", FIRST, "contribution", 5)
    Operation.objects.update(reversed_at=timezone.now())
    assert struck("OWN", FIRST).result.nav == 0


def test_facts_dated_later_leave_the_evidence_as_it_was():
    invest("NORTH")
    fee = operate("NORTH", FIRST, "fee", 30)
    before = struck("NORTH")
    Operation.objects.filter(pk=fee.pk).update(paid=NEXT)
    operate("NORTH", NEXT, "income", 5000, security="BOND")
    load(
        events=f"type,entity,security,date,value\nsplit,,SHARE,{NEXT},2\ndividend,,SHARE,{NEXT},2\nliquidated,MILL,,{NEXT},"
    )
    assert struck("NORTH") == before
