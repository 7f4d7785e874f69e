"""The admin of accounts: roles, passwords and recovery."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth import forms as auth_forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters

from approvals.admin.access_requests import say_that_it_waits
from approvals.models.access_requests import AccessRequest
from approvals.models.roles import Role, roles_offered
from approvals.selectors import accounts
from approvals.services import account_recovery, users
from core.admin import AuditedAdmin, Button, FormPage, Route, admin_url
from core.history import diffs
from core.models import Installation, User
from core.presentation.formatting import NOTHING
from core.security import lockout, one_time_codes
from core.validation.errors import NotAllowed
from core.web.forms import ModelForm, ReasonForm, StyledMixin, reason_field

# The code defines the roles, and `migrate` would undo any edit of a group.
admin.site.unregister(auth_admin.Group)  # type: ignore[attr-defined,unused-ignore]

DETAILS = ["first_name", "last_name", "email", "language"]


def _named(roles: Collection[str]) -> str:
    return ", ".join(str(role.label) for role in Role if role in roles) or NOTHING


class UserForm(ModelForm):
    roles = forms.MultipleChoiceField(
        label=_("Roles"),
        help_text=_(
            "A board member or secretary also needs a seat in “Governing bodies”. A manager's user needs a company "
            "in “Managers' users”, and no other role. Your own roles are changed by another administrator."
        ),
        choices=Role.choices,
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        held = self.initial["roles"] = users.roles_of(self.instance) if self.instance.pk else []
        shown = {*roles_offered(Installation.objects.current()), *held}  # a role that is held can be taken away
        self.fields["roles"].choices = [(role.value, role.label) for role in Role if role in shown]  # type: ignore[attr-defined]


class NewUserForm(UserForm, auth_forms.UserCreationForm):  # type: ignore[type-arg,unused-ignore]
    pass


class PasswordForm(StyledMixin, auth_forms.SetPasswordForm):  # type: ignore[type-arg,unused-ignore]
    change_reason = reason_field()


class AccountPage(FormPage):
    def get_title(self) -> str:
        return f"{self.title}: {self.object}"

    def check_permission(self) -> None:
        super().check_permission()
        if not accounts.may_manage(self.actor, self.object):
            raise NotAllowed(_("You may not change this account."))

    def report(self, waiting: AccessRequest | None) -> None:
        if waiting:
            self.success_message = ""
            say_that_it_waits(self.request, waiting)


class UnlockPage(AccountPage):
    title = submit_label = _("Unlock sign-in")
    intro = _("Wrong passwords and codes are forgotten, and this person can try again at once.")
    success_message = _("Sign-in is unlocked.")
    form_class = ReasonForm

    def perform(self, form: ReasonForm) -> None:
        account_recovery.unlock(self.actor, self.object, form.cleaned_data["change_reason"])


class ResetCodesPage(AccountPage):
    title = submit_label = _("Reset one-time codes")
    intro = _(
        "First make sure who is asking. Their app, recovery codes, sessions and API tokens stop working, "
        "and whoever next signs in with their password sets up a new app."
    )
    submit_style = "danger"
    success_message = _("The one-time codes are reset.")
    form_class = ReasonForm

    def perform(self, form: ReasonForm) -> None:
        self.report(account_recovery.reset_codes(self.actor, self.object, form.cleaned_data["change_reason"]))


@method_decorator(sensitive_post_parameters(), name="dispatch")
class PasswordPage(AccountPage):
    title = submit_label = _("Set a new password")
    success_message = _("The password is set.")
    form_class = PasswordForm

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"user": self.object}

    def perform(self, form: PasswordForm) -> None:
        typed = form.cleaned_data
        self.report(users.set_password(self.actor, self.object, typed["new_password1"], typed["change_reason"]))


class RoleFilter(admin.SimpleListFilter):
    title = _("role")
    parameter_name = "role"

    def lookups(self, request: Any, model_admin: Any) -> Any:
        return [(role.value, role.label) for role in roles_offered(request.user.installation)]

    def queryset(self, request: HttpRequest, queryset: QuerySet[User]) -> QuerySet[User]:
        return queryset.filter(groups__name=self.value()) if self.value() else queryset


@admin.register(User)
class UserAdmin(AuditedAdmin):
    """The admin of accounts and their roles.

    It gives no single permissions, and only the command line makes a superuser.
    """

    routes = [
        Route("<int:pk>/password/", PasswordPage, "password"),
        Route("<int:pk>/unlock/", UnlockPage, "unlock"),
        Route("<int:pk>/reset-codes/", ResetCodesPage, "reset_codes"),
    ]
    list_display = ["username", "last_name", "first_name", "email", "role_names", "is_active", "last_login"]
    list_filter = [RoleFilter, "is_active"]
    search_fields = ["username", "first_name", "last_name", "email"]
    ordering = ["username"]

    @admin.display(description=_("Roles"))
    def role_names(self, user: User) -> str:
        return str(_("Superuser")) if user.is_superuser else _named(users.roles_of(user))

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).prefetch_related("groups")

    def get_fields(self, request: HttpRequest, obj: User | None = None) -> list[Any]:
        if obj is None:
            return ["username", "password1", "password2", *DETAILS, "roles"]
        return [
            "username",
            *DETAILS,
            "roles" if self.has_change_permission(request, obj) else "role_names",
            "is_active",
        ]

    def get_form(self, request: HttpRequest, obj: Any = None, **options: Any) -> Any:
        return super().get_form(request, obj, **options | {"form": UserForm if obj else NewUserForm})

    def record_buttons(self, request: Any, record: User) -> Sequence[Button]:
        buttons = [
            Button(_("Waiting: %(change)s") % {"change": each.get_kind_display()}, admin_url(each), "hourglass_top")
            for each in record.access_requests.waiting()
        ]
        if record == request.user or not self.has_change_permission(request, record):
            return buttons
        buttons.append(Button(PasswordPage.title, admin_url(record, "password"), "key"))
        device = one_time_codes.device_of(record)
        if device:
            buttons.append(Button(ResetCodesPage.title, admin_url(record, "reset_codes"), "phonelink_erase"))
        if lockout.is_locked(record) or (device and not device.verify_is_allowed()[0]):
            buttons.append(Button(UnlockPage.title, admin_url(record, "unlock"), "lock_open", "primary"))
        return buttons

    def has_change_permission(self, request: Any, obj: User | None = None) -> bool:
        return accounts.may_manage(request.user, obj or User())

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        return False  # the history names people, so an account is switched off instead

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest) -> bool:
        return not lookup.startswith("password") and super().lookup_allowed(lookup, value, request)

    @method_decorator(sensitive_post_parameters())
    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return super().add_view(request, *args, **kwargs)

    def save_model(self, request: Any, obj: User, form: Any, change: bool) -> None:
        typed = form.cleaned_data
        say_that_it_waits(request, users.save(request.user, obj, typed["roles"], typed["change_reason"]))

    def history_entries(self, versions: Sequence[Any]) -> list[diffs.HistoryEntry]:
        entries = super().history_entries(versions)
        held = defaultdict(set)
        memberships = User.history.model.groups.model.objects.filter(user__in={each.id for each in versions})
        for version, role in memberships.values_list("history", "group__name"):
            held[version].add(role)
        for entry in entries:
            before, after = held[entry.earlier and entry.earlier.pk], held[entry.version.pk]
            if before != after:
                entry.changes.append(diffs.FieldChange(str(_("Roles")), _named(before), _named(after)))
        return entries
