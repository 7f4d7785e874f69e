"""The app's storage: the valuation rules, fair values, portfolios, NAVs and reconciliations."""

from valuation.models.bank.accounts import BankAccount, PaymentRule
from valuation.models.bank.statements import BankPayment, BankPosting, BankStatement
from valuation.models.control.benchmarks import Benchmark
from valuation.models.control.breaches import Breach, BreachComment, BreachVersion, StoredReading
from valuation.models.control.limit_checks import LimitCheck
from valuation.models.control.limits import Limit
from valuation.models.fair_value.appraisals import Appraisal
from valuation.models.fair_value.expert_inputs import ExpertInput, Input
from valuation.models.fair_value.prices import StoredPrices
from valuation.models.fair_value.runs import ValuationRun
from valuation.models.fair_value.valuations import Concern, Valuation
from valuation.models.freshness import LimitCheckpoint, NavCheckpoint, ValuationCheckpoint
from valuation.models.nav.balances import BalanceSeal, FormerNav, OpeningBalance
from valuation.models.nav.discrepancies import NavDiscrepancy
from valuation.models.nav.navs import Nav
from valuation.models.nav.openings import StoredOpening
from valuation.models.nav.operations import Operation
from valuation.models.nav.seals import Seal
from valuation.models.nav.source_documents import SourceDocument
from valuation.models.nav.trading_accounts import TradingAccount
from valuation.models.portfolios import Employee, Estate, Manager, Pool, Portfolio
from valuation.models.rating_groups import RatingGroup
from valuation.models.reconciliation.reconciliations import Reconciliation, Sender, Settlement, SettlementOutcome
from valuation.models.rules import Policy, PolicyVersion
from valuation.models.terms import FormerTerms

__all__ = [
    "Appraisal",
    "BalanceSeal",
    "BankAccount",
    "BankPayment",
    "BankPosting",
    "BankStatement",
    "Benchmark",
    "Breach",
    "BreachComment",
    "BreachVersion",
    "Concern",
    "Employee",
    "Estate",
    "ExpertInput",
    "FormerNav",
    "FormerTerms",
    "Input",
    "Limit",
    "LimitCheck",
    "LimitCheckpoint",
    "Manager",
    "Nav",
    "NavCheckpoint",
    "NavDiscrepancy",
    "OpeningBalance",
    "Operation",
    "PaymentRule",
    "Policy",
    "PolicyVersion",
    "Pool",
    "Portfolio",
    "RatingGroup",
    "Reconciliation",
    "Seal",
    "Sender",
    "Settlement",
    "SettlementOutcome",
    "SourceDocument",
    "StoredOpening",
    "StoredPrices",
    "StoredReading",
    "TradingAccount",
    "Valuation",
    "ValuationCheckpoint",
    "ValuationRun",
]
