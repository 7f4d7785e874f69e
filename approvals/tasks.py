from celery import shared_task

from approvals import services
from approvals.services import reminders


@shared_task(name="approvals.tasks.disclose_due")
def disclose_due() -> None:
    services.disclose_due()


@shared_task(name="approvals.tasks.send_reminders")
def send_reminders() -> None:
    reminders.send_digests()
