"""A form whose answers decide which questions follow, so that it builds its fields as it reads them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django import forms


@dataclass
class Question:
    """One line of the page: what the file says, and the field that answers it."""

    field: forms.BoundField
    hint: str = ""
    is_suggested: bool = False
    is_open: bool = False
    scale: forms.BoundField | None = None


class Questionnaire(forms.Form):
    """A form that is always bound: to what was sent, and for any field that was not, to a suggestion.

    `has_unseen` says that some answer is a suggestion that the person has yet to see.
    """

    def __init__(self, sent: Mapping[str, Any]) -> None:
        super().__init__()
        self.answers: dict[str, Any] = {}
        self.data, self.is_bound, self.sent = self.answers, True, sent
        self.has_unseen, self.is_stale = False, not sent

    def ask(self, name: str, asked: forms.Field, suggested: Any = "") -> Any:
        """Add a field, and return its answer."""
        self.fields[name] = asked
        is_checkbox = isinstance(asked, forms.BooleanField)
        if not is_checkbox:
            asked.widget.attrs["class"] = "ff-input"
        if not self.is_stale and (name in self.sent or is_checkbox):
            self.answers[name] = self.sent.get(name)
        else:
            self.answers[name] = suggested
            self.has_unseen |= bool(suggested)
        try:
            return asked.clean(self.answers[name])
        except forms.ValidationError:
            return suggested

    def ask_first(self, name: str, label: str, choices: Mapping[Any, Any], suggested: Any) -> str:
        """Ask a question that all later ones depend on. A new answer to it puts their answers aside."""
        asked = select(label, choices)
        if len(choices) == 1:
            asked.widget = forms.HiddenInput()
        answer = str(self.ask(name, asked, str(suggested))) or str(suggested)
        self.is_stale |= self.sent.get(f"{name}_seen") != answer
        self.fields[f"{name}_seen"] = forms.CharField(widget=forms.HiddenInput, required=False)
        self.answers[f"{name}_seen"] = answer
        return answer


def select(label: str, choices: Mapping[Any, Any]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=list(choices.items()), required=False)
