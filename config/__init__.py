"""Settings, routes, the schedule, the entry points and the embedded database."""

from config.celery import app as celery_app

__all__ = ["celery_app"]
