"""The HTTP client for feeds, with time-outs, a cap on the reply's size, and retries."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import httpx
from django.utils.translation import gettext as _

from core.importers.files.sources import MEGABYTE
from core.validation.errors import Refused
from market.importers.fetch import certificates

T = TypeVar("T")

SILENCE_SECONDS = 30.0
REPLY_SECONDS = 120.0
PAUSES = (1.0, 4.0, 16.0)  # before each further try
LONGEST_PAUSE = 60
MAX_REPLY_BYTES = 50 * MEGABYTE


class BadReply(Refused):
    """The service did not give what was asked for."""


class Unavailable(BadReply):
    """The service did not give what was asked for, for a cause that may pass."""

    def __init__(self, message: str, retry_after: int = 0) -> None:
        super().__init__(message)
        self.retry_after = retry_after


class Untrusted(BadReply):
    """The service's certificate was rejected. Trying again, or asking it for something else, cannot help."""


@dataclass(frozen=True)
class Post:
    """The body and headers of a POST request."""

    content: bytes
    headers: Mapping[str, str]


class Client(httpx.Client):
    def __init__(self, base_url: str) -> None:
        roots = certificates.trusted_roots()
        super().__init__(base_url=base_url, timeout=SILENCE_SECONDS, headers={"User-Agent": "Fairfloat"}, verify=roots)

    def ask(self, path: str, query: Mapping[str, Any], read: Callable[[bytes], T], post: Post | None = None) -> T:
        """Return what `read` makes of a reply, retrying while the service is unavailable.

        `read` may raise `Unavailable` too: an error page can come with status 200.
        """
        for pause in PAUSES:
            try:
                return read(self._download(path, query, post))
            except Unavailable as failure:
                time.sleep(min(max(pause, failure.retry_after), LONGEST_PAUSE))
        return read(self._download(path, query, post))

    def _download(self, path: str, query: Mapping[str, Any], post: Post | None) -> bytes:
        deadline, content = time.monotonic() + REPLY_SECONDS, bytearray()
        method, body, headers = ("POST", post.content, post.headers) if post else ("GET", None, None)
        try:
            with self.stream(method, path, params=query, content=body, headers=headers) as response:
                _check_status(response)
                for chunk in response.iter_bytes():
                    content += chunk
                    if len(content) > MAX_REPLY_BYTES:
                        raise BadReply(_("The reply is over %(limit)s MB.") % {"limit": MAX_REPLY_BYTES // MEGABYTE})
                    if time.monotonic() > deadline:
                        raise httpx.ReadTimeout("")
        except httpx.TimeoutException as error:
            raise Unavailable(_("The service did not answer in time.")) from error
        except httpx.RequestError as error:
            if rejection := certificates.rejection_in(error):
                message = _(
                    "The certificate of %(host)s was rejected: %(cause)s. If its root is missing, "
                    "name the root's file in the setting %(setting)s."
                )
                facts = {"host": self.base_url.host, "cause": rejection.verify_message.rstrip(".")}
                raise Untrusted(message % (facts | {"setting": certificates.SETTING})) from error
            raise Unavailable(_("The connection failed: %(cause)s") % {"cause": error}) from error
        return bytes(content)


def _check_status(response: httpx.Response) -> None:
    if response.status_code == httpx.codes.OK:
        return
    message = _("The service answered with status %(status)s.") % {"status": response.status_code}
    if response.is_server_error or response.status_code == httpx.codes.TOO_MANY_REQUESTS:
        wait = response.headers.get("Retry-After", "")
        raise Unavailable(message, int(wait) if wait.isdecimal() else 0)
    raise BadReply(message)
