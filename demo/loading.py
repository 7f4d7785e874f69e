"""Loads the whole demo."""

from collections.abc import Callable, Iterator
from datetime import date, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from core.models import User
from core.presentation.formatting import written_in
from core.validation.errors import Refused
from demo import control, staff
from demo.clock import back_on
from demo.exchange import Exchange
from demo.fair_value import FairValueStory, adopt_rules
from demo.free_float import FreeFloatStory
from demo.fund import FundStory
from demo.indices import IndexStory
from demo.market.story import MarketStory
from demo.models import Demo
from demo.reconciliation import send_statements
from market.models import Entity

HISTORY = timedelta(days=3 * 365)
CHAPTERS = 6


@transaction.atomic
def load_demo(progress: Callable[[int, int], None] = lambda done, steps: None) -> bool:
    """Load the demo, and say whether anything was loaded. One that is there already keeps what its user did to it."""
    if Demo.objects.exists():
        return False
    if User.objects.exists() or Entity.objects.exists():
        raise Refused(_("This database holds data of its own. For the demo, set FAIRFLOAT_HOME to a new folder."))
    today = timezone.localdate()
    Demo.objects.create(loaded_on=today)
    with written_in("ru"):
        with back_on(today - HISTORY):
            people = staff.hire(today - HISTORY)
            exchange = Exchange(people["analyst"], today - HISTORY)
        for done, _chapter in enumerate(_story(exchange, people, today), 1):
            progress(done, CHAPTERS)
    return True


def _story(exchange: Exchange, people: staff.Staff, today: date) -> Iterator[None]:
    """Play the story, and yield after each of its `CHAPTERS`."""
    MarketStory(exchange, today).play()
    yield
    FreeFloatStory(exchange, people, today).play()
    yield
    IndexStory(exchange, people, today).play()
    yield
    adopt_rules(people, today)
    fund = FundStory(exchange, people, today)
    fund.set_up()
    FairValueStory(exchange, people, today).play()
    yield
    control.choose_benchmarks(people, fund.start)
    control.adopt_limits(people, fund.recent[0])
    fund.play()
    yield
    send_statements(people)
    yield
