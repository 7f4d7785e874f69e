"""A small fund whose people load, edit and delete facts at random, late as often as not."""

from datetime import date, timedelta
from decimal import Decimal
from itertools import count
from random import Random

from django.core.exceptions import ValidationError
from django.db import DatabaseError, transaction
from django.utils import timezone

from core.validation.errors import Refused
from market.engine.calendar import Calendar
from market.models import CashFlow, Entity, Event, Security
from tests.files import load_texts
from tests.valuation.fund import COUPON, LAST, amend_rules, load_fund, operate
from tests.valuation.stored import QUOTES, load
from valuation.engine.rules import IncomeDate
from valuation.models import OpeningBalance, Operation, Portfolio

START, MOVED_IN = date(2024, 2, 5), date(2024, 2, 21)
TURNS_OF_MONTHS = [date(2024, 2, 29), date(2024, 3, 29), date(2024, 3, 31), date(2024, 4, 1), date(2024, 4, 2)]
SHARES, BONDS = ["SHARE", "S2", "UNIT"], ["BOND", "B2", "B3"]
PORTFOLIOS, ISSUERS = ["NORTH", "OWN", "SOUTH"], ["YARD", "MILL", "BANK", "E2", "E3"]

SECURITIES = """code,name,issuer,type,face
S2,S2,E2,ordinary,
UNIT,Unit,E3,fund_unit,
B2,B2,E2,corporate_bond,1000
B3,B3,YARD,corporate_bond,1000
"""
SCHEDULES = """security,date,start,coupon,principal
B2,2024-02-20,2024-01-20,10,0
B2,2024-03-20,2024-02-20,10,500
B2,2024-04-03,2024-03-20,5,0
B2,2024-12-20,2024-04-03,45,500
B3,2024-02-27,2023-08-27,40,0
B3,2024-08-27,,40,0
B3,2025-02-27,,40,1000
"""


def open_fund():
    """NORTH holds at fair value, SOUTH its bonds at amortised cost, and OWN has moved in with opening balances."""
    load_fund()
    quoted = Calendar().last_trading_days(LAST, 60)[:-8]
    load(
        entities="code,name,kind\nE2,E2,company\nE3,E3,bank\nFUND,Fund,pension_fund\n",
        securities=SECURITIES,
        cashflows=SCHEDULES,
        ratings="entity,agency,from,rating\nE2,acra,2020-01-01,A(RU)\n",
        quotes=QUOTES + "".join(f"{day},{code},50,49,51,50,5000000\n" for day in quoted for code in ("UNIT", "S2")),
    )
    amend_rules(fund="FUND", subsidiaries="cost", foreign_dividends=IncomeDate.EX)
    for portfolio, measure in (("NORTH", ""), ("SOUTH", "amortised_cost")):
        operate(portfolio, START, "contribution", 10_000_000)
        for code in SHARES:
            operate(portfolio, START, "buy", 10_000, security=code, quantity=100, paid=START)
        for code in BONDS:
            operate(portfolio, START, "buy", 100_000, security=code, quantity=100, paid=START, measure=measure)
        operate(portfolio, date(2024, 2, 20), "income", 1000, security="B2")
        operate(portfolio, date(2024, 2, 27), "income", 4000, security="B3")
        operate(portfolio, COUPON, "income", 5000, security="BOND")
        operate(portfolio, date(2024, 3, 20), "income", 51_000, security="B2")
    _move_in(Portfolio.objects.get(code="OWN"))


def _move_in(portfolio):
    named = Security.objects.in_bulk(field_name="code")
    held = {"item": "security", "quantity": 50, "amount": 50_000}
    deposit = {"rate": 10, "opened": date(2024, 1, 10), "due": date(2024, 4, 3), "interest_months": 1}
    for reference, terms in {
        "CASH": {"item": "cash", "amount": 1_000_000},
        "B3": held | {"security": named["B3"], "measure": "amortised_cost", "opened": START},
        "B2": held | {"security": named["B2"]},
        "SHARE": held | {"security": named["SHARE"], "amount": 5000},
        "DEPOSIT": deposit | {"item": "deposit", "amount": 50_000, "counterparty": Entity.objects.get(code="BANK")},
    }.items():
        OpeningBalance.objects.create(portfolio=portfolio, reference=reference, date=MOVED_IN, **terms)
    operate(portfolio.code, date(2024, 2, 27), "income", 2000, security="B3")
    operate(portfolio.code, date(2024, 3, 20), "income", 25_500, security="B2")


