from valuation.models.appraisals import Appraisal
from valuation.models.discrepancies import NavDiscrepancy
from valuation.models.expert_inputs import ExpertInput, Input
from valuation.models.groups import RatingGroup
from valuation.models.navs import Nav
from valuation.models.openings import StoredOpening
from valuation.models.operations import Operation
from valuation.models.policy import Policy, PolicyVersion
from valuation.models.portfolios import Employee, Estate, Manager, Pool, Portfolio
from valuation.models.reconciliations import Finding, Reconciliation, Sender, Settlement
from valuation.models.runs import ValuationRun
from valuation.models.seals import Seal
from valuation.models.valuations import Concern, Valuation

__all__ = [
    "Appraisal",
    "Concern",
    "Employee",
    "Estate",
    "ExpertInput",
    "Finding",
    "Input",
    "Manager",
    "Nav",
    "NavDiscrepancy",
    "Operation",
    "Policy",
    "PolicyVersion",
    "Pool",
    "Portfolio",
    "RatingGroup",
    "Reconciliation",
    "Seal",
    "Sender",
    "Settlement",
    "StoredOpening",
    "Valuation",
    "ValuationRun",
]
