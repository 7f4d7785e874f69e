"""Makes migrations quick to run, by building again only the class of the model that an operation changes.

Django builds those of its relatives too. Nearly every model here refers to a user, so that was most of them, for each
of a thousand operations.
"""

from typing import Any

from django.db.migrations import executor
from django.db.migrations.state import ModelState, ProjectState
from django.db.models import Field


class SparingState(ProjectState):
    """Leaves the other classes alone after a change that their tables cannot depend on.

    They then refer to an earlier class of the model, as Django's own "delayed" ones do, and like those they are all
    built again before a migration's code or an installer gets them.
    """

    _only_adding = False

    def add_model(self, model_state: ModelState) -> None:
        self._only_adding = True
        super().add_model(model_state)
        self._only_adding = False

    def add_field(self, app_label: str, model_name: str, name: str, field: Field[Any, Any], *more: Any) -> None:
        self._only_adding = not field.primary_key
        super().add_field(app_label, model_name, name, field, *more)
        self._only_adding = False

    def reload_model(self, app_label: str, model_name: str, delay: bool = False) -> None:
        if "apps" not in self.__dict__:
            return
        if (delay or self._only_adding) and not self._is_inherited(app_label, model_name):
            self.is_delayed = True
            self._reload({(app_label, model_name)})  # type: ignore[attr-defined]
        else:
            del self.apps

    def reload_models(self, models: Any, delay: bool = True) -> None:
        self.__dict__.pop("apps", None)

    def clone(self) -> ProjectState:
        copy = super().clone()
        copy.__class__ = type(self)
        return copy

    def _is_inherited(self, app_label: str, model_name: str) -> bool:
        bases = (base for model in self.models.values() for base in model.bases if isinstance(base, str))
        return f"{app_label}.{model_name}".lower() in map(str.lower, bases)


def install() -> None:
    """Have every `migrate` use it, since the command takes no other state."""
    executor.ProjectState = SparingState  # type: ignore[attr-defined]
