import logging
import traceback
from contextlib import contextmanager

import pytest
from django.db import transaction

from tests import world


class Crashes(dict):
    """The first input that reached each place of failure, so that one run shows every kind of fault."""

    @contextmanager
    def watching(self, given):
        """Whatever is written inside is undone."""
        try:
            with transaction.atomic():
                yield
                transaction.set_rollback(True)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            ours = [frame for frame in frames if "-packages" not in frame.filename][-2:]
            place = " > ".join(f"{frame.filename}:{frame.lineno}" for frame in [*ours, frames[-1]])
            self.setdefault(f"{type(error).__name__} at {place}", f"{error!s:.200}\n  given {given!r:.600}")

    def check(self):
        if self:
            pytest.fail("\n\n".join(f"{place}\n  {story}" for place, story in self.items()), pytrace=False)


@pytest.fixture
def crashes(db, caplog):
    caplog.set_level(logging.CRITICAL, "django")  # or each refusal would be logged
    return Crashes()


@pytest.fixture
def populated(analyst, approver, publisher):
    world.populate(1, analyst, approver, publisher)
