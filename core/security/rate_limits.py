"""Limits how often one address may ask for what needs no sign-in. A request costs one trip to Redis, or none."""

import logging
import threading
import time
from collections import Counter
from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from redis import Redis, RedisError
from redis.backoff import NoBackoff
from redis.retry import Retry

from core.security import client_address

logger = logging.getLogger(__name__)

WINDOW = 60  # seconds
REDIS_TIMEOUT = 0.2
REDIS_PAUSE = 30  # after a failure, so that requests do not each wait for the timeout


class LocalCounts:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._window = 0
        self._counts: Counter[str] = Counter()

    def add(self, key: str, window: int) -> int:
        with self._lock:
            if window > self._window:
                self._window, self._counts = window, Counter()
            self._counts[key] += 1
            return self._counts[key]


class SharedCounts:
    """Counts of requests in Redis, which all processes share.

    Counts nothing while Redis is down: disclosed figures must stay within reach.
    """

    def __init__(self, url: str) -> None:
        self._redis = Redis.from_url(
            url, socket_timeout=REDIS_TIMEOUT, socket_connect_timeout=REDIS_TIMEOUT, retry=Retry(NoBackoff(), 0)
        )
        self._paused_until = 0.0

    def add(self, key: str, window: int) -> int:
        if time.monotonic() < self._paused_until:
            return 0
        name = f"fairfloat:rate:{window}:{key}"
        try:
            pipeline = self._redis.pipeline()
            pipeline.incr(name)
            pipeline.expire(name, 2 * WINDOW)
            return int(pipeline.execute()[0])
        except RedisError as error:
            self._paused_until = time.monotonic() + REDIS_PAUSE
            logger.warning("Rate limits are off for %s seconds: %s", REDIS_PAUSE, error)
            return 0


def middleware(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    counts = SharedCounts(settings.RATE_REDIS_URL) if settings.RATE_REDIS_URL else LocalCounts()

    def limit(request: HttpRequest) -> HttpResponse:
        kind = _kind(request.path_info)
        if allowed := settings.RATES_PER_MINUTE.get(kind):
            window, elapsed = divmod(int(time.time()), WINDOW)
            if counts.add(f"{kind}:{client_address.address(request)}", window) > allowed:
                return _refusal(request, WINDOW - elapsed)
        return get_response(request)

    return limit


def _kind(path: str) -> str:
    if path.startswith("/api/v1/public/"):
        return "api"
    if path == "/api/v1/schema/":  # as costly as a file
        return "downloads"
    if path.startswith("/calendar/"):
        return "calendar"
    if "/questionnaire/" in path and not path.startswith("/admin/"):
        return "questionnaire"
    is_file = path.endswith((".csv", ".xlsx", ".json", ".atom"))
    return "downloads" if is_file and not path.startswith(("/admin/", "/api/")) else ""


def _refusal(request: HttpRequest, seconds: int) -> HttpResponse:
    detail = _("Too many requests from your address. Try again in %(seconds)s s.") % {"seconds": seconds}
    response: HttpResponse
    if request.path_info.startswith("/api/"):
        cors = {"Access-Control-Allow-Origin": "*", "Access-Control-Expose-Headers": "Retry-After"}
        response = JsonResponse({"detail": detail}, status=429, headers=cors)
    else:
        response = render(request, "429.html", {"detail": detail}, status=429)
    response["Retry-After"] = seconds
    return response
