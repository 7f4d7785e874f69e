"""The people that all tests share, one for each role."""

from datetime import date

import pytest
from django.contrib.auth.models import Group

from approvals.models import Body, Seat
from approvals.models.roles import Role
from core.models import User
from valuation.models import Employee, Manager

PASSWORD = "a password for tests"


def person(username, *roles, **details):
    user = User.objects.create_user(
        username, f"{username}@example.org", PASSWORD, **{"is_staff": True, "language": "en", **details}
    )
    user.groups.set(Group.objects.filter(name__in=roles))
    return user


def seat_on_every_body(user, capacity=Seat.Capacity.MEMBER):
    for body in Body.objects.all():
        Seat.objects.create(body=body, user=user, capacity=capacity, valid_from=date(2000, 1, 1))
    return user


@pytest.fixture
def analyst(db):
    return person("analyst", Role.ANALYST)


@pytest.fixture
def approver(db):
    return person("approver", Role.APPROVER)


@pytest.fixture
def members(db):
    """Three people who sit on every body."""
    return [seat_on_every_body(person(f"member{number}", Role.BOARD_MEMBER)) for number in (1, 2, 3)]


@pytest.fixture
def secretary(db):
    return seat_on_every_body(person("secretary", Role.SECRETARY), Seat.Capacity.SECRETARY)


@pytest.fixture
def publisher(db):
    return person("publisher", Role.PUBLISHER)


@pytest.fixture
def accountant(db):
    return person("accountant", Role.ACCOUNTANT)


def employee(username, company):
    """A user of a management company, given as a `Manager` or by its name."""
    user = person(username, Role.MANAGER)
    company = Manager.objects.get_or_create(name=str(company))[0]
    Employee.objects.create(user=user, manager=company)
    return user


@pytest.fixture
def manager(db):
    """A user of a company that manages nothing yet. Give it a portfolio with `entrust`."""
    return employee("manager", "First Management")


def entrust(portfolio, user):
    portfolio.manager = Employee.objects.get(user=user).manager
    portfolio.save()
    return portfolio


@pytest.fixture
def depository(db):
    return person("depository", Role.DEPOSITORY)


@pytest.fixture
def auditor(db):
    return person("auditor", Role.AUDITOR)


@pytest.fixture
def administrator(db):
    return person("administrator", Role.ADMINISTRATOR)


@pytest.fixture
def superuser(db):
    return person("root", is_superuser=True)
