"""Logs go to standard error, as text for people or as one JSON object a line for a collector."""

import json
import logging
import re
from datetime import UTC, datetime
from typing import Any

from celery import current_task
from django.core.exceptions import ImproperlyConfigured

# An issuer's link and a calendar's feed carry their only credential in the path.
_SECRET = re.compile(r"(?:(?<=/questionnaire/)|(?<=/calendar/))[\w-]{20,}", re.ASCII)


def _without_secrets(line: str) -> str:
    return _SECRET.sub("[secret]", line)


class TextFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _without_secrets(super().format(record))


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        request = getattr(record, "request", None)
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
            "method": getattr(request, "method", None),
            "path": getattr(request, "path", None),
            "status": getattr(record, "status_code", None),
            "task": current_task.name if current_task else None,
            "exception": self.formatException(record.exc_info) if record.exc_info else None,
        }
        filled = {key: value for key, value in entry.items() if value is not None}
        return _without_secrets(json.dumps(filled, default=str))


FORMATTERS = {
    "text": {"()": TextFormatter, "format": "%(asctime)s %(levelname)s %(name)s: %(message)s"},
    "json": {"()": JsonFormatter},
}


def configuration(style: str, level: str) -> dict[str, Any]:
    if style not in FORMATTERS:
        raise ImproperlyConfigured("LOG_FORMAT is text or json.")
    if level not in logging.getLevelNamesMapping():
        raise ImproperlyConfigured("LOG_LEVEL is DEBUG, INFO, WARNING or ERROR.")
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {style: FORMATTERS[style]},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": style}},
        "root": {"handlers": ["stderr"], "level": level},
        "loggers": {
            name: {"handlers": [], "level": level, "propagate": True}
            for name in ("django", "gunicorn.error", "gunicorn.access")
        },
    }
