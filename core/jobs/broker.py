"""Hands a task to Redis without ever holding up, or failing, the person whose action called for it."""

import logging
import time
from typing import Any

from celery import current_app
from kombu.exceptions import OperationalError

logger = logging.getLogger(__name__)

ONE_SHORT_TRY = {"socket_connect_timeout": 2, "socket_timeout": 2, "max_retries": 0}
REST_SECONDS = 5  # after a failure, so that a batch of a hundred jobs waits for one timeout

_resting_until = 0.0
_jobs_are_polled = False


def is_used() -> bool:
    """Say whether there is a broker."""
    return not current_app.conf.task_always_eager


def leave_jobs_for_polling() -> None:
    """Have this process and its children leave their jobs in the database, where the workers of `serve` look."""
    global _jobs_are_polled
    _jobs_are_polled = True


def jobs_are_polled() -> bool:
    return _jobs_are_polled


def send_task(task: str, *arguments: Any) -> bool:
    """Send a task to the broker, or run it at once where there is none, and say whether either was done.

    The message may be lost, so the caller keeps a record from which to send it again.
    """
    global _resting_until
    if not is_used():
        current_app.tasks[task].apply(arguments)
        return True
    if time.monotonic() < _resting_until:
        return False
    from redis import RedisError  # slow to import, and of no use without a broker

    try:
        # Not from the pool, whose connections wait for ever, and may date from before a restart of Redis.
        with current_app.connection_for_write(transport_options=ONE_SHORT_TRY) as connection:
            sending: dict[str, Any] = {"connection": connection, "retry": False}
            current_app.tasks[task].apply_async(arguments, **sending)
    except (OperationalError, RedisError, OSError) as error:
        _resting_until = time.monotonic() + REST_SECONDS
        logger.warning("The broker did not take %s%s, which will be sent later: %s", task, arguments, error)
        return False
    return True
