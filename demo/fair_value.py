"""The fund's rules, its own inputs, and the last days' fair values."""

from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from approvals import services as workflow
from approvals.models.enums import Verdict
from core.engine.dates import add_months
from demo.clock import back_on
from demo.companies import APPLICANT
from demo.exchange import Exchange
from demo.market import issues
from demo.staff import Staff
from market.selectors.inputs import load_calendar
from valuation.defaults.rule_sets import default_set
from valuation.models import Appraisal, ExpertInput, Input
from valuation.services.fair_value import expiry_alerts
from valuation.services.fair_value.valuations import value_day
from valuation.services.rules.adoption import draft_adoption
from valuation.workflows.fair_value.judgements import JudgementProposalType, appraisals, expert_inputs

DAYS_VALUED = 3
RULES_IN_FORCE_MONTHS = 24


def adopt_rules(people: Staff, today: date) -> None:
    """Have the fund adopt the national-scale rules, as an analyst and an approver would."""
    first_day = add_months(today, -RULES_IN_FORCE_MONTHS).replace(day=1)
    note = "Переход на индексы и рейтинги по национальной шкале. Утверждены советом директоров фонда, протокол № 7"
    with back_on(first_day):
        version = draft_adoption(default_set("national-scale"), first_day, people["analyst"], note)
        submission = workflow.submit(version.proposal, people["analyst"])
        workflow.decide(submission, people["approver"], workflow.DecisionData(Verdict.APPROVE))


class FairValueStory:
    """The work on fair value that the demo acts out."""

    def __init__(self, exchange: Exchange, people: Staff, today: date) -> None:
        self.securities, self.people, self.today = exchange.securities, people, today

    def play(self) -> None:
        self._judge()
        self._appraise()
        reason = "Ковенанты выпуска слабее, чем у остальных облигаций эмитента"
        self._submit(expert_inputs, self._input(Input.PREMIUM, issues.MODELLED, self.today, 60, reason))
        self._value()
        expiry_alerts.warn(self.today)

    def _judge(self) -> None:
        long_ago, lately = self.today - timedelta(days=120), add_months(self.today, -1) + timedelta(days=4)
        for kind, code, day, value, reason in (
            (Input.PREMIUM, issues.SUBORDINATED, long_ago, 100, "Субординированный выпуск: премия к старшему долгу"),
            (Input.VALUE, issues.UNTRADED_DEFAULTED, long_ago, 350, "Ожидаемое возмещение по плану реструктуризации"),
            (Input.SPREAD, issues.EXPERT_MODELLED, lately, 640, "Закрытое размещение: спред по займам эмитента"),
        ):
            self._approve(expert_inputs, self._input(kind, code, day, value, reason))

    def _appraise(self) -> None:
        appraisal = Appraisal(
            security=self.securities[APPLICANT.code],
            date=self.today - timedelta(days=70),
            value=Decimal(APPLICANT.price),
            appraiser="ООО «Верная мера», отчёт № 17",
        )
        self._approve(appraisals, appraisal)

    def _value(self) -> None:
        for day in load_calendar().last_trading_days(self.today - date.resolution, DAYS_VALUED):
            with back_on(day + date.resolution):
                value_day(day)

    def _input(self, kind: Input, code: str, day: date, value: int, reason: str) -> ExpertInput:
        return ExpertInput(input=kind, security=self.securities[code], date=day, value=Decimal(value), reason=reason)

    def _submit(self, kind: JudgementProposalType[Any], record: Any) -> Any:
        analyst = self.people["analyst"]
        return workflow.submit(kind.draft(record, analyst).proposal, analyst)

    def _approve(self, kind: JudgementProposalType[Any], record: Any) -> None:
        with back_on(record.date):
            workflow.decide(self._submit(kind, record), self.people["approver"], workflow.DecisionData(Verdict.APPROVE))
