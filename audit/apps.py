from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class AuditConfig(AppConfig):
    name = "audit"
    verbose_name = _("Audit")

    def ready(self) -> None:
        from audit import navigation, tasks
        from audit.models import triggers
        from audit.services import sign_ins

        triggers.guard_the_trail()
        triggers.guard_against_truncating()
        sign_ins.register()
        tasks.register()
        navigation.register()
