"""Loads the pages and their menus when they are first needed, so that a command or a worker does without them.

Only what is shown may wait for this. Whatever guards data is registered in an app's `ready()`.
"""

import threading

from django.utils.module_loading import import_string

_waiting: list[str] = []
_lock = threading.RLock()


def with_pages(register: str) -> None:
    """Have the function at this dotted path called when the pages are loaded, after those named before it."""
    _waiting.append(register)


def load_pages() -> None:
    """Load the pages, unless that is done. The routes do this by themselves."""
    with _lock:
        while _waiting:
            import_string(_waiting[0])()
            del _waiting[0]  # only now, so that a failure is never taken for success
