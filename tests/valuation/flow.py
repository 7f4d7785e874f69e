"""Takes the small fund's NAVs through jobs and the workflow."""

from approvals import services as workflow
from approvals.models.enums import Verdict
from core.jobs import runner
from core.models import Job
from tests.valuation.stored import QUOTES, load


def work_off():
    """As a worker would, with the jobs that these start in turn."""
    while job := Job.objects.filter(finished_at=None).order_by("pk").first():
        runner.run(job.pk)


def decide(navs, accountant, approver, verdict=Verdict.APPROVE):
    for nav in navs:
        workflow.decide(workflow.submit(nav.proposal, accountant), approver, workflow.DecisionData(verdict, "Checked"))


def reprice_share(day, price):
    load(quotes=f"{QUOTES}{day},SHARE,{price},{price - 1},{price + 1},50,5000000\n")