class Office:
    """Each action returns what it did, or None if there was nothing to do. `log` has those that were saved."""

    def __init__(self, seed):
        self.chance, self.references, self.log = Random(seed), count(), []

    def act(self, times):
        actions = (self.deal, self.lend, self.announce, self.correct_schedule, self.correct, self.delete, self.regroup)
        wanted = len(self.log) + times
        while len(self.log) < wanted:
            try:
                with transaction.atomic():
                    done = self.chance.choices(actions, (4, 2, 5, 3, 4, 2, 3))[0]()
            except (ValidationError, DatabaseError, Refused):
                continue
            self.log += [done] if done else []

    def any(self, *choices):
        return self.chance.choice(choices)

    def day(self):
        return self.any(*[START + timedelta(self.chance.randint(1, 64))] * 3, *TURNS_OF_MONTHS)

    def day_or_none(self):
        return self.any(None, self.day(), self.day())

    def deal(self):
        security, later = self.any(*SHARES, *BONDS), self.day_or_none()
        trade = {"security": security, "quantity": self.any(10, 100), "paid": later}
        kind, amount, cells = self.any(
            (self.any("buy", "sell"), 9000, trade),
            ("income", self.any(200, 500, 1000, 5000, 100_000), {"security": security}),
            ("redemption", 10_000, {"security": security, "quantity": 10, "due": later}),
            (self.any("fee", "interest", "claim"), 77, {"paid": later}),
        )
        return self._operate(self.day(), kind, amount, cells)

    def lend(self):
        day = self.day()
        loan = {"counterparty": self.any("BANK", "E3"), "rate": 10, "paid": self.day_or_none()}
        loan["due"] = day + timedelta(self.any(10, 70))
        kind, amount, cells = self.any(
            ("deposit", 50_000, loan | {"interest_months": self.any(None, 1), "measure": self.any("", "fair_value")}),
            ("repo_lend", 5000, loan | {"security": self.any(*SHARES, *BONDS), "quantity": 5}),
            ("deposit_interest", 400, {"deposit": "DEPOSIT"}),
        )
        return self._operate(day, kind, amount, cells)

    def announce(self):
        alike, share = self.any(SHARES, BONDS), self.any(*SHARES)
        pair = {"security": self.any(*alike), "successor": self.any(*alike), "value": self.any("1/3", "2")}
        notices = {"notice_date": self.day_or_none(), "ex_date": self.day_or_none()}
        failure = self.any("default", "licence_revoked", "bankrupt", "liquidated")
        event = self.any(
            {"type": "call", "security": self.any(*BONDS), "value": 101},
            {"type": "conversion", **pair, "cash_in_lieu": self.any(None, 30, 30), "until": self.day_or_none()},
            {"type": "dividend", "security": share, "value": 2, "currency": self.any("", "", "USD"), **notices},
            {"type": "split", "security": share, "value": self.any("2", "1/3")},
            {"type": failure, "entity": self.any(*ISSUERS), "until": self.day_or_none()},
        )
        return self._load("events", event | {"date": self.day()})

    def correct_schedule(self):
        coupon = {"coupon": self.any(None, Decimal(33), Decimal(12)), "announced": self.day_or_none()}
        dates = {"paid": self.day_or_none(), "record_date": self.day_or_none(), "start": None, "date": self.day()}
        others = ({"rate": self.any(None, Decimal(9))}, dates | {"principal": self.any(None, Decimal(1000))})
        return self._edit(CashFlow.objects.all(), self.any(coupon, coupon | others[0], others[1]))

    def correct(self):
        day, later, own = self.day(), self.day_or_none(), Operation.objects.filter(reference__startswith="X")
        return self._edit(
            *self.any(
                (own, {"date": day, "paid": later, "due": later, "amount": 333, "reversed_at": timezone.now()}),
                (Event.objects.all(), {"date": day, "until": later, "value": Decimal(3), "fraction_price": 7}),
                (Event.objects.all(), {"until": later, "notice_date": later}),
                (OpeningBalance.objects.all(), {"paid": later, "amount": 40_000, "quantity": 30}),
            )
        )

    def delete(self):
        later = CashFlow.objects.filter(security__code=self.any(*BONDS), date__gt=self.day())
        rows = self.any(self._one_of(Event.objects.all()), self._one_of(CashFlow.objects.all()), later)
        return (f"Deleted {rows!r}", rows.delete()) if rows else None

    def regroup(self):
        issuer, day = self.any(*ISSUERS), self.day()
        terms = {"issuer": Entity.objects.get(code=issuer), "day_count": "30/360", "coupon_index": "RUGBITR3Y"}
        bank = {"code": self.any(*PORTFOLIOS), "name": "A name", "kind": "savings", "bank": self.any("BANK", "E3")}
        action, *details = self.any(
            (self._edit, Security.objects.all(), terms),
            (self._edit, Entity.objects.all(), {"country": self.any("KZ", "RU"), "kind": "bank"}),
            (self._load, "relations", {"subject": "FUND", "relation": "controls", "object": issuer, "from": day}),
            (self._load, "portfolios", bank | self.any({}, {"from": day})),
            (self._load, "calendar", {"date": day, "working": self.any("yes", "no")}),
            (self._load, "appraisals", {"security": self.any(*SHARES, *BONDS), "date": day, "value": 90}),
        )
        return action(*details)

    def _operate(self, day, kind, amount, cells):
        heading = {"id": f"X{next(self.references)}", "portfolio": self.any(*PORTFOLIOS), "date": day}
        return self._load("operations", heading | {"type": kind, "amount": amount} | cells)

    def _load(self, table, row):
        text = f"{','.join(row)}\n{','.join('' if cell is None else str(cell) for cell in row.values())}\n"
        return (table, row) if load_texts(**{table: text}).saved else None

    def _one_of(self, rows):
        return self.any(*rows.order_by("pk")) if rows else None

    def _edit(self, rows, choices):
        if not (record := self._one_of(rows)):
            return None
        changes = {name: choices[name] for name in self.chance.sample(sorted(choices), self.any(1, 1, 2))}
        for name, value in changes.items():
            setattr(record, name, value)
        record.full_clean()
        record.save()
        return repr(record), changes
