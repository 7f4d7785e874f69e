"""The demo's users: one for each role, three for the boards and two for the management companies."""

import secrets
from datetime import date

from django.contrib.auth.models import Group

from approvals.models import Body, Seat
from approvals.models.roles import Role
from core.models import User

PEOPLE = {
    "analyst": (Role.ANALYST, "Анна", "Расчётова"),
    "float_analyst": (Role.FREE_FLOAT_ANALYST, "Полина", "Реестрова"),
    "index_analyst": (Role.INDEX_ANALYST, "Роман", "Делителев"),
    "approver": (Role.APPROVER, "Борис", "Визиров"),
    "member1": (Role.BOARD_MEMBER, "Вера", "Советова"),
    "member2": (Role.BOARD_MEMBER, "Глеб", "Кворумов"),
    "member3": (Role.BOARD_MEMBER, "Дарья", "Голосова"),
    "secretary": (Role.SECRETARY, "Елена", "Протоколова"),
    "publisher": (Role.PUBLISHER, "Захар", "Вестников"),
    "accountant": (Role.ACCOUNTANT, "Лидия", "Балансова"),
    "manager1": (Role.MANAGER, "Матвей", "Доверов"),
    "manager2": (Role.MANAGER, "Нина", "Портфелева"),
    "depository": (Role.DEPOSITORY, "Олег", "Хранилов"),
    "auditor": (Role.AUDITOR, "Ирина", "Сверкина"),
    "administrator": (Role.ADMINISTRATOR, "Кирилл", "Ключарёв"),
}
_SEATS = {Role.BOARD_MEMBER: Seat.Capacity.MEMBER, Role.SECRETARY: Seat.Capacity.SECRETARY}

Staff = dict[str, User]


def hire(since: date) -> Staff:
    """Create the demo's users, with their roles and boards."""
    staff = {}
    for username, (role, first_name, last_name) in PEOPLE.items():
        email = f"{username}@fairfloat.example"
        user = User.objects.create_user(username, email, is_staff=True, first_name=first_name, last_name=last_name)
        user.groups.add(Group.objects.get(name=role))
        for body in Body.objects.all() if role in _SEATS else ():
            Seat(body=body, user=user, capacity=_SEATS[role], valid_from=since).save_by(None, "Избрание")
        staff[username] = user
    return staff


def new_logins() -> list[tuple[str, str, str]]:
    """Give everyone a new password, and list role, user name and password. None is kept in the clear."""
    users = User.objects.in_bulk(PEOPLE, field_name="username")
    logins = []
    for username, (role, *_name) in PEOPLE.items():
        if user := users.get(username):
            password = secrets.token_hex(6)
            user.set_password(password)
            user.attribute(None, "Новый пароль при запуске демонстрации")
            user.save(update_fields=["password"])
            logins.append((str(role.label), username, password))
    return logins
