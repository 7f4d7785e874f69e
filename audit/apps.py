from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class AuditConfig(AppConfig):
    name = "audit"
    verbose_name = _("Audit")

    def ready(self) -> None:
        import audit.services.sign_ins  # noqa: F401
        from audit.models.triggers import guard_against_truncating, guard_the_trail

        guard_the_trail()
        guard_against_truncating()
