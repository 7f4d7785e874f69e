"""Loads the pages and their menus when they are first needed, so that a command or a worker does without them.

Only what is shown may wait for this. Whatever guards data is registered in an app's `ready()`.
"""

from core.engine.registry import Deferred

_pages = Deferred()


def with_pages(register: str) -> None:
    """Have the function at this dotted path called when the pages are loaded, after those named before it."""
    _pages.add(register)


def load_pages() -> None:
    """Load the pages, unless that is done. The routes do this by themselves."""
    _pages.run()
