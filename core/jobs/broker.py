"""Hands a task to Redis without ever holding up, or failing, the person whose action called for it."""

import logging
import time
from typing import Any

from celery import current_app
from kombu.exceptions import OperationalError
from redis import RedisError

logger = logging.getLogger(__name__)

ONE_SHORT_TRY = {"socket_connect_timeout": 2, "socket_timeout": 2, "max_retries": 0}
REST_SECONDS = 5  # after a failure, so that a batch of a hundred jobs waits for one timeout

_resting_until = 0.0


def send_task(task: str, *arguments: Any) -> None:
    """Send a task to the broker, or run it at once where there is none.

    The message may be lost, so the caller keeps a record from which to send it again.
    """
    global _resting_until
    if current_app.conf.task_always_eager:
        current_app.tasks[task].apply(arguments)
        return
    if time.monotonic() < _resting_until:
        return
    try:
        # Not from the pool, whose connections wait for ever, and may date from before a restart of Redis.
        with current_app.connection_for_write(transport_options=ONE_SHORT_TRY) as connection:
            sending: dict[str, Any] = {"connection": connection, "retry": False}
            current_app.tasks[task].apply_async(arguments, **sending)
    except (OperationalError, RedisError, OSError) as error:
        _resting_until = time.monotonic() + REST_SECONDS
        logger.warning("The broker did not take %s%s, which will be sent later: %s", task, arguments, error)
