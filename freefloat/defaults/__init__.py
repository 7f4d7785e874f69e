"""The default methodologies and listing thresholds. Each is installed once, and never overwritten."""

from typing import Any

from approvals.models import Body
from core.db.defaults import defaults_reason, read_defaults
from freefloat.models import ListingThreshold, Methodology, MethodologyVersion
from freefloat.workflows.methodologies import versions


def default_options() -> dict[str, dict[str, Any]]:
    """Return the options of each default methodology, by its code."""
    defaults = read_defaults(__name__, "methodologies.toml")
    return {code: defaults.get(own.pop("like", None), {}) | own for code, own in defaults.items()}


def default_thresholds() -> list[dict[str, Any]]:
    return list(read_defaults(__name__, "thresholds.toml")["threshold"])


def install() -> None:
    """Install the default methodologies and thresholds that are not there yet."""
    _install_methodologies()
    if not ListingThreshold.history.exists():  # examples that a user has deleted stay deleted
        for threshold in default_thresholds():
            ListingThreshold(**threshold).save_by(None, defaults_reason())


def _install_methodologies() -> None:
    installed = set(Methodology.objects.values_list("code", flat=True))
    for code, options in default_options().items():
        if code in installed:
            continue
        methodology = Methodology(code=code, name=options.pop("name"), name_en=options.pop("name_en"))
        methodology.save_by(None, defaults_reason())
        body = Body.objects.filter(code=options.pop("body", None)).first()
        versions.install(MethodologyVersion(methodology=methodology, body=body, **options))
