"""The six indices that ship with the product. Once installed, one changes only by a new version."""

from typing import Any

from approvals.models import Body
from core.db.defaults import defaults_reason, read_defaults
from freefloat.models import Methodology
from indices.models import Index, IndexVersion
from indices.services.definitions import versions

_OF_THE_INDEX = ("name", "name_en", "formula", "opening_date", "opening_value")


def shipped_options() -> dict[str, dict[str, Any]]:
    """By code. The `common` ones are those that an index has unless it says otherwise."""
    shipped = read_defaults(__name__, "indices.toml")
    return {code: shipped["common"] | own for code, own in shipped.items()}


def first_version(index: Index, options: dict[str, Any]) -> IndexVersion:
    """Unsaved."""
    own = {name: value for name, value in options.items() if name not in _OF_THE_INDEX}
    own["body"] = Body.objects.get(code=own["body"])
    own["freefloat_methodology"] = Methodology.objects.filter(code=own.get("freefloat_methodology")).first()
    return IndexVersion(index=index, **own)


def install() -> None:
    installed = {"common", *Index.objects.values_list("code", flat=True)}
    for code, options in shipped_options().items():
        if code not in installed:
            index = Index(code=code, **{name: options[name] for name in _OF_THE_INDEX})
            index.save_by(None, defaults_reason())
            versions.install(first_version(index, options))
