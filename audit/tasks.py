from django.utils.translation import gettext_lazy as _

from approvals.selectors.chain_report import verify_database
from audit.models import SEE_EVERYTHING
from core.jobs.runner import define_job, register_jobs
from core.models import Job
from core.validation.errors import Refused

MOST_LINES = 100


@define_job("audit.verify", _("Checking the records"), atomic=False, permission=SEE_EVERYTHING)
def verify(job: Job, heads: list[str]) -> str:
    """Verify the whole database, and return the report. Not atomic, since it reads from a snapshot of its own."""
    lines = list(verify_database(heads, whole=True))
    said = [line.text for line in lines[:MOST_LINES]]
    if problems := sum(line.is_problem for line in lines):
        raise Refused("\n".join([_("Not verified. Problems found: %(count)s.") % {"count": problems}, *said]))
    return "\n".join(said)


def register() -> None:
    """Register the job that checks the records."""
    register_jobs(verify)
