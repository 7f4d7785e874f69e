"""Uploading a bank statement, and asking once whose each new account is."""

from typing import Any

from django import forms
from django.contrib import messages
from django.utils.translation import gettext_lazy as _

from core.admin import FileForm, FilePage, admin_url
from core.models import User
from core.validation.errors import Refused
from core.web.forms import AutocompleteField, styled
from market.models import Entity
from valuation.engine.bank.statements import AccountStatement, currency_of
from valuation.importers.bank.client_bank import read_statements
from valuation.models import BankAccount, BankStatement, Portfolio
from valuation.services.bank import statements


class StatementForm(FileForm):
    """Reads the file, and grows fields for each account number that is not known yet."""

    def __init__(self, *args: Any, actor: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.actor = actor
        self.statements: list[AccountStatement] = []
        self.accounts: list[BankAccount] = []
        self.is_asking = False

    def clean(self) -> None:
        if not (source := self.cleaned_data.get("file")):
            return
        try:
            self.statements = read_statements(source)
        except Refused as refusal:
            raise forms.ValidationError(str(refusal)) from refusal
        self.data = self.data.copy()  # type: ignore[attr-defined]
        for number in statements.unknown_numbers(self.statements):
            self._ask_about(number)

    def _ask_about(self, number: str) -> None:
        fields = {
            "portfolio": forms.ModelChoiceField(Portfolio.objects.seen_by(self.actor), empty_label="—"),
            "account": AutocompleteField(Entity.objects.all(), required=False),
            "currency": forms.CharField(max_length=3),
        }
        is_new = f"portfolio-{number}" not in self.data
        self.is_asking |= is_new
        self.data.setdefault(f"currency-{number}", currency_of(number))  # type: ignore[attr-defined]
        account = BankAccount(number=number)
        for name, field in fields.items():
            stored: Any = BankAccount._meta.get_field(name)
            field.label, field.help_text = f"{number}: {stored.verbose_name}", stored.help_text
            self.fields[key := f"{name}-{number}"] = styled(field)
            try:
                if not is_new:
                    setattr(account, name, field.clean(self.data.get(key)))
            except forms.ValidationError as error:
                self.add_error(key, error)
        self.accounts.append(account)


class UploadPage(FilePage):
    title = _("Upload a bank statement")
    intro = _("Take the file that your bank exports for 1C (1CClientBankExchange). Nothing is posted yet.")
    template_name = "valuation/bank/upload.html"
    permission = statements.UPLOAD
    form_class = StatementForm
    submit_label = _("Continue")

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"actor": self.actor}

    def form_valid(self, form: Any) -> Any:
        return self.form_invalid(form) if form.is_asking else super().form_valid(form)

    def perform(self, form: Any) -> str:
        for account in form.accounts:
            statements.add_account(account, self.actor)
        received = statements.receive(form.statements, form.cleaned_data["file"], self.actor)
        for statement, is_new in received:
            if not is_new:
                messages.info(self.request, _("%(statement)s was uploaded before.") % {"statement": statement})
        return admin_url(received[0].statement if len(received) == 1 else BankStatement)
