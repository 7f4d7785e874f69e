from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from approvals.services.users import roles_of
from core.models import User
from market.models import Entity
from tests.cast import PASSWORD


def test_init_makes_one_administrator_and_no_data(db, monkeypatch):
    def init(username, password):
        monkeypatch.setattr("sys.stdin", StringIO(password + "\n"))
        call_command("init", username, stdout=StringIO())

    with pytest.raises(CommandError, match="too short"):
        init("olga", "")
    init("olga", PASSWORD)
    with pytest.raises(CommandError, match="already"):
        init("oleg", PASSWORD)

    user = User.objects.get()
    assert user.check_password(PASSWORD)
    assert (roles_of(user), user.is_staff, user.is_superuser) == (["administrator"], True, False)
    assert user.has_perm("core.add_user")
    assert not Entity.objects.exists()
